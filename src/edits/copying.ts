// The work of `copy`, which is loaded when a list has one.
import { nearestTurn, wrapperFor } from "../data/kinds/angle.ts";
import { meterOf, plainIncrements, withIncrements } from "../data/kinds/meter.ts";
import { Precision } from "../data/precision.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { changedRows, cover, rowsIn, rowsOf, runsOf } from "../data/spans.ts";
import { InputError } from "../errors.ts";
import { easingOf } from "../generate/seams.ts";
import { usualOn } from "../generate/usual.ts";
import { clamp, extent, gather, magnitudeOf, sum } from "../math/vector.ts";
import { counted, quoted } from "../phrases.ts";
import type { Draft } from "./draft.ts";
import type { Copy } from "./kinds/copy.ts";
import { EditError } from "./placing.ts";
import { compared } from "./report.ts";

export async function layCopies(parts: readonly Copy[], draft: Draft): Promise<void> {
  const start = { ...draft.series, values: draft.values };
  for (const part of parts.filter(({ isCut }) => !isCut)) {
    const source = plain(part.source.column === start.name ? start : part.sourceSeries());
    const own = parts.filter(({ edit }) => edit === part.edit);
    await layCopy(part, own, source, draft).catch((error: unknown) => {
      throw error instanceof InputError ? new EditError(part, error.message) : error;
    });
  }
}

/** A meter is copied by its consumption. */
function plain(series: Series): Series {
  if (series.kind !== "cumulative") return series;
  return { ...series, kind: "amount", values: plainIncrements(series.values, series.decimals) };
}

async function layCopy(part: Copy, own: readonly Copy[], source: Series, draft: Draft): Promise<void> {
  const { series, context } = draft;
  const { decimals, kind, name } = series;
  const { neverNegative, proportional, intermittent, ceiling } = context.model;
  const plainOf = (values: Float64Array): Float64Array => plain({ ...series, values }).values;
  const [isMeter, isAngle] = [kind === "cumulative", kind === "angle"];
  const asStep = (difference: number): number => (isAngle ? nearestTurn(difference, 0) : difference);
  const before = plainOf(draft.values);
  const held = cover(draft.locksOn({ first: 0, last: before.length - 1 }), before.length);
  const sourceAt = (row: number): number => source.values[row - part.first + part.source.first];
  const usual = part.uplift || part.moves ? await usualOn(context, source, part.source) : new Float64Array();

  const cut = rowsIn(part.source).filter((row) => part.moves && !Number.isNaN(before[row]));
  const base = before.slice();
  for (const row of cut) base[row] = usual[row - part.source.first];
  const keepsZeros = proportional && !isAngle;
  const isShut = (row: number): boolean =>
    part.uplift && keepsZeros && !intermittent && base[row] === 0 && before[row] === 0;
  const hasPlace = (row: number): boolean =>
    !(Number.isNaN(before[row]) && (part.uplift || isMeter)) && !isShut(row);
  const given = rowsIn(part).filter((row) => !Number.isNaN(sourceAt(row)));
  const rows = given.filter(hasPlace);
  const upliftAt = (row: number): number => asStep(sourceAt(row) - usual[row - part.first]);

  const wanted = base.slice();
  for (const row of rows) wanted[row] = part.uplift ? base[row] + upliftAt(row) : sourceAt(row);
  const touched = Int32Array.from(new Set([...cut, ...rows])).sort();
  const laid = wanted.map((value, row) => (held[row] ? before[row] : value));
  if (!part.uplift && kind !== "stepped" && !intermittent) {
    const joint = { before, after: laid.slice(), sourceAt, asStep, keepsZeros };
    for (const span of stretchesOf(part, rows, held)) {
      const easing = easingOf(joint, span);
      for (const row of rows) for (const all of [wanted, laid]) all[row] += easing[row - span.first] ?? 0;
    }
  }

  const precision = new Precision(decimals, magnitudeOf(gather(wanted, touched)));
  const [least, most] = part.uplift ? [0, 0] : extent(rowsOf(source.values, part.source));
  const floor = neverNegative ? Math.min(0, least) : -Infinity;
  const written = isAngle
    ? wrapperFor(series.values, decimals)
    : (value: number, row: number) =>
        precision.round(clamp(value, floor, Math.max(ceiling, most, before[row] || 0)));
  for (const row of touched) if (!held[row]) laid[row] = written(laid[row], row);
  const values = isMeter ? asReadings(draft.values, laid, touched, held, decimals) : laid;
  const changed = changedRows(draft.values, values);
  draft.write({ rows: changed, values: gather(values, changed) }, own);

  const lastOwn = Math.max(...own.map(({ last }) => last));
  const carried = changed.filter((row) => row > lastOwn).length;
  const [blank, shut] = [part.last - part.first + 1 - given.length, given.filter(isShut).length];
  const placeless = given.length - rows.length - shut;
  const warning = [
    blank > 0 && `The source has ${counted(blank, "blank cell")}, whose place keeps what it had.`,
    placeless > 0 && `Nothing is laid on ${counted(placeless, "row")} without a value. Fill the gaps first.`,
    shut > 0 && `No uplift is laid on ${counted(shut, "row")} at zero.`,
    carried > 0 &&
      `${quoted(name)} is a meter, so this change of consumption carries forward to ${counted(carried, "later reading")}.`,
  ].filter(Boolean);
  const measure = () => {
    const solved = plainOf(draft.solved);
    const aims = wanted.map((value) => precision.round(value));
    const [target, achieved] = [aims, solved].map((all) =>
      precision.round(
        sum(Float64Array.from(rows, (row) => (part.uplift ? asStep(all[row] - base[row]) : all[row] || 0))),
      ),
    );
    const met = touched.every((row) => Math.abs(asStep(solved[row] - aims[row])) < 1.5 / precision.scale);
    return {
      ...compared(target, achieved, 0),
      met,
      ...(warning.length > 0 && { warning: warning.join(" ") }),
    };
  };
  for (const one of own) draft.measures.set(one, measure);
}

/** The stretches between locked rows, each from the first to the last of `rows` in it. */
function stretchesOf(span: Span, rows: Int32Array, held: Uint8Array): Span[] {
  return runsOf(rowsIn(span).filter((row) => !held[row])).flatMap(({ first, last }) => {
    const within = rows.filter((row) => row >= first && row <= last);
    return within.length > 0 ? { first: within[0], last: within[within.length - 1] } : [];
  });
}

/**
 * A meter's readings with other consumption on some rows. The change carries forward, but not past a reading that is
 * held or that a reset follows: the rows before that make up for it.
 */
function asReadings(
  readings: Float64Array,
  laid: Float64Array,
  rows: Int32Array,
  held: Uint8Array,
  decimals: number,
): Float64Array {
  const { increments, starts } = meterOf(readings, decimals);
  const precision = new Precision(decimals, magnitudeOf(readings));
  const changed = increments.slice();
  for (const row of rows) changed[row] = laid[row];
  let [carried, opened, closed] = [0, 0, 0];
  for (let row = 0; row < changed.length; row++) {
    const change = precision.toUnits(changed[row] - increments[row]) || 0;
    if (change !== 0) [carried, opened, closed] = [carried + change, carried === 0 ? row : opened, row];
    if (carried === 0 || !((held[row] && !Number.isNaN(changed[row])) || starts[row + 1])) continue;
    const later = changed.subarray(closed + 1, row + 1);
    const makers =
      precision.toUnits(sum(later)) > Math.max(0, carried) ? later : changed.subarray(opened, row + 1);
    const total = precision.toUnits(sum(makers));
    if (total === 0) makers.set(increments.subarray(opened, row + 1));
    let [running, given] = [0, 0];
    makers.forEach((value, i) => {
      if (total === 0 || Number.isNaN(value)) return;
      running += precision.toUnits(value);
      const due = Math.round((running * (total - carried)) / total);
      [makers[i], given] = [precision.fromUnits(due - given), due];
    });
    carried = 0;
  }
  return withIncrements(readings, changed, decimals);
}
