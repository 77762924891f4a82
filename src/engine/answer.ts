import { aligned } from "../data/align.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { changedRows, rowsIn, rowsOf, runsOf, widen } from "../data/spans.ts";
import { Random } from "../math/random.ts";
import { digest } from "../math/rows.ts";
import { addScaled, bridgeGaps, countPresent, gather, magnitudeOf } from "../math/vector.ts";
import { quietRowTest } from "../model/diffusion/quiet-rows.ts";
import type { RegressionOptions } from "../model/link/regression.ts";
import { FURTHEST_REACH } from "../model/link/terms.ts";
import { fitTransferFunction, type TransferFunction } from "../model/link/transfer-function.ts";
import { bridgedBySeason } from "../model/link/whitening.ts";
import { WINDOW } from "../model/networks/denoiser.ts";
import { calendarOf } from "../model/prior/calendar.ts";
import { environmentShare } from "../model/whatif/counterfactual.ts";
import { type Anomalies, anomaliesOf } from "../model/whatif/evidence.ts";
import { environmentBank, localRegression } from "../model/whatif/responders.ts";
import { inBlocks } from "./blocks.ts";
import { fairRows } from "./company.ts";
import type { Context, Patch } from "./context.ts";

/** A column whose change others answer. */
export interface Mover {
  readonly series: Series;
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** A link follows what clearly moves with it. Drivers were named by the user, so less proof will do. */
export type Manner = "link" | "here" | "general";
const OPTIONS: Record<Manner, RegressionOptions> = {
  link: { timing: "either" },
  here: { timing: "after", evidence: 6 },
  general: { timing: "after", evidence: 6 },
};
/** If the rows nearby show no relation, as when it has not rained for weeks, this many more are tried each side. */
const WIDER = 8192;

interface Fitted extends Span {
  readonly reaction: TransferFunction;
  readonly isQuiet: (row: number) => boolean;
  situation(): Anomalies;
}

/**
 * The changes with which a column answers its movers, on top of `base`. A link weighs only the movers that changed
 * nearby, as the rest follow too; a what-if holds its other drivers still. `unanswered` is set if the file shows
 * no relation for some change.
 */
export async function answer(
  context: Context,
  base: Float64Array,
  offered: readonly Mover[],
  manner: Manner,
  learned = false,
): Promise<{ patches: Patch[]; unanswered: boolean }> {
  const { series } = context.column;
  const movers = offered.map((mover) => {
    const [before, after] = [mover.before, mover.after].map((values) =>
      aligned(values, mover.series, series),
    );
    return {
      ...mover,
      before,
      after,
      rows: changedRows(before, after).filter((row) => !Number.isNaN(before[row])),
    };
  });
  const changed = Int32Array.from(new Set(movers.flatMap(({ rows }) => [...rows]))).sort();
  const patches: Patch[] = [];
  let unanswered = false;
  for (const run of runsOf(changed, 2 * FURTHEST_REACH)) {
    for (const rows of inBlocks(rowsIn(widen(run, FURTHEST_REACH, base.length)))) {
      const block = { first: rows[0], last: rows[rows.length - 1] };
      const seen = widen(block, FURTHEST_REACH, base.length);
      const isMoving = (mover: (typeof movers)[number]): boolean =>
        mover.rows.some((row) => row >= seen.first && row <= seen.last);
      const sources = manner === "link" ? movers.filter(isMoving) : movers;
      const fitted = fittedFor(context, block, sources, manner);
      unanswered ||= !fitted?.reaction.influences.some(({ source }) => isMoving(sources[source]));
      if (!fitted) continue;
      const given = [
        rowsOf(base, block),
        ...sources.flatMap(({ before, after }) => [rowsOf(before, seen), rowsOf(after, seen)]),
      ];
      const names = [series, ...sources.map((one) => one.series)].map(({ name }) => name);
      const key = JSON.stringify([
        manner,
        learned,
        names,
        block.first,
        manner === "general" && context.seed,
        digest(...given),
      ]);
      patches.push(
        await context.remember(key, () =>
          answerBlock(context, base, block, seen, sources, fitted, manner, learned),
        ),
      );
    }
  }
  return { patches, unanswered };
}

function fittedFor(
  { column }: Context,
  block: Span,
  movers: readonly Mover[],
  manner: Manner,
): Fitted | null {
  const { series, values } = column;
  const stretch = column.stretches.around(block);
  const fitOn = (span: Span): Fitted | null => {
    const known = rowsOf(values, span);
    const cycles = {
      ticks: calendarOf(series.time, span.first, known.length).ticks,
      periods: stretch.prior.periods,
    };
    const raw = movers.map((mover) => rowsOf(aligned(mover.series.values, mover.series, series), span));
    const sources = raw.map((one) => bridgedBySeason(one, cycles));
    const usable = raw.filter((one) => countPresent(one) > 0);
    const reaction = fitTransferFunction(fairRows(known, usable), sources, cycles, OPTIONS[manner]);
    let situation: Anomalies | undefined;
    return (
      reaction && {
        first: span.first,
        last: span.last,
        reaction,
        isQuiet: quietRowTest(known, cycles),
        situation: () => {
          situation ??= anomaliesOf(known, sources, reaction, cycles);
          return situation;
        },
      }
    );
  };
  const key = JSON.stringify([
    manner === "link",
    stretch.first,
    stretch.last,
    ...movers.map((one) => one.series.name),
  ]);
  return column.fitted(key, () => {
    const near = fitOn(stretch);
    const wide = widen(stretch, WIDER, values.length);
    const enough = manner === "link" ? near !== null : near?.reaction.influences.length === movers.length;
    if (enough || wide.last - wide.first === stretch.last - stretch.first) return near;
    const far = fitOn(wide);
    return (far?.reaction.influences.length ?? 0) > (near?.reaction.influences.length ?? 0) ? far : near;
  });
}

async function answerBlock(
  { column, networks, seed, settings }: Context,
  base: Float64Array,
  block: Span,
  seen: Span,
  movers: readonly Mover[],
  fitted: Fitted,
  manner: Manner,
  learned: boolean,
): Promise<Patch> {
  const { scale, effect } = fitted.reaction;
  const before = movers.map((mover) => bridgeGaps(rowsOf(mover.before, seen)));
  const after = movers.map((mover, i) =>
    rowsOf(mover.after, seen).map((value, row) =>
      Number.isNaN(mover.before[seen.first + row]) ? before[i][row] : value,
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
  if (manner !== "link") {
    const elsewhere =
      manner === "general" ? new Random(seed, block.first).integer(0, change.length - WINDOW + 1) : undefined;
    const respond =
      learned && networks.whatif
        ? environmentBank(networks.whatif, settings.backdoorGuidance)
        : localRegression;
    addScaled(change, await environmentShare(respond, fitted.situation(), change, elsewhere), 1);
  }

  const rows = rowsIn(block).filter((row) => {
    const silent = base[row] === 0 && fitted.isQuiet(row - fitted.first);
    return change[row - fitted.first] !== 0 && !Number.isNaN(base[row]) && !silent;
  });
  const values = gather(base, rows).map((value, i) => {
    const moved = scale.from(scale.to(value) + change[rows[i] - fitted.first]);
    return column.neverNegative ? Math.max(0, moved) : moved;
  });
  const grid = new Precision(column.series.decimals, magnitudeOf(values));
  return { rows, values: values.map((value) => grid.round(value)), targets: [] };
}
