import { type ReactElement, useState } from "react";
import type { CalendarSettings } from "../../src/data/calendars/settings.ts";
import type { Series } from "../../src/data/series.ts";
import { isZone, zonesOfCity } from "../../src/data/time-zones.ts";
import { InputError } from "../../src/errors.ts";
import { quoted } from "../../src/phrases.ts";
import { Choice, Field, Refusal } from "../controls/fields.tsx";
import { useWorkspace, workspace } from "../workspace.ts";
import { Events } from "./Events.tsx";
import { Holidays } from "./Holidays.tsx";
import { MONTHS } from "./names.ts";
import "./calendar.css";

/** Resolves to whether the change was made. */
export type SetCalendar = (changes: CalendarSettings) => Promise<boolean>;

const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
const ZONES = [...new Set([OWN_ZONE, "UTC", ...Intl.supportedValuesOf("timeZone")])];
const YEAR_STARTS = Object.fromEntries(MONTHS.map(({ number, long }) => [number, long]));
const STAMPS = { read: "As read", start: "Starts its row", end: "Ends its row" };

/** The calendar of the edit list. Each change is one step of history. */
export default function CalendarPanel({ series }: { series: Series }): ReactElement {
  const calendar = useWorkspace(({ list }) => list.calendar) ?? {};
  const [refusal, setRefusal] = useState("");
  const [waiting, setWaiting] = useState(0);
  const set: SetCalendar = async (changes) => {
    setWaiting((count) => count + 1);
    const failure = await workspace.setCalendar(changes);
    setWaiting((count) => count - 1);
    setRefusal(failure);
    return !failure;
  };
  return (
    <div className="fields calendar">
      <Field
        wide
        label="Time zone"
        value={calendar.zone ?? ""}
        placeholder="As in the file. Type a city"
        suggestions={ZONES}
        onCommit={(text) => void set({ zone: text ? typedZone(text) : undefined })}
      />
      {!calendar.zone && (
        <button type="button" className="wide" onClick={() => set({ zone: OWN_ZONE })}>
          Use mine: {OWN_ZONE}
        </button>
      )}
      {calendar.zone && !series.time?.offsets && (
        <p className="wide quiet">The file’s times have no offset, so they count as this zone’s already.</p>
      )}
      <Holidays calendar={calendar} set={set} />
      {waiting > 0 && <p className="wide quiet">Laying the rows on the calendar…</p>}
      <Refusal text={refusal} />
      <Choice
        label="Years start in"
        value={`${calendar.yearStart ?? 1}`}
        options={YEAR_STARTS}
        onChoose={(month) => set({ yearStart: month === "1" ? undefined : Number(month) })}
      />
      <Choice
        label="Each time"
        value={calendar.stamps ?? "read"}
        options={STAMPS}
        onChoose={(stamps) => set({ stamps: stamps === "read" ? undefined : stamps })}
      />
      <Events series={series} events={calendar.events ?? []} set={set} />
    </div>
  );
}

/** A zone's name, or its city alone. */
function typedZone(text: string): string {
  const found = /^utc$/i.test(text) ? ["UTC"] : zonesOfCity(text);
  if (found.length === 1) return found[0];
  if (isZone(text)) return text;
  throw new InputError(`${quoted(text)} is no time zone. Pick one from the list, such as Europe/Berlin.`);
}
