import type { Span } from "../../src/edits/periods.ts";
import { extent, mean } from "../../src/math/vector.ts";
import { rowsOf } from "../../src/preview/sheet.ts";
import { formatValue } from "../format.ts";
import { useDocument } from "../state/document.ts";
import { type Comparison, currentSeries, useResults, valuesOf } from "../state/results.ts";
import { useView } from "../state/view.ts";
import { positionsOf, type Range, visibleRange } from "./axis.ts";
import { type Box, Frame, fitValues, type Point, rowsIn } from "./frame.ts";
import { type Mark, marksOf } from "./marks.ts";

/** The label of a span's edit, in the lanes along the top. */
export interface Chip extends Box {
  readonly mark: Mark;
}

/** Everything on the chart as plain data. Painting and hit-testing both read this, so they cannot disagree. */
export interface Scene {
  readonly frame: Frame;
  readonly values: Float64Array;
  readonly marks: readonly Mark[];
  readonly chips: readonly Chip[];
  readonly selected: number | null;
  readonly selection: { readonly span: Span; readonly level: number } | null;
  readonly comparison: Comparison | null;
}

const INSET = { top: 58, right: 14, bottom: 30 };
const CHIP = { height: 20, gap: 3, lanes: 3, characterWidth: 6.4, padding: 14 };
const REACH_DROP = 26;

/** `held` is the frame of a drag in progress, whose axes must not move under the pointer. */
export function buildScene(width: number, height: number, held: Frame | null): Scene | null {
  const series = currentSeries();
  if (!series) return null;
  const { shown, failure, comparison: compared } = useResults.getState();
  const { span, selected } = useView.getState();
  const values = valuesOf(shown, series);
  const range = visibleRange(series);
  const rows = rowsIn(positionsOf(series), range);
  const clashing = failure?.kind === "conflict" ? failure.edits : [];
  const marks = marksOf(useDocument.getState().list.edits, series, values, shown, clashing, rows);
  const comparison = compared?.column === series.name ? compared : null;

  const fit = (): Frame => {
    const curves = [values, ...(comparison ? [comparison.band.low, comparison.band.high] : [])];
    const extras = [...curves.map((curve) => extent(rowsOf(curve, rows))), ...marks.flatMap(handleValues)];
    const vertical = fitValues(rowsOf(series.values, rows), extras);
    const digits = Math.max(...vertical.map((value) => formatValue(Math.round(value), 0).length));
    const left = 26 + 7 * Math.max(4, digits + (vertical[1] - vertical[0] < 0.1 ? 6 : 0));
    return new Frame(
      series,
      { left, right: width - INSET.right, top: INSET.top, bottom: height - INSET.bottom },
      range,
      vertical,
    );
  };
  const frame = held?.series === series ? held : fit();
  const selection = span && span.last < values.length ? { span, level: mean(rowsOf(values, span)) } : null;
  return { frame, values, marks, chips: layChips(marks, frame), selected, selection, comparison };
}

function handleValues({ part, levels, knots }: Mark): Range[] {
  const anchor = part.type === "anchor" ? [part] : [];
  return [...anchor, ...levels, ...knots].map(({ value }) => [value, value]);
}

/** Each chip takes the first lane with room. Those that find none are still in the list beside the chart. */
function layChips(marks: readonly Mark[], frame: Frame): Chip[] {
  const chips: Chip[] = [];
  for (const mark of marks) {
    if (mark.part.type === "anchor") continue;
    const [start, end] = frame.edgesOf(mark.part);
    const width = mark.label.length * CHIP.characterWidth + CHIP.padding;
    if (!mark.draggable && end - start < width) continue;
    const left = Math.min(Math.max(start, frame.box.left), frame.box.right - width);
    for (let lane = 0; lane < CHIP.lanes; lane++) {
      const top = frame.box.top + CHIP.gap + lane * (CHIP.height + CHIP.gap);
      if (chips.some((other) => other.top === top && other.left < left + width && left < other.right))
        continue;
      chips.push({ mark, left, right: left + width, top, bottom: top + CHIP.height });
      break;
    }
  }
  return chips;
}

export function anchorPoint(frame: Frame, { part }: Mark): Point | null {
  return part.type === "anchor" ? { x: frame.xOf(part.first), y: frame.y(part.value) } : null;
}

/** The two ends of an anchor's reach, kept clear of the anchor itself so that they can be grabbed. */
export function reachHandles(frame: Frame, mark: Mark): Point[] {
  const anchor = anchorPoint(frame, mark);
  if (!anchor) return [];
  const y = anchor.y + (anchor.y + REACH_DROP < frame.box.bottom ? REACH_DROP : -REACH_DROP);
  return [-1, 1].map((side) => ({ x: frame.xOf(mark.part.first + side * mark.reach), y }));
}

/** The grip that drags the whole selection up or down. */
export function selectionGrip({ frame, selection }: Scene): Point | null {
  if (!selection) return null;
  const [left, right] = frame.edgesOf(selection.span);
  return {
    x: (Math.max(left, frame.box.left) + Math.min(right, frame.box.right)) / 2,
    y: frame.box.bottom - 24,
  };
}
