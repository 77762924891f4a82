import { type ReactElement, useState } from "react";
import { DAY } from "../../src/data/calendar.ts";
import { WEEKDAYS, type When } from "../../src/data/calendars/when.ts";
import type { Series } from "../../src/data/series.ts";
import { capitalised } from "../../src/phrases.ts";
import { stepOf } from "../chart/axis.ts";
import { Choice, Field, Refusal, refusalOf } from "../controls/fields.tsx";
import { MONTHS } from "./names.ts";
import { typedHours } from "./typed.ts";
import "./calendar.css";

export interface WhenProps {
  readonly series: Series;
  readonly when: When | undefined;
  /** Throws InputError to refuse them. */
  readonly onChange: (when: When | undefined) => void;
}

const HOLIDAYS = { any: "Like other days", false: "Left out", true: "Only holidays" };

/** Picks recurring times. It offers what the rows are short enough to tell, and what the calendar knows. */
export default function WhenFields({ series, when = {}, onChange }: WhenProps): ReactElement {
  const [refusal, setRefusal] = useState("");
  const change = (changes: When): void => {
    const given = Object.entries({ ...when, ...changes }).filter(([, value]) => value !== undefined);
    onChange(given.length > 0 ? Object.fromEntries(given) : undefined);
    setRefusal("");
  };
  const pick = (changes: When): void => {
    try {
      change(changes);
    } catch (error) {
      setRefusal(refusalOf(error));
    }
  };
  const step = stepOf(series);
  const days = series.time?.days ?? [];
  const names = [...new Set([...days.map(({ name }) => name), when.event ?? []].flat())].sort();
  const hasDays = step < 6 * DAY;
  return (
    <div className="fields">
      {hasDays && (
        <Toggles
          label="Weekdays"
          options={WEEKDAYS.map((day) => [day, capitalised(day)])}
          chosen={when.weekdays}
          onChoose={(weekdays) => pick({ weekdays })}
        />
      )}
      <Toggles
        label="Months"
        options={MONTHS.map(({ number, short }) => [number, short])}
        chosen={when.months}
        onChoose={(months) => pick({ months })}
      />
      {step < DAY && (
        <Field
          label="Hours"
          value={when.hours?.join("–") ?? ""}
          placeholder="all, or 17-21"
          onCommit={(text) => change({ hours: text ? typedHours(text) : undefined })}
        />
      )}
      {hasDays && (days.some(({ holiday }) => holiday) || when.holidays !== undefined) && (
        <Choice
          label="Holidays are"
          value={`${when.holidays ?? "any"}`}
          options={HOLIDAYS}
          onChoose={(chosen) => pick({ holidays: chosen === "any" ? undefined : chosen === "true" })}
        />
      )}
      {hasDays && names.length > 0 && (
        <Choice
          label="Event or holiday"
          value={when.event ?? ""}
          options={{ "": "Any day", ...Object.fromEntries(names.map((name) => [name, name])) }}
          onChoose={(event) => pick({ event: event || undefined })}
        />
      )}
      {Object.keys(when).length > 0 && (
        <button type="button" onClick={() => onChange(undefined)}>
          At all times
        </button>
      )}
      {hasDays && days.length === 0 && (
        <p className="wide quiet">To pick holidays or events, name them under Calendar.</p>
      )}
      <Refusal text={refusal} />
    </div>
  );
}

/** With none pressed, all count. */
function Toggles<Value extends string | number>(props: {
  label: string;
  options: readonly (readonly [Value, string])[];
  chosen: readonly Value[] | undefined;
  onChoose: (chosen: Value[] | undefined) => void;
}): ReactElement {
  const { label, options, chosen = [], onChoose } = props;
  const toggle = (toggled: Value): void => {
    const next = options.map(([one]) => one).filter((one) => chosen.includes(one) !== (one === toggled));
    onChoose(next.length > 0 ? next : undefined);
  };
  return (
    <fieldset className="choices toggles wide">
      <legend>{label}</legend>
      {options.map(([value, name]) => (
        <button key={value} type="button" aria-pressed={chosen.includes(value)} onClick={() => toggle(value)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}
