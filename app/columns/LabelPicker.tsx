import { type ReactElement, useMemo } from "react";
import type { Series } from "../../src/data/series.ts";
import { defaultLabels, labelsOf, measuresOf, peersOf } from "../../src/workspace/groups/labels.ts";
import { seriesNamed } from "../../src/workspace/scenario.ts";
import { Choice } from "../controls/fields.tsx";
import { useView } from "../view.ts";
import { useWorkspace } from "../workspace.ts";
import { groupSeriesBy, showMeasure } from "./selecting.ts";
import "./groups.css";

export interface Grouping {
  readonly measures: readonly string[];
  readonly measure: string | undefined;
  /** The series of that measure. */
  readonly peers: readonly Series[];
  readonly labels: readonly string[];
  /** Those that were chosen, outermost first. */
  readonly by: readonly string[];
}

/** How the person has the file's series grouped. */
export function useGrouping(): Grouping {
  const all = useWorkspace(({ result }) => result.originals);
  const column = useView((view) => view.column);
  const chosen = useView((view) => view.by);
  const measure = useWorkspace(({ result }) => seriesNamed(result, column)?.measure);
  return useMemo(() => {
    const peers = peersOf(all, measure);
    const labels = labelsOf(peers);
    const by = chosen?.filter((label) => labels.includes(label)) ?? defaultLabels(peers);
    return { measures: measuresOf(all), measure, peers, labels, by };
  }, [all, measure, chosen]);
}

/** The measure, and the labels to group by in the order in which they are pressed. */
export function LabelPicker({ measures, measure, labels, by }: Grouping): ReactElement {
  return (
    <>
      {measures.length > 1 && (
        <Choice
          label="Measure"
          value={measure ?? ""}
          options={Object.fromEntries(measures.map((name) => [name, name]))}
          onChoose={showMeasure}
        />
      )}
      {labels.length > 1 && (
        <fieldset className="labels">
          <legend>Group by</legend>
          {[...new Set([...by, ...labels])].map((label) => {
            const place = by.indexOf(label);
            return (
              <button
                key={label}
                type="button"
                aria-pressed={place >= 0}
                onClick={() => groupSeriesBy(place < 0 ? [...by, label] : by.toSpliced(place, 1))}
              >
                {place >= 0 && <b>{place + 1}</b>} {label}
              </button>
            );
          })}
        </fieldset>
      )}
    </>
  );
}
