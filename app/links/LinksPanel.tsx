import { type ReactElement, useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { useEdits, useWorkspace, workspace } from "../workspace.ts";
import { Card, type RelationProps, relate } from "./Card.tsx";
import "../styles/cards.css";
import { reportOf } from "../../src/workspace/scenario.ts";
import { Check } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { ColumnPicker } from "./ColumnPicker.tsx";
import { Suggested } from "./Suggested.tsx";
import { WhatIfs } from "./WhatIfs.tsx";

function Links({ names, column }: { names: readonly string[]; column: string }): ReactElement {
  const edits = useEdits();
  const [chosen, setChosen] = useState<string[]>([]);
  return (
    <section aria-label="Links">
      <h2>Links</h2>
      <p className="quiet">
        Linked columns follow one another’s edits, and inform one another’s fills and forecasts.
      </p>
      {edits.map(
        (edit, index) => edit.type === "link" && <Link key={index} edit={edit} index={index} names={names} />,
      )}
      <Suggested index={names.indexOf(column)} links={edits.filter((edit) => edit.type === "link")} />
      <details>
        <summary>Link columns of your choice</summary>
        <div className="stack">
          <ColumnPicker legend="Columns to link" names={names} chosen={chosen} onChoose={setChosen} />
          <button
            type="button"
            disabled={chosen.length < 2}
            onClick={({ currentTarget }) => {
              relate({ type: "link", columns: chosen });
              setChosen([]);
              // The button is about to be disabled, which would drop the focus.
              const details = currentTarget.closest("details");
              details?.removeAttribute("open");
              details?.querySelector("summary")?.focus();
            }}
          >
            Link them
          </button>
        </div>
      </details>
    </section>
  );
}

function Link({ edit, index, names }: RelationProps<"link">): ReactElement {
  const rules = usePaced(workspace, ({ result }) => reportOf(result, edit)?.rules);
  return (
    <Card edit={edit} index={index}>
      {rules?.map((rule) => (
        <p key={rule}>Kept exactly: {rule}</p>
      ))}
      {rules?.length === 0 && edit.follow === false && (
        <p className="warning">
          No rule holds among these columns throughout the file, so this does nothing.
        </p>
      )}
      <Check
        label="Follow one another’s edits"
        checked={edit.follow !== false}
        onChange={(on) => relate({ ...edit, follow: on ? undefined : false }, index)}
      />
      <details>
        <summary>Change columns</summary>
        <ColumnPicker
          legend="Linked columns"
          names={names}
          chosen={edit.columns}
          least={2}
          onChoose={(columns) => relate({ ...edit, columns }, index)}
        />
      </details>
    </Card>
  );
}

export default function LinksPanel({ series }: { series: Series }): ReactElement {
  const originals = useWorkspace(({ result }) => result.originals);
  const names = originals.map(({ name }) => name);
  if (names.length < 2) {
    return (
      <section aria-label="Links">
        <h2>Links and what if</h2>
        <p className="quiet">
          These need a file with several columns. The bike hires sample in the menu has five.
        </p>
      </section>
    );
  }
  return (
    <div key={names.join()}>
      <Links names={names} column={series.name} />
      <WhatIfs names={names} column={series.name} />
    </div>
  );
}
