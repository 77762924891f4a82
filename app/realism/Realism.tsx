import { Check, TriangleAlert, X } from "lucide-react";
import { type ReactElement, useMemo } from "react";
import { formatRow, formatSpan, formatValue } from "../../src/data/format.ts";
import { type Series, wallClock } from "../../src/data/series.ts";
import { rowsOf, type Span, widen } from "../../src/data/spans.ts";
import type { Caution } from "../../src/model/realism/cautions.ts";
import { type Diagnostics, diagnosticsOf } from "../../src/model/realism/diagnostics.ts";
import { type Profile, profileOf } from "../../src/model/realism/profile.ts";
import { runsOf } from "../chart/runs.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { Plot } from "./Plot.tsx";
import "./realism.css";

const ROWS = { least: 120, forSeasons: 730, most: 20_000 };
const PERIOD_TICKS = [2, 5, 10, 25, 100, 400];
const CYCLES = {
  day: "by hour",
  week: "by weekday",
  year: "by month",
  cycle: "by row",
};

/** The changed rows with a little around them. Over the whole of a long series, no edit would show. */
function spanToCompare(series: Series, values: Float64Array, least: number): Span {
  const { changed } = runsOf(values, series.values);
  const span = { first: changed[0] ?? 0, last: (changed.at(-1) ?? values.length) - 1 };
  const { first, last } = widen(
    span,
    Math.ceil(Math.max(0, least - span.last + span.first) / 2),
    values.length,
  );
  return { first, last: Math.min(last, first + ROWS.most - 1) };
}

function compare(
  series: Series,
  values: Float64Array,
): Diagnostics & { span: Span; profile: Profile | null } {
  const span = spanToCompare(series, values, ROWS.least);
  const seasons = spanToCompare(series, values, ROWS.forSeasons);
  const [before, { time }] = [rowsOf(series.values, seasons), series];
  const clocks = time && before.map((_, i) => wallClock(time, seasons.first + i));
  return {
    span,
    profile: profileOf(before, rowsOf(values, seasons), clocks),
    ...diagnosticsOf(rowsOf(series.values, span), rowsOf(values, span)),
  };
}

export default function Realism(): ReactElement | null {
  const { series, values, cautions = [] } = useView((view) => view.checked) ?? {};
  const diagnostics = useMemo(() => series && values && compare(series, values), [series, values]);
  if (!series || !diagnostics) return null;
  const { span, distribution, autocorrelation, profile, spectrum } = diagnostics;
  return (
    <section className="realism" aria-label={ACTIONS.realism.name}>
      <h2>
        {ACTIONS.realism.name}
        <small>
          {formatSpan(series, span)} · <span className="key before">Before</span>{" "}
          <span className="key after">After</span>
        </small>
        <span className="spacer" />
        <IconButton icon={X} label="Close the comparison" onClick={ACTIONS.realism.run} />
      </h2>
      <div aria-live="polite">
        {cautions.map((caution) => (
          <p key={caution.kind} className="warning">
            <TriangleAlert /> {describeCaution(caution, series)}
          </p>
        ))}
        {cautions.length === 0 && (
          <p className="all-clear">
            <Check />{" "}
            {values === series.values
              ? "This column has no edits yet."
              : "Its highs, lows and jumps stay near what your data has done."}
          </p>
        )}
      </div>
      <div className="plots">
        <Plot
          title="Distribution"
          caption="of values"
          pair={distribution}
          stepped
          yAxis={{ tickformat: ".0%", hoverformat: ".1%" }}
        />
        <Plot title="Autocorrelation" caption="by lag" pair={autocorrelation} />
        {profile ? (
          <Plot
            title="Seasonal profile"
            caption={CYCLES[profile.cycle]}
            pair={profile}
            xAxis={{ tickangle: 0, nticks: 4 }}
          />
        ) : (
          <p className="quiet">These rows hold no whole season.</p>
        )}
        <Plot
          title="Spectrum"
          caption="by period in rows"
          pair={spectrum}
          xAxis={{
            type: "log",
            tickvals: PERIOD_TICKS,
            ticktext: PERIOD_TICKS.map(String),
            hoverformat: ".1f",
          }}
          yAxis={{ type: "log", dtick: 1, exponentformat: "SI" }}
        />
      </div>
    </section>
  );
}

function describeCaution(caution: Caution, series: Series): string {
  const number = (value: number): string => formatValue(value, series.decimals);
  const at = formatRow(series, caution.row);
  switch (caution.kind) {
    case "high":
      return `It reaches ${number(caution.value)} at ${at}. Your data never goes above ${number(caution.record)}.`;
    case "low":
      return `It falls to ${number(caution.value)} at ${at}. Your data never goes below ${number(caution.record)}.`;
    case "jump":
      return `It jumps by ${number(caution.value)} at ${at}. The biggest jump in your data is ${number(caution.record)}.`;
    case "flat":
      return `It stands still for ${caution.rows} rows from ${at}. Your data never does for more than ${caution.record}.`;
    case "calm":
      return `The edited rows move only ${Math.round(100 * caution.ratio)}% as much from one to the next as they did.`;
    case "wild":
      return `The edited rows move ${caution.ratio.toFixed(1)} times as much from one to the next as they did.`;
  }
}
