import type { Span } from "../data/spans.ts";
import { cover, rowsIn, rowsOf } from "../data/spans.ts";
import type { Extension, Lock, Refinement, Trend } from "../edits/constraints.ts";
import { InputError } from "../errors.ts";
import { Random } from "../math/random.ts";
import { digest } from "../math/rows.ts";
import { addScaled, bridgeGaps, countPresent, gather } from "../math/vector.ts";
import { blockBootstrap, isSparse } from "../model/forecast/bootstrap.ts";
import { flowFrom, reshaped } from "../model/forecast/flow.ts";
import { type Forecast, forecastOf, LEAST_HISTORY, RollingOrigin } from "../model/forecast/forecast.ts";
import { priorForecast } from "../model/forecast/lookback.ts";
import { rollOut } from "../model/forecast/rollout.ts";
import { packBacktest, unpackBacktest } from "../model/forecast/summary.ts";
import { departureWithin } from "../model/forecast/take.ts";
import { linkPrior } from "../model/link/linked-prior.ts";
import { effectOf } from "../model/link/regression.ts";
import { bridgedBySeason } from "../model/link/whitening.ts";
import { quoted } from "../phrases.ts";
import { type Companion, fairRows } from "./company.ts";
import type { Context, Patch } from "./context.ts";
import { nameKeys, valueKeeper } from "./draws.ts";

/** The share of a linked column's forecast that comes from its companions' forecasts. */
const COMPANY_SHARE = 0.25;

/** The file's own values before a row. Fills are guesses, and would flatter a backtest. */
function historyBefore({ column }: Context, row: number): RollingOrigin {
  return column.fitted(
    `history ${row}`,
    () => new RollingOrigin(column.values.slice().fill(NaN, row), column.series.time),
  );
}

/** The outlook from the last value before a span to the span's end. It is kept as one patch of three runs. */
export async function outlookFor(context: Context, { first, last }: Span): Promise<Forecast> {
  const { column, networks, settings } = context;
  const history = historyBefore(context, first);
  const steps = last + 1 - history.end;
  const key = JSON.stringify([
    "outlook",
    column.series.name,
    first,
    last,
    column.fitted(`digest ${first}`, () => digest(history.values)),
  ]);
  const { values, targets } = await context.remember(key, async () => {
    const { median, low, high, backtest } = await forecastOf(history, steps, networks, settings, () =>
      context.advance(0),
    );
    const values = Float64Array.from([...median, ...low, ...high]);
    return { rows: rowsIn({ first: 0, last: values.length - 1 }), values, targets: packBacktest(backtest) };
  });
  const [median, low, high] = [0, 1, 2].map((run) => values.subarray(run * steps, (run + 1) * steps));
  return { median, low, high, backtest: unpackBacktest(targets) };
}

/** The new rows: the outlook's median, or a take within its band that moves with the companions' takes. */
export async function drawExtension(
  context: Context,
  edit: Extension,
  outlook: Forecast,
  companions: readonly Companion[],
): Promise<Patch> {
  const { column, networks, settings, seed } = context;
  const history = historyBefore(context, edit.first);
  const { end } = history;
  const own = history.lookbackAt(end, outlook.median.length);
  const span = { first: history.startFor(end), last: edit.last };
  const known = rowsOf(history.values, span);
  const company = companions.filter(({ now }) => !Number.isNaN(now[edit.last]));
  const [drawn, likeliest] = (["now", "likeliest"] as const).map((version) =>
    company.map((one) => bridgedBySeason(rowsOf(one[version] ?? one.now, span), own.prior)),
  );
  const now = end - span.first;
  const fair = fairRows(
    known,
    company.map((one) => rowsOf(one.now, span)),
  );
  const { prior, partners } = linkPrior(own.prior, known, drawn, { first: now, last: now }, fair);
  const past = partners.length > 0 ? { ...own, prior } : own;

  // What the companions' takes add to what their medians would have done.
  const carried = new Float64Array(own.horizon);
  for (const { influence, values } of partners) {
    addScaled(carried, effectOf(influence, values).subarray(now), 1);
    addScaled(carried, effectOf(influence, likeliest[influence.source]).subarray(now), -1);
  }
  const random = new Random(seed, edit.first, ...nameKeys(column.series));
  const lifelike = !edit.likely && countPresent(known) >= LEAST_HISTORY;
  const replayed = lifelike && partners.length === 0 && isSparse(history, own, outlook.median);
  const values = replayed ? blockBootstrap(history, own, random) : outlook.median.slice();
  if (partners.length > 0) {
    const informed = priorForecast(past).mean;
    addScaled(
      values,
      informed.map((value, lead) => value - carried[lead] - outlook.median[lead]),
      COMPANY_SHARE,
    );
  }
  if (lifelike && !replayed) {
    const denoiser = partners.length > 0 ? networks.linked : networks.denoiser;
    const rollout = await rollOut(past, {
      denoiser,
      settings,
      random,
      partners,
      onRows: (rows) => context.advance(rows),
    });
    addScaled(values, departureWithin(rollout, past, own, outlook), 1);
    addScaled(values, carried, 1);
  }
  const keep = valueKeeper(column, known, own.prior, values, !edit.likely);
  const rows = rowsIn(edit);
  return {
    rows,
    values: Float64Array.from(rows, (row) => keep(values[row - end], row - span.first, true)),
    targets: [],
  };
}

/** Improves the rough forecast that a span holds, or that `sketches` draw over it, from the history before it. */
export async function refineSpan(
  context: Context,
  base: Float64Array,
  edit: Refinement,
  sketches: readonly Trend[],
  locks: readonly Lock[],
): Promise<Patch> {
  const { column, networks } = context;
  const history = historyBefore(context, edit.first);
  const refuse = (cause: string): never => {
    throw new InputError(`Edit ${edit.edit + 1} (refine): ${quoted(column.series.name)} ${cause}`);
  };
  if (countPresent(history.values) < LEAST_HISTORY) {
    refuse(
      `has fewer than ${LEAST_HISTORY} values before this span, too little history to refine it from. Start it later.`,
    );
  }
  const rough = base.slice();
  for (const { first, curve, confidence } of sketches.toReversed()) {
    curve.forEach((level, i) => {
      rough[first + i] = Number.isNaN(rough[first + i])
        ? level
        : rough[first + i] + confidence * (level - rough[first + i]);
    });
  }
  if (countPresent(rowsOf(rough, edit)) === 0)
    refuse("has no values in this span. Sketch or paste a forecast there, or extend or fill it.");

  const { end } = history;
  const outlook = await outlookFor(context, edit);
  const past = history.lookbackAt(end, outlook.median.length);
  const source = bridgeGaps(rough.fill(NaN, end, edit.first).subarray(end, edit.last + 1));
  const refined = networks.refiner
    ? await flowFrom(networks.refiner, past, outlook, source)
    : reshaped(past, outlook, source);
  const first = history.startFor(end);
  const keep = valueKeeper(column, history.values.subarray(first, edit.last + 1), past.prior, refined, false);
  const locked = cover(locks, base.length);
  const rows = rowsIn(edit).filter((row) => !locked[row] && !Number.isNaN(rough[row]));
  const values = gather(
    refined,
    rows.map((row) => row - end),
  ).map((value, i) => keep(value, rows[i] - first, true));
  return { rows, values, targets: [] };
}
