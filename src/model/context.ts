import type { WorkCache } from "../cache/cache.ts";
import type { Slice } from "../cache/hash.ts";
import type { Patch } from "../data/patch.ts";
import type { Span } from "../data/spans.ts";
import { widen } from "../data/spans.ts";
import { clamp } from "../math/vector.ts";
import type { Settings } from "./diffusion/settings.ts";
import type { Networks } from "./networks/networks.ts";
import type { Stretch } from "./prior/stretch.ts";
import { fitStretch, stretchRows } from "./prior/stretch.ts";
import type { SeriesModel } from "./series-model.ts";

export const MAX_DEFAULT_REACH = 48;
/** Twice the prior's greatest order, which its posterior needs around the free rows. */
export const MARGIN = 410;

/** What any work on one series is given. */
export interface Context {
  readonly model: SeriesModel;
  readonly networks: Networks;
  readonly settings: Settings;
  readonly cache: WorkCache;
  /** Counts rows as done, and lets a cancellation through. `values` is the series so far, where there is one. */
  advance(rows: number, values?: Float64Array): Promise<void>;
  /** Is told of the rows that a task reads beyond its span. */
  readonly onRead?: (rows: Span) => void;
  /** Offers work that was stored without a key, in place of a task's own. */
  readonly recall?: (task: string, column: string, span: Span) => Patch | undefined;
}

/**
 * Work that is cached by its inputs and the series' model. It must use nothing else, and read its columns only within
 * a margin of its span, or within the stretches that it asks for.
 */
export function task<Rows extends Span, Inputs extends unknown[]>(
  name: string,
  work: (context: Context, span: Rows, ...inputs: Inputs) => Promise<Patch>,
): typeof work {
  return (context, span, ...inputs) => {
    const { model, cache, recall } = context;
    const { length } = model.values;
    return cache.piece([name, model, span, inputs], length, async () => {
      let read = widen(span, MARGIN, length);
      const onRead = ({ first, last }: Span): void => {
        read = { first: Math.min(first, read.first), last: Math.max(last, read.last) };
      };
      const recalled = recall?.(name, model.series.name, span);
      if (recalled) onRead(sliceOf(model.values));
      const { rows, values, figures } = recalled ?? (await work({ ...context, onRead }, span, ...inputs));
      return { rows, values, figures, read };
    });
  };
}

/** Some rows of a series, or all, for a fit to read. */
export function sliceOf(values: Float64Array, span: Span = { first: 0, last: values.length - 1 }): Slice {
  return { first: span.first, last: span.last, length: values.length };
}

/** The prior near a span. Fitting it locally keeps the cost of an edit from growing with the file. */
export function stretchAround(
  { model, cache, onRead }: Pick<Context, "model" | "cache" | "onRead">,
  span: Span,
): Stretch {
  const { values, series, yearly, context } = model;
  const rows = stretchRows(values, span, context);
  onRead?.(rows);
  return cache.fit(fitStretch, sliceOf(values, rows), values, series.time, yearly);
}

/** How many rows either side an edit may move: as it says, or else about as long as the data's own swings last. */
export function reachOf(context: Context, { reach = 0, first }: Span & { reach?: number | null }): number {
  const { length } = context.model.values;
  if (reach !== null) return Math.min(reach, length);
  const { persistence } = stretchAround(context, { first, last: first });
  return Math.min(clamp(2 * persistence, 3, MAX_DEFAULT_REACH), Math.ceil(length / 5));
}
