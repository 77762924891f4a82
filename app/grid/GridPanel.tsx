import type { ReactElement } from "react";
import { useState } from "react";
import type { Series } from "../../src/data/series.ts";
import { periodClock } from "../../src/data/series.ts";
import type { EditOf } from "../../src/edits/registry.ts";
import { FoldedForm } from "../controls/FoldedForm.tsx";
import { putAndSelect } from "../edits/edits.ts";
import { useEdits } from "../workspace.ts";
import { MoveFields, ResampleFields, suggestedStep } from "./GridFields.tsx";

/** The forms that put all columns on other rows. */
export default function GridPanel({ series }: { series: Series }): ReactElement | null {
  const index = useEdits().length;
  const [resample, setResample] = useState<Partial<EditOf<"resample">>>({});
  const [move, setMove] = useState<Partial<EditOf<"move">>>({});
  if (!series.time) return null;
  const resampling = { type: "resample", step: suggestedStep(series), ...resample } as const;
  const moving = {
    type: "move",
    year: new Date(periodClock(series.time, 0)).getUTCFullYear() + 1,
    ...move,
  } as const;
  return (
    <section aria-label="All rows">
      <FoldedForm
        title="Resample to another step"
        onSubmit={() => {
          putAndSelect(resampling);
          setResample({});
        }}
      >
        <ResampleFields
          edit={resampling}
          index={index}
          series={series}
          onChange={(changes) => setResample({ ...resampling, ...changes })}
        />
        <button type="submit">Resample</button>
      </FoldedForm>
      <FoldedForm
        title="Move to another year"
        onSubmit={() => {
          putAndSelect(moving);
          setMove({});
        }}
      >
        <MoveFields edit={moving} onChange={setMove} />
        <button type="submit">Move</button>
      </FoldedForm>
    </section>
  );
}
