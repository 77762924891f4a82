import { Trash2 } from "lucide-react";
import { type ReactElement, useId, useState } from "react";
import type { CalendarEvent } from "../../src/data/calendars/settings.ts";
import type { Series } from "../../src/data/series.ts";
import { InputError } from "../../src/errors.ts";
import { counted } from "../../src/phrases.ts";
import { Check, Field, Refusal, refusalOf } from "../controls/fields.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { useView } from "../view.ts";
import type { SetCalendar } from "./CalendarPanel.tsx";
import { asTypedDates, datesOf, typedDates } from "./typed.ts";

const LONGEST_NAME = 200;

interface Props {
  readonly series: Series;
  readonly events: readonly CalendarEvent[];
  readonly set: SetCalendar;
}

/** The user's own named days. */
export function Events({ series, events, set }: Props): ReactElement {
  const revise = (index: number, changes: Partial<CalendarEvent>): void =>
    void set({ events: events.with(index, { ...events[index], ...changes }) });
  return (
    <>
      {events.map(({ name, dates, holiday = false }, index) => (
        <div key={index} className="wide event">
          <Field
            label={`${name}: ${counted(dates.length, "day")}`}
            value={asTypedDates(dates)}
            onCommit={(text) => revise(index, { dates: typedDates(text) })}
          />
          <IconButton
            icon={Trash2}
            label={`Delete ${name}`}
            onClick={() => set({ events: events.toSpliced(index, 1) })}
          />
          <Check
            label="Counts as a holiday"
            checked={holiday}
            onChange={(on) => revise(index, { holiday: on || undefined })}
          />
        </div>
      ))}
      <NewEvent series={series} events={events} set={set} />
    </>
  );
}

function NewEvent({ series: { time }, events, set }: Props): ReactElement {
  const id = useId();
  const hasSelection = useView(({ span }) => span !== null);
  const [name, setName] = useState("");
  const [dates, setDates] = useState("");
  const [refusal, setRefusal] = useState("");
  const takeSelection = (): void => {
    const { span } = useView.getState();
    if (time && span) setDates([dates.trim(), asTypedDates(datesOf(time, span))].filter(Boolean).join("\n"));
  };
  const add = async (): Promise<void> => {
    try {
      if (!name.trim()) throw new InputError("Give the event a name.");
      const added = withEvent(events, name.trim(), typedDates(dates));
      setRefusal("");
      if (!(await set({ events: added }))) return;
      setName("");
      setDates("");
    } catch (error) {
      setRefusal(refusalOf(error));
    }
  };
  return (
    <>
      <label className="field wide">
        New event
        <input
          value={name}
          maxLength={LONGEST_NAME}
          placeholder="Its name, such as Sale"
          autoComplete="off"
          onChange={({ target }) => setName(target.value)}
        />
      </label>
      <div className="field wide">
        <label htmlFor={id}>Its dates</label>
        <textarea
          id={id}
          rows={2}
          value={dates}
          placeholder="2023-11-24, 2024-11-29 to 2024-12-02"
          onChange={({ target }) => setDates(target.value)}
        />
      </div>
      <button type="button" disabled={!hasSelection} onClick={takeSelection}>
        Take selected days
      </button>
      <button type="button" onClick={add}>
        Add event
      </button>
      <Refusal text={refusal} />
    </>
  );
}

/** Dates under a name that is taken join that event. */
function withEvent(events: readonly CalendarEvent[], name: string, dates: string[]): CalendarEvent[] {
  const index = events.findIndex((one) => one.name.toLowerCase() === name.toLowerCase());
  if (index < 0) return [...events, { name, dates }];
  return events.with(index, {
    ...events[index],
    dates: typedDates([...events[index].dates, ...dates].join(";")),
  });
}
