import { type ReactElement, useState } from "react";
import { Check } from "../controls/fields.tsx";

/** With more columns than this, the rest are found by name. */
const LISTED = 12;

interface Props {
  readonly legend: string;
  readonly names: readonly string[];
  readonly chosen: readonly string[];
  /** No fewer than this can be left ticked. */
  readonly least?: number;
  readonly onChoose: (chosen: string[]) => void;
}

export function ColumnPicker({ legend, names, chosen, least = 0, onChoose }: Props): ReactElement {
  const [search, setSearch] = useState("");
  const found = names.filter((name) => name.toLowerCase().includes(search.toLowerCase())).slice(0, LISTED);
  return (
    <fieldset className="choices">
      <legend>{legend}</legend>
      {names.length > LISTED && (
        <input
          type="search"
          className="wide"
          aria-label={`${legend}: find by name`}
          placeholder={`Find among ${names.length} columns`}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      {[...new Set([...found, ...chosen])].map((name) => (
        <Check
          key={name}
          label={name}
          checked={chosen.includes(name)}
          disabled={chosen.includes(name) && chosen.length <= least}
          onChange={(on) => onChoose(on ? [...chosen, name] : chosen.filter((one) => one !== name))}
        />
      ))}
    </fieldset>
  );
}
