import { transfer } from "comlink";
import type { Series } from "../src/data/series.ts";
import {
  COMPONENTS,
  type Component,
  type Decomposition,
  trendWidth,
} from "../src/model/components/decompose.ts";
import { sentencesFor } from "../src/model/components/describe.ts";
import type { ComponentEdit } from "../src/model/components/shifts.ts";
import { componentsAfter, seasonalityOf } from "../src/model/components/shifts.ts";
import { type Suggestions, suggestLinks } from "../src/model/link/suggest.ts";
import type { Seasonality } from "../src/model/prior/prior.ts";
import { type Attempt, attempt } from "../src/workspace/failure.ts";

export interface Split {
  readonly parts: Decomposition;
  readonly sentences: Record<Component, string>;
  /** Rows over which the trend is smoothed. */
  readonly width: number;
}

/** What the page learns about the data without changing it. It has its own worker, so no preview waits for it. */
export class AnalysisService {
  private subject: { series: Series; cycles: Seasonality } | null = null;

  suggest(stretch: readonly Series[]): Promise<Attempt<Suggestions>> {
    return attempt(() => suggestLinks(stretch));
  }

  /** The components of a series as the file has it. It becomes the subject of `split`. */
  study(series: Series): Promise<Attempt<Split>> {
    this.subject = { series, cycles: seasonalityOf(series.values, series.time) };
    return this.split(series.values, []);
  }

  async split(values: Float64Array, edits: readonly ComponentEdit[]): Promise<Attempt<Split>> {
    const outcome = await attempt((): Split => {
      if (!this.subject) throw new Error("no series is being studied");
      const { series, cycles } = this.subject;
      const parts = componentsAfter(series, values, edits, cycles);
      const sentences = sentencesFor(parts, cycles.periods);
      // Where the series has a gap, so has each lane.
      for (const component of COMPONENTS) {
        for (let row = 0; row < values.length; row++)
          if (Number.isNaN(values[row])) parts[component][row] = NaN;
      }
      return { parts, sentences, width: trendWidth(values.length, cycles.periods) };
    });
    return transfer(
      outcome,
      Object.values(outcome.value?.parts ?? {}).map(({ buffer }) => buffer),
    );
  }
}
