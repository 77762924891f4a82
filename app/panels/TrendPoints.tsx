import { Fragment, type ReactElement } from "react";
import { placeAt } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import type { EditOf } from "../../src/edits/schema.ts";
import { MAX_KNOTS } from "../chart/marks.ts";
import { Field, TimeField, typedNumber, typedPosition } from "./fields.tsx";

type Trend = EditOf<"trend">;

/** The points that have handles on the chart, as numbers. A point at an end of the span takes that end along. */
export function TrendPoints({
  edit,
  series,
  onChange,
}: {
  edit: Trend;
  series: Series;
  onChange: (changes: Partial<Trend>) => void;
}): ReactElement | null {
  const { points } = edit;
  if (!points || points.length > MAX_KNOTS) return null;
  const move = (index: number, text: string): void => {
    const at = typedPosition(text, series.time !== null);
    const ends = (["from", "to"] as const).filter(
      (end) => placeAt(series, edit[end]) === placeAt(series, points[index][0]),
    );
    onChange({
      points: points.with(index, [at, points[index][1]]),
      ...Object.fromEntries(ends.map((end) => [end, at])),
    });
  };
  return (
    <>
      {points.map(([at, level], index) => (
        <Fragment key={index}>
          <TimeField
            label={`Point ${index + 1} at`}
            value={typeof at === "number" ? `row ${at}` : at.replace("T", " ")}
            onCommit={(text) => move(index, text)}
          />
          <Field
            label={`Point ${index + 1} level`}
            main={index === 0}
            value={`${level}`}
            onCommit={(text) => onChange({ points: points.with(index, [at, typedNumber(text)]) })}
          />
        </Fragment>
      ))}
    </>
  );
}
