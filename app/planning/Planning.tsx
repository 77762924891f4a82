import { type ReactElement, useEffect, useMemo, useState } from "react";
import { DAY } from "../../src/data/calendar.ts";
import { PERIODS, type Period } from "../../src/data/periods.ts";
import type { Series } from "../../src/data/series.ts";
import { csvOf, summaryOf } from "../../src/export/summary.ts";
import { capitalised } from "../../src/phrases.ts";
import { defaultLabels, labelsOf, measuresOf } from "../../src/workspace/groups/labels.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { groupSeriesBy } from "../columns/selecting.ts";
import { Check, Choice } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { editedSeries, Figures } from "./figures.ts";
import type { Line } from "./lines.ts";
import { linesFor, shownLines } from "./lines.ts";
import { PlanningTable } from "./PlanningTable.tsx";
import "./planning.css";

const PERIOD_NAMES = { row: "Row", ...Object.fromEntries(PERIODS.map((one) => [one, capitalised(one)])) };

/** Groups and series down, periods across. Typing in a cell sets its total. */
export default function Planning(): ReactElement {
  const result = usePaced(workspace, (state) => state.result);
  const others = useWorkspace((state) => state.others);
  const { originals } = result;
  const labels = useMemo(() => labelsOf(originals), [originals]);
  const measures = useMemo(() => measuresOf(originals), [originals]);
  const chosen = useView((view) => view.by);
  const by = useMemo(
    () => (chosen ?? defaultLabels(originals)).filter((label) => labels.includes(label)),
    [chosen, labels, originals],
  );
  const [wanted, setMeasure] = useState("");
  const measure = measures.includes(wanted) ? wanted : measures[0];
  const [step, setStep] = useState<Period | "row">();
  const named = originals[0].time ? (step ?? usualPeriod(originals[0])) : "row";
  const period = named === "row" ? undefined : named;
  const [against, setAgainst] = useState("");
  const [inPercent, setInPercent] = useState(true);
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());

  const tree = useMemo(() => linesFor(originals, by, measure), [originals, by, measure]);
  const lines = useMemo(() => shownLines(tree, toggled), [tree, toggled]);
  const other = others.find(({ name }) => `=${name}` === against);
  const [recalled, setRecalled] = useState<{
    of: unknown;
    values: Pick<RevisionResult, "originals" | "edited"> | null;
  }>();
  useEffect(
    () =>
      void (other && workspace.recallScenario(other).then((values) => setRecalled({ of: other, values }))),
    [other],
  );
  // Until the other scenario's values are here, no change shows.
  const before = other && ((recalled?.of === other && recalled.values) || result);
  const figures = useMemo(() => new Figures(result, period), [result, period]);
  const base = useMemo(
    () => new Figures(before ?? { originals, edited: [] }, period),
    [before, originals, period],
  );
  const toggle = ({ key }: Line): void =>
    setToggled(new Set(toggled.has(key) ? [...toggled].filter((one) => one !== key) : [...toggled, key]));

  const asShown = (): string => {
    const now = new Figures(workspace.getState().result, period);
    const cells = lines.map((line) => [
      line.name,
      line.depth,
      ...now.labels.map((label) => now.total(line, label)),
    ]);
    return csvOf([["series", "level", ...now.labels], ...cells]);
  };
  const summary = (): string => summaryOf(editedSeries(workspace.getState().result), { by, period });

  return (
    <section className="planning" aria-label="Planning table">
      <div className="planning-options">
        {measures.length > 1 && (
          <Choice label="Measure" value={measure} options={optionsOf(measures)} onChoose={setMeasure} />
        )}
        {labels.slice(0, by.length + 1).map((_, level) => (
          <Choice
            key={labels[level]}
            label={level === 0 ? "Group by" : "Then by"}
            value={by[level] ?? ""}
            options={{
              "": "Series",
              ...optionsOf(labels.filter((one) => !by.slice(0, level).includes(one))),
            }}
            onChoose={(label) => groupSeriesBy([...by.slice(0, level), ...(label ? [label] : [])])}
          />
        ))}
        {originals[0].time && (
          <Choice label="Period" value={named} options={PERIOD_NAMES} onChoose={setStep} />
        )}
        <Choice
          label="Change against"
          value={other ? against : ""}
          options={{
            "": "The original",
            ...Object.fromEntries(others.map(({ name }) => [`=${name}`, name])),
          }}
          onChoose={setAgainst}
        />
        <Check label="In %" checked={inPercent} onChange={setInPercent} />
        <button
          type="button"
          title="As it shows, with its subtotals"
          onClick={() => void workspace.exportFigures("plan", asShown)}
        >
          Export table
        </button>
        <button
          type="button"
          title="A line for each group and period"
          onClick={() => void workspace.exportFigures("summary", summary)}
        >
          Export summary
        </button>
      </div>
      <PlanningTable {...{ lines, toggled, figures, base, inPercent }} onToggle={toggle} />
    </section>
  );
}

function optionsOf(names: readonly string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, name]));
}

function usualPeriod({ time }: Series): Period {
  const days = ((time?.instants.at(-1) ?? 0) - (time?.instants[0] ?? 0)) / DAY;
  return days > 3 * 366 ? "year" : days > 92 ? "month" : "day";
}
