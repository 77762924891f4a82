import { sliceOf } from "../cache/hash.ts";
import { aligned } from "../data/align.ts";
import { inBlocks } from "../data/blocks.ts";
import type { Patch } from "../data/patch.ts";
import { Precision } from "../data/precision.ts";
import type { Series, TimeAxis } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { changedRows, rowsIn, rowsOf, runsOf, widen } from "../data/spans.ts";
import { Random } from "../math/random.ts";
import { addScaled, bridgeGaps, countPresent, gather, magnitudeOf } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import { stretchAround, task } from "../model/context.ts";
import { quietRowTest } from "../model/diffusion/quiet-rows.ts";
import type { RegressionOptions } from "../model/link/regression.ts";
import { FURTHEST_REACH } from "../model/link/terms.ts";
import { fitTransferFunction, type TransferFunction } from "../model/link/transfer-function.ts";
import { bridgedBySeason } from "../model/link/whitening.ts";
import { WINDOW } from "../model/networks/denoiser.ts";
import { calendarOf } from "../model/prior/calendar.ts";
import type { Seasonality } from "../model/prior/prior.ts";
import { environmentShare } from "../model/whatif/counterfactual.ts";
import { type Anomalies, anomaliesOf } from "../model/whatif/evidence.ts";
import { environmentBank, localRegression } from "../model/whatif/responders.ts";
import { fairRows } from "./covariates.ts";

/** A column whose change others respond to. */
export interface Driver {
  readonly series: Series;
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** A link follows what clearly moves with it. Drivers were named by the user, so less proof will do. */
type Mode = "link" | "here" | "general";
const OPTIONS: Record<Mode, RegressionOptions> = {
  link: { timing: "either" },
  here: { timing: "after", evidence: 6 },
  general: { timing: "after", evidence: 6 },
};
/** If the rows nearby show no relation, as when it has not rained for weeks, this many more are tried each side. */
const WIDER = 8192;

/** How a column responds. Only the general mode draws on the seed. */
interface Method {
  readonly mode: Mode;
  /** Whether the network, and not a local regression, infers the environment. */
  readonly learned: boolean;
  readonly seed: number;
}

/** A driver on the rows of the column that responds. */
interface Source extends Omit<Driver, "series"> {
  /** What its relation to that column is fitted to. */
  readonly own: Float64Array;
}

interface Fitted extends Span {
  readonly transfer: TransferFunction;
  readonly isQuiet: (row: number) => boolean;
  anomalies(): Anomalies;
}

/**
 * The changes with which a column responds to its drivers, on top of `base`. A link weighs only the drivers that
 * changed nearby, as the rest follow too; a what-if holds its other drivers still. `unrelated` is set if the file shows
 * no relation for some change.
 */
export async function respond(
  context: Context,
  base: Float64Array,
  offered: readonly Driver[],
  method: Method,
): Promise<{ patches: Patch[]; unrelated: boolean }> {
  const { series } = context.model;
  const drivers = offered.map((driver) => {
    const [own, before, after] = [driver.series.values, driver.before, driver.after].map((values) =>
      aligned(values, driver.series, series),
    );
    return {
      source: { own, before, after },
      rows: changedRows(before, after).filter((row) => !Number.isNaN(before[row])),
    };
  });
  const changed = Int32Array.from(new Set(drivers.flatMap(({ rows }) => [...rows]))).sort();
  const patches: Patch[] = [];
  let unrelated = false;
  for (const run of runsOf(changed, 2 * FURTHEST_REACH)) {
    for (const rows of inBlocks(rowsIn(widen(run, FURTHEST_REACH, base.length)))) {
      const block = { first: rows[0], last: rows[rows.length - 1] };
      const seen = widen(block, FURTHEST_REACH, base.length);
      const isMoving = (driver: (typeof drivers)[number]): boolean =>
        driver.rows.some((row) => row >= seen.first && row <= seen.last);
      const heeded = method.mode === "link" ? drivers.filter(isMoving) : drivers;
      const sources = heeded.map(({ source }) => source);
      const fitted = fittedFor(context, block, sources, method.mode);
      unrelated ||= !fitted?.transfer.influences.some(({ source }) => isMoving(heeded[source]));
      if (fitted) patches.push(await respondOn(context, block, base, sources, method));
    }
  }
  return { patches, unrelated };
}

function fittedFor(context: Context, block: Span, sources: readonly Source[], mode: Mode): Fitted | null {
  const { series, values } = context.model;
  const stretch = stretchAround(context, block);
  const given = sources.map(({ own }) => own);
  const fitOn = (span: Span): Fitted | null => {
    context.onRead?.(span);
    const options = OPTIONS[mode];
    return context.cache.fit(
      fitResponse,
      sliceOf(values, span),
      values,
      given,
      series.time,
      stretch.prior.periods,
      options,
    );
  };
  const near = fitOn(stretch);
  const wide = widen(stretch, WIDER, values.length);
  const enough = mode === "link" ? near !== null : near?.transfer.influences.length === sources.length;
  if (enough || wide.last - wide.first === stretch.last - stretch.first) return near;
  const far = fitOn(wide);
  return (far?.transfer.influences.length ?? 0) > (near?.transfer.influences.length ?? 0) ? far : near;
}

function fitResponse(
  { first, last }: Span,
  values: Float64Array,
  drivers: readonly Float64Array[],
  time: TimeAxis | null,
  periods: Seasonality["periods"],
  options: RegressionOptions,
): Fitted | null {
  const [known, ...raw] = [values, ...drivers].map((all) => rowsOf(all, { first, last }));
  const cycles = { ticks: calendarOf(time, first, known.length).ticks, periods };
  const sources = raw.map((one) => bridgedBySeason(one, cycles));
  const usable = raw.filter((one) => countPresent(one) > 0);
  const transfer = fitTransferFunction(fairRows(known, usable), sources, cycles, options);
  if (!transfer) return null;
  let found: Anomalies | undefined;
  const anomalies = (): Anomalies => {
    found ??= anomaliesOf(known, sources, transfer, cycles);
    return found;
  };
  return { first, last, transfer, isQuiet: quietRowTest(known, cycles), anomalies };
}

const respondOn = task("respond", responseOn);

async function responseOn(
  context: Context,
  block: Span,
  base: Float64Array,
  drivers: readonly Source[],
  { mode, learned, seed }: Method,
): Promise<Patch> {
  const { model, networks, settings } = context;
  const seen = widen(block, FURTHEST_REACH, base.length);
  const fitted = fittedFor(context, block, drivers, mode) as Fitted;
  const { scale, effect } = fitted.transfer;
  const before = drivers.map((driver) => bridgeGaps(rowsOf(driver.before, seen)));
  const after = drivers.map((driver, i) =>
    rowsOf(driver.after, seen).map((value, row) =>
      Number.isNaN(driver.before[seen.first + row]) ? before[i][row] : value,
    ),
  );
  const [old, fresh] = [effect(before), effect(after)];
  // Running sums leave dust behind a change, which would alter the last digits of rows that it never reached.
  const dust = 1e-10 * Math.max(magnitudeOf(old), magnitudeOf(fresh));
  const change = new Float64Array(fitted.last - fitted.first + 1);
  for (let row = Math.max(seen.first, fitted.first); row <= Math.min(seen.last, fitted.last); row++) {
    const moved = fresh[row - seen.first] - old[row - seen.first];
    if (Math.abs(moved) > dust && row >= block.first && row <= block.last) change[row - fitted.first] = moved;
  }
  if (mode !== "link") {
    const elsewhere =
      mode === "general" ? new Random(seed, block.first).integer(0, change.length - WINDOW + 1) : undefined;
    const responder =
      learned && networks.whatif
        ? environmentBank(networks.whatif, settings.backdoorGuidance)
        : localRegression;
    addScaled(change, await environmentShare(responder, fitted.anomalies(), change, elsewhere), 1);
  }

  const rows = rowsIn(block).filter((row) => {
    const silent = base[row] === 0 && fitted.isQuiet(row - fitted.first);
    return change[row - fitted.first] !== 0 && !Number.isNaN(base[row]) && !silent;
  });
  const values = gather(base, rows).map((value, i) => {
    const moved = scale.from(scale.to(value) + change[rows[i] - fitted.first]);
    return model.neverNegative ? Math.max(0, moved) : moved;
  });
  const precision = new Precision(model.series.decimals, magnitudeOf(values));
  return { rows, values: values.map((value) => precision.round(value)), figures: [] };
}
