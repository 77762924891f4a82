import { extent } from "../../../src/math/vector.ts";
import type { Range } from "../axis.ts";
import { runsOf } from "../runs.ts";
import type { Scene } from "../scene.ts";

/** Half the width of the widest label that hangs on a handle or the crosshair. */
const LABEL_PIXELS = 80;
/** The notes beside a soft edit's handle reach this much further. */
const NOTE_PIXELS = 90;

/** Whether a lane is the same from afar: its axes, its band of takes, its caption, and the legend that its first change brings. */
export function looksAlike(before: Scene | undefined, now: Scene): boolean {
  const isEdited = ({ values, frame }: Scene): boolean =>
    runsOf(values, frame.series.values).changed.length > 0;
  return (
    before?.frame === now.frame &&
    before.comparison === now.comparison &&
    before.caption === now.caption &&
    isEdited(before) === isEdited(now)
  );
}

/** The part of the chart's width in which a drag can have changed anything from one frame to the next. */
export function damageBetween(
  before: readonly Scene[],
  now: readonly Scene[],
  others: readonly number[],
): Range {
  const xs = [...others];
  for (const { frame, marks, chips, selected, selection, confidence: handle } of [...before, ...now]) {
    for (const { part, reach } of marks.filter(({ index }) => index === selected)) {
      xs.push(...frame.edgesOf({ first: part.first - reach, last: part.last + reach }));
    }
    for (const chip of chips) if (chip.mark.index === selected) xs.push(chip.left, chip.right);
    if (handle && handle.confidence < 1) xs.push(handle.x - NOTE_PIXELS, handle.x + NOTE_PIXELS);
    if (selection) xs.push(...frame.edgesOf(selection.span));
  }
  for (const [lane, { frame, values }] of now.entries()) {
    const old = before[lane].values;
    let { first, last } = frame.rows;
    while (old !== values && first <= last && Object.is(old[first], values[first])) first++;
    while (old !== values && first <= last && Object.is(old[last], values[last])) last--;
    if (old !== values && first <= last) xs.push(frame.xOf(first - 1), frame.xOf(last + 1));
  }
  const [left, right] = extent(Float64Array.from(xs));
  return [Math.floor(left) - LABEL_PIXELS, Math.ceil(right) + LABEL_PIXELS];
}
