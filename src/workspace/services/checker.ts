import type { Finding } from "../../check/finding.ts";
import { datasetOf } from "../../data/dataset.ts";
import type { Series } from "../../data/series.ts";
import type { Edit } from "../../edits/registry.ts";
import { Evaluator } from "../../evaluate/evaluator.ts";
import { type Attempt, attempt } from "../failure.ts";
import { valuesOf } from "../scenario.ts";

/** Check's own worker, so that no edit waits for it. It is cancelled by being ended. */
export class CheckService {
  private onProgress: (share: number) => void = () => undefined;

  listen(onProgress: (share: number) => void): void {
    this.onProgress = onProgress;
  }

  find(series: Series, sensitivity: number): Promise<Attempt<Finding[]>> {
    return attempt(async () => {
      const { findFaults } = await import("../../check/find-faults.ts");
      return findFaults(series, { sensitivity, onProgress: (share) => void this.onProgress(share) });
    });
  }

  /** The series after some edits, from the prior alone. */
  preview(series: Series, edits: readonly Edit[]): Promise<Attempt<Series>> {
    return attempt(async () => {
      const evaluator = new Evaluator(datasetOf([series]), {});
      const list = { version: 2, edits } as const;
      const { series: edited } = await evaluator.evaluate(list);
      const [grown] = (await evaluator.datasetFor(list)).series;
      return { ...grown, values: valuesOf({ edited }, grown) };
    });
  }
}
