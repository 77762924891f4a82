import { type ReactElement, useEffect, useState } from "react";
import type { CalendarSettings } from "../../src/data/calendars/settings.ts";
import type { HolidaySuggestion } from "../../src/library/suggest-holidays.ts";
import type { HolidaySources } from "../../src/workspace/services/holiday-sources.ts";
import { Choice, Refusal } from "../controls/fields.tsx";
import { useWorkspace, workspace } from "../workspace.ts";
import type { SetCalendar } from "./CalendarPanel.tsx";

/** Where holidays come from: a country or region, a column of the file, or both. */
export function Holidays({ calendar, set }: { calendar: CalendarSettings; set: SetCalendar }): ReactElement {
  const file = useWorkspace((state) => state.file);
  const place = calendar.holidays?.toUpperCase() ?? "";
  const [country] = place.split("-");
  const [sources, setSources] = useState<HolidaySources>({ countries: {}, regions: {}, columns: [] });
  const [suggestion, setSuggestion] = useState<HolidaySuggestion | "searching" | null>(null);
  const [refusal, setRefusal] = useState("");
  useEffect(() => {
    let isWanted = file !== null;
    void workspace.queries.holidaySources(country).then(({ value, failure }) => {
      if (!isWanted) return;
      if (value) setSources(value);
      setRefusal(failure && failure.kind !== "superseded" ? failure.message : "");
    });
    return () => {
      isWanted = false;
    };
  }, [country, file]);
  const suggest = async (): Promise<void> => {
    setSuggestion("searching");
    const { value, failure } = await workspace.queries.suggestHolidays();
    setSuggestion(value ?? null);
    setRefusal(failure && failure.kind !== "superseded" ? failure.message : "");
  };
  const accept = async (changes: CalendarSettings): Promise<void> => {
    if (await set(changes)) setSuggestion(null);
  };
  const columns = [...sources.columns, calendar.holidayColumn ?? []].flat();
  return (
    <>
      <Choice
        label="Holidays of"
        value={country}
        options={{
          "": "No country",
          ...sources.countries,
          ...(country && { [country]: sources.countries[country] ?? country }),
        }}
        onChoose={(chosen) => set({ holidays: chosen || undefined })}
      />
      <button type="button" disabled={suggestion === "searching"} onClick={suggest}>
        {suggestion === "searching" ? "Searching…" : "Suggest"}
      </button>
      {suggestion && suggestion !== "searching" && (
        <Suggested suggestion={suggestion} calendar={calendar} onAccept={accept} />
      )}
      {Object.keys(sources.regions).some((region) => region.startsWith(`${country}-`)) && (
        <Choice
          label="Region"
          value={place}
          options={{ [country]: "Whole country", ...sources.regions }}
          onChoose={(holidays) => set({ holidays })}
        />
      )}
      {columns.length > 0 && (
        <Choice
          label="Holidays in column"
          value={calendar.holidayColumn ?? ""}
          options={{ "": "None", ...Object.fromEntries(columns.map((name) => [name, name])) }}
          onChoose={(name) => set({ holidayColumn: name || undefined })}
        />
      )}
      <Refusal text={refusal} />
      <p className="wide quiet">
        Holidays from{" "}
        <a href="https://github.com/commenthol/date-holidays" target="_blank" rel="noreferrer">
          date-holidays
        </a>
        , whose data is under CC BY-SA 3.0.
      </p>
    </>
  );
}

function Suggested(props: {
  suggestion: HolidaySuggestion;
  calendar: CalendarSettings;
  onAccept: (changes: CalendarSettings) => void;
}): ReactElement {
  const { suggestion, calendar, onAccept } = props;
  const { place, columns } = suggestion;
  const zone = calendar.zone ?? place?.zone;
  const clock = zone === calendar.zone ? "" : `, on the clock of ${zone}`;
  return (
    <div className="wide suggested" aria-live="polite">
      <p>
        {place
          ? `${place.by === "column" ? "A column marks" : "The values fit"} the holidays of ${place.name}${clock}.`
          : "No country’s holidays stand out in this file."}
      </p>
      {place && (
        <button type="button" onClick={() => onAccept({ holidays: place.holidays, zone })}>
          Use {place.name}
        </button>
      )}
      {columns.map((name) => (
        <button key={name} type="button" onClick={() => onAccept({ holidayColumn: name, zone })}>
          Use the column {name}
        </button>
      ))}
    </div>
  );
}
