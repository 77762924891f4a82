import { X } from "lucide-react";
import { type ReactElement, useMemo, useState } from "react";
import { DAY } from "../../src/data/calendar.ts";
import { whenInWords } from "../../src/data/calendars/when.ts";
import { formatSpan, formatValue } from "../../src/data/format.ts";
import type { Series, TimeAxis } from "../../src/data/series.ts";
import { valueFrom } from "../../src/edits/placing.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import { stepOf } from "../chart/axis.ts";
import { hasNegatives } from "../chart/envelope.ts";
import { isMeter, summands } from "../columns/meter.ts";
import { Check, Choice, Field } from "../controls/fields.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { usePaced } from "../controls/pace.ts";
import { typedAmountOrChange } from "../controls/typing.ts";
import { allRowsOf } from "../edits/selection.ts";
import { useView } from "../view.ts";
import { useSeries, useWorkspace, workspace } from "../workspace.ts";
import { beginReshaping } from "./reshape.ts";
import { WeekPlot } from "./WeekPlot.tsx";
import { coversAWeek, type Days, shapeOf, weekOf } from "./week.ts";
import "./calendar.css";

const DAY_NAMES = { workdays: "Mon–Fri together", each: "Each day" };
const REACHES = { 0: "None", 1: "1 hour a side", 2: "2 hours a side", 3: "3 hours a side" };

/** The mean week of the selection or the whole series, below the chart. */
export default function TypicalWeek(): ReactElement {
  const series = useSeries();
  return (
    <section aria-label="Typical week" className="week">
      <IconButton icon={X} label="Close the typical week" onClick={() => useView.setState({ week: false })} />
      {series?.time && series.values.length > 1 && stepOf(series) < 6 * DAY ? (
        <Shape key={stepOf(series)} series={series} time={series.time} />
      ) : (
        <p className="quiet">A typical week needs rows with times, a day or less apart.</p>
      )}
    </section>
  );
}

function Shape({ series, time }: { series: Series; time: TimeAxis }): ReactElement {
  const selection = usePaced(useView, (view) => view.span);
  const values = useWorkspace(({ result }) => valuesOf(result, series));
  const hourly = stepOf(series) < DAY;
  const [chosen, setChosen] = useState<Days>(hourly ? "workdays" : "each");
  const [sparesHolidays, setSparesHolidays] = useState(false);
  const [reach, setReach] = useState(1);
  const [picked, setPicked] = useState(0);

  const span = selection && selection.last < values.length ? selection : null;
  const { first, last } = span ?? allRowsOf(series);
  const isShort = hourly && !coversAWeek(time, { first, last }, stepOf(series));
  const days = isShort ? "all" : chosen;
  const knowsHolidays = time.days?.some(({ holiday }) => holiday) ?? false;
  const { months, event, holidays = sparesHolidays && knowsHolidays ? false : undefined } = span?.when ?? {};
  const week = useMemo(
    () => weekOf(time, { first, last }, { months, event, holidays }, days, hourly),
    [time, first, last, months, event, holidays, days, hourly],
  );
  const original = useMemo(() => shapeOf(week, summands(series, series.values)), [week, series]);
  const shape = useMemo(() => shapeOf(week, summands(series, values)), [week, series, values]);
  const slot = Number.isNaN(shape[picked] ?? NaN) ? shape.findIndex((mean) => !Number.isNaN(mean)) : picked;
  const begin = (held: number) => beginReshaping({ series, span, week, shape, reach }, held);
  const negatives = hasNegatives(summands(series, series.values));
  const type = (text: string): void => {
    begin(slot)(valueFrom(typedAmountOrChange(text, negatives), () => shape[slot]));
    workspace.commit();
  };
  return (
    <>
      <h2>
        Typical {days === "all" ? "day" : "week"}
        <small>
          {isMeter(series) && "Consumption. "}
          {formatSpan(series, { first, last })} {whenInWords({ months, event, holidays })}
        </small>
      </h2>
      {slot < 0 ? (
        <p className="quiet">These rows have no values.</p>
      ) : (
        <WeekPlot
          {...{ week, shape, original, slot, negatives }}
          decimals={series.decimals + 2}
          onPick={setPicked}
          onBegin={begin}
        />
      )}
      <div className="week-controls">
        {slot >= 0 && (
          <Field
            label={week.slots[slot].name}
            value={formatValue(shape[slot], series.decimals + 2)}
            onCommit={type}
          />
        )}
        {!isShort && (
          <Choice<Days>
            label="Days"
            value={days}
            options={hourly ? { ...DAY_NAMES, all: "All together" } : DAY_NAMES}
            onChoose={setChosen}
          />
        )}
        {hourly && (
          <Choice
            label="Neighbours follow"
            value={`${reach}`}
            options={REACHES}
            onChoose={(hours) => setReach(Number(hours))}
          />
        )}
        <Check
          label="Leave out holidays"
          title={knowsHolidays ? undefined : "Name the holidays under Calendar first"}
          checked={holidays === false}
          disabled={!knowsHolidays || span?.when?.holidays !== undefined}
          onChange={setSparesHolidays}
        />
      </div>
    </>
  );
}
