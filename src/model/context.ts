import type { WorkCache } from "../cache/cache.ts";
import { byIdentity, hashOf, sliceOf } from "../cache/hash.ts";
import type { Patch } from "../data/patch.ts";
import type { Span } from "../data/spans.ts";
import { widen } from "../data/spans.ts";
import { clamp } from "../math/vector.ts";
import type { Settings } from "./diffusion/settings.ts";
import type { Networks } from "./networks/networks.ts";
import type { Pool } from "./pool.ts";
import type { Stretch } from "./prior/stretch.ts";
import { fitDepartureRows, fitStretch, stretchRows } from "./prior/stretch.ts";
import type { SeriesModel } from "./series-model.ts";

export const MAX_DEFAULT_REACH = 48;
/** Twice the prior's greatest order, which its posterior needs around the free rows. */
export const MARGIN = 410;

/** Some rows of a series after one step of a redraw's reverse loop. */
export interface Frame {
  readonly name: string;
  readonly rows: Int32Array;
  /** The sample as it stands. */
  readonly values: Float64Array;
  /** The mean of all that it could still become: smooth at first, and the sample itself at the end. */
  readonly estimate: Float64Array;
  /** From 1. */
  readonly step: number;
  readonly steps: number;
}

/** What any work on one series is given. */
export interface Context {
  readonly model: SeriesModel;
  /** That of the edit list, whose defaults differ. */
  readonly version: 1 | 2;
  readonly networks: Networks;
  readonly settings: Settings;
  readonly cache: WorkCache;
  readonly pool?: Pool;
  /** Counts rows as done, and lets a cancellation through. `values` is the series so far, where there is one. */
  advance(rows: number, values?: Float64Array): Promise<void>;
  /** Is shown each step that the network takes in a redraw. */
  readonly onStep?: (frame: Frame) => void | Promise<void>;
  /** Is told of the rows that a task reads beyond its span. */
  readonly onRead?: (rows: Span) => void;
  /** Offers work that was stored without a key, in place of a task's own. */
  readonly recall?: (task: string, column: string, span: Span) => Patch | undefined;
}

export interface Task<Rows extends Span, Inputs extends unknown[]> {
  (context: Context, span: Rows, ...inputs: Inputs): Promise<Patch>;
  readonly title: string;
  /** Its result, if the cache has it. */
  find(context: Context, span: Rows, ...inputs: Inputs): Patch | undefined;
}

/**
 * Work that is cached by its inputs and the series' model. It must use nothing else, and read its columns only within
 * a margin of its span, or within the stretches that it asks for.
 */
export function task<Rows extends Span, Inputs extends unknown[]>(
  name: string,
  work: (context: Context, span: Rows, ...inputs: Inputs) => Promise<Patch>,
): Task<Rows, Inputs> {
  const keyOf = ({ version, model }: Context, span: Rows, inputs: Inputs) => [
    name,
    version,
    model,
    span,
    inputs,
  ];
  const find: Task<Rows, Inputs>["find"] = (context, span, ...inputs) => {
    const { length } = context.model.values;
    return context.cache.find(hashOf(keyOf(context, span, inputs), length), length);
  };
  const run: typeof work = (context, span, ...inputs) => {
    const { model, cache, recall } = context;
    const { length } = model.values;
    return cache.piece(keyOf(context, span, inputs), length, async () => {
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
  return Object.assign(run, { title: name, find });
}

/** The prior near a span. Fitting it locally keeps the cost of an edit from growing with the file. */
export function stretchAround(
  { model, cache, onRead }: Pick<Context, "model" | "cache" | "onRead">,
  span: Span,
): Stretch {
  const { values, series, yearly, holidays, context } = model;
  const rows = stretchRows(values, span, context);
  onRead?.(rows);
  return cache.fit(fitStretch, sliceOf(values, rows), values, series.time, yearly, holidays);
}

/** How many rows either side an edit may move: as it says, or else about as long as the data's own swings last. */
export function reachOf(context: Context, part: Span & { reach?: number | null; role?: string }): number {
  const { model, version, cache } = context;
  const { reach = 0, first, role } = part;
  const { length } = model.values;
  if (reach !== null) return Math.min(reach, length);
  if (version > 1 && role !== "point") return 0;
  const stretch = stretchAround(context, { first, last: first });
  const rows =
    version === 1
      ? stretch.persistence
      : cache.fit(fitDepartureRows, sliceOf(model.values, stretch), model.values, byIdentity(stretch.prior));
  const season = version === 1 ? Infinity : Math.min(...stretch.prior.periods);
  return Math.min(clamp(2 * rows, 3, MAX_DEFAULT_REACH), Math.floor(season / 2), Math.ceil(length / 5));
}
