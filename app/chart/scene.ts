import { formatValue } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span, Subset } from "../../src/data/spans.ts";
import type { Band } from "../../src/evaluate/takes.ts";
import { COMPONENTS, type Component } from "../../src/model/components/decompose.ts";
import { counterpartOf, groupBehind } from "../../src/workspace/groups/curve.ts";
import { type RevisionResult, seriesShown, valuesOf } from "../../src/workspace/scenario.ts";
import { lanesOf, type Spread } from "../../src/workspace/state.ts";
import { isMeter } from "../columns/meter.ts";
import type { Components } from "../components/components.ts";
import { spanOf } from "../edits/edits.ts";
import { aimingSubject } from "../edits/redraw.ts";
import type { Selection } from "../edits/selection.ts";
import { figuresOf } from "../edits/selection.ts";
import { edgeGrip, forecastBand } from "../forecast/edge.ts";
import { newRowsOf } from "../forecast/extending.ts";
import { currentReview, type Review } from "../forecast/refining.ts";
import { memoize } from "../memoize.ts";
import { type Pin, pinsOf } from "../notes/pins.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { positionsOf, type Range, visibleRange } from "./axis.ts";
import type { ConfidenceHandle } from "./confidence.ts";
import { confidenceHandle } from "./confidence.ts";
import { extentOf } from "./envelope.ts";
import { type Box, Frame, fitValues, type Point, rowsIn } from "./frame.ts";
import { type Mark, marksOf } from "./marks.ts";
import type { Size } from "./paint/repaint.ts";

/** The label of a span's edit, in the rows along the top. */
interface Chip extends Box {
  readonly mark: Mark;
}

/** One lane as plain data. Painting and hit-testing both read this, so they cannot disagree. */
export interface Scene {
  readonly frame: Frame;
  readonly values: Float64Array;
  /** Whether edits go to this lane's series. */
  readonly active: boolean;
  readonly marks: readonly Mark[];
  readonly chips: readonly Chip[];
  readonly pins: readonly Pin[];
  readonly selected: number | null;
  readonly selection: { readonly span: Selection; readonly level: number } | null;
  /** The rows that are lit up: those of the selected edit if that recurs, or else of a recurring selection. */
  readonly recurring: Subset | null;
  readonly confidence: ConfidenceHandle | null;
  readonly comparison: Spread | null;
  /** The number of each take that is drawn. */
  readonly takes: readonly number[];
  /** Set if the lane is one component of the series being edited, which `caption` then describes. */
  readonly component: Component | null;
  readonly caption: string;
  readonly newRows: Span | null;
  /** The forecast's band. */
  readonly band: Band | null;
  readonly review: Review | null;
  /** The grip that extends the series, and the rows ahead that it is being dragged to. */
  readonly edge: { readonly grip: Point; readonly horizon: number | null } | null;
  readonly overlays: readonly { name: string; index: number; frame: Frame; values: Float64Array }[];
}

/** The top leaves room for the toolbar and the hint, which are larger for fingers. */
const INSET = { top: 64, topForFingers: 78, right: 14, bottom: 30 };
/** Room above each lane for its name. */
const LANE_TITLE = 24;
const CHIP = { height: 20, gap: 3, rows: 3, characterWidth: 6.4, padding: 14 };
const REACH_DROP = 26;
const KNOT_SPACING = 20;
/** A component's lane spans at least this share of the series' range, so that a flat one looks flat and drags far. */
const LEAST_COMPONENT_HEIGHT = 0.4;

/** The lanes from the top down. `held` are the frames of a drag in progress, which must not move under the pointer. */
export function buildScenes(
  { width, height }: Size,
  result: RevisionResult,
  held: readonly Frame[],
): Scene[] {
  const view = useView.getState();
  const active = seriesShown(result, view);
  const { components } = view;
  const lanes: Contents[] =
    active && components?.series === active
      ? [
          contentsOf(active, result, held),
          ...COMPONENTS.map((one) => componentContents(components, one, held)),
        ]
      : lanesOf(result.originals, view).map((series) => contentsOf(series, result, held));
  const digits = lanes.flatMap(({ vertical }) =>
    vertical.map(
      (value) => formatValue(Math.round(value), 0).length + (vertical[1] - vertical[0] < 0.1 ? 6 : 0),
    ),
  );
  const left = 26 + 7 * Math.max(4, ...digits);
  const firstTop = view.touch ? INSET.topForFingers : INSET.top;
  const laneHeight = (height - firstTop - INSET.bottom) / lanes.length;
  const aiming = aimingSubject();
  return lanes.map(({ series, vertical, others, ...contents }, index) => {
    const top = firstTop + index * laneHeight;
    const box = {
      left,
      right: width - INSET.right,
      top: Math.round(top + LANE_TITLE),
      bottom: Math.round(top + laneHeight),
    };
    const frame =
      held.find((one) => one.series === series) ?? new Frame(series, box, visibleRange(), vertical);
    const selectable = series === active || contents.component !== null;
    const span = selectable && view.span && view.span.last < series.values.length ? view.span : null;
    const grip = series === active ? edgeGrip(frame, view.horizon) : null;
    const subject = contents.marks.find((mark) => mark.index === aiming?.index);
    return {
      ...contents,
      frame,
      confidence: subject ? confidenceHandle(frame, subject, view.touch) : null,
      takes: (contents.comparison && workspace.getState().comparison?.takes) ?? [],
      marks: contents.marks.map((mark) => withoutCrowdedKnots(mark, frame)),
      active: series === active,
      chips: layChips(contents.marks, frame),
      pins: contents.component ? [] : clearPins(frame, contents.marks, result),
      selected: view.selected,
      recurring:
        recurringRows(contents.marks.filter(({ index }) => index === view.selected)) ??
        (span?.only ? span : null),
      selection: span && {
        span,
        // A meter's average is of consumption, which has no height among its readings.
        level: contents.component || isMeter(series) ? NaN : levelOf(contents.values, span),
      },
      edge: grip && { grip, horizon: view.horizon },
      overlays: others.map((other) => ({
        ...other,
        frame:
          other.series === series ? frame : new Frame(other.series, frame.box, frame.range, frame.values),
      })),
    };
  });
}

/** The lane at a height, or the nearest. */
export function laneAt(scenes: readonly Scene[], y: number): Scene | undefined {
  return scenes.find(({ frame }) => y <= frame.box.bottom + LANE_TITLE / 3) ?? scenes.at(-1);
}

/** A lane before it has its place on the canvas. */
interface Contents
  extends Pick<
    Scene,
    "values" | "marks" | "comparison" | "component" | "caption" | "newRows" | "band" | "review"
  > {
  readonly series: Series;
  readonly vertical: Range;
  readonly others: readonly { name: string; index: number; series: Series; values: Float64Array }[];
}

function componentContents(
  { series: whole, originals, parts, sentences }: Components,
  component: Component,
  held: readonly Frame[],
): Contents {
  const [series, values] = [originals[component], parts[component]];
  const { first, last } = rowsIn(positionsOf(series), visibleRange());
  const [own, edited, all] = [series.values, values, whole.values].map((curve) =>
    extentOf(curve, first, last),
  );
  const [low, high] = own[0] <= own[1] ? own : edited;
  const spare = Math.max(0, LEAST_COMPONENT_HEIGHT * (all[1] - all[0]) - (high - low)) / 2 || 0;
  return {
    series,
    values,
    component,
    caption: sentences[component],
    newRows: newRowsOf(series),
    vertical:
      held.find((frame) => frame.series === series)?.values ??
      fitValues([low - spare, high + spare], [edited]),
    marks: [],
    others: [],
    comparison: null,
    band: null,
    review: null,
  };
}

function contentsOf(series: Series, result: RevisionResult, held: readonly Frame[]): Contents {
  const { comparison: compared, overlays } = workspace.getState();
  const values = valuesOf(result, series);
  const visible = (one: Series): Span => rowsIn(positionsOf(one), visibleRange());
  const rows = visible(series);
  const marks = marksOf(currentEdits(), series, values, result, rows, useView.getState().selected);
  const comparison = compared?.spreads.get(series.name) ?? null;
  const newRows = newRowsOf(series);
  const band = forecastBand(result, series);
  const reviewed = currentReview();
  const review = reviewed?.column === series.name ? reviewed : null;
  const others = overlays.flatMap(({ name, index, ...other }) => {
    const own = counterpartOf(series, other.originals);
    return own ? [{ name, index, series: own, values: valuesOf(other, own) }] : [];
  });
  const kept = held.find((frame) => frame.series === series);
  const contents = {
    series,
    values,
    marks,
    comparison,
    others,
    newRows,
    band,
    review,
    component: null,
    caption: "",
  };
  if (kept) return { ...contents, vertical: kept.values };
  const extent = (curve: Float64Array, { first, last } = rows): Range => extentOf(curve, first, last);
  const extras = [
    ...[values, ...[comparison?.band, band].flatMap((one) => (one ? [one.low, one.high] : []))].map((curve) =>
      extent(curve),
    ),
    ...others.map((other) => extent(other.values, visible(other.series))),
    ...marks.flatMap(handleValues),
    ...(review ? [extentOf(review.rough, 0, review.rough.length - 1)] : []),
  ];
  const [own, edited] = [extent(series.values), extras[0]];
  // Members are stacked from zero.
  if (useView.getState().members && groupBehind(series))
    return {
      ...contents,
      vertical: fitValues([Math.min(0, edited[0]), Math.max(0, edited[1])], [own, ...extras]),
    };
  return {
    ...contents,
    vertical: fitValues(
      own[0] <= own[1] && !isMendedSpike(series.values, rows, own, edited) ? own : edited,
      extras,
    ),
  };
}

/** Whether the file's extent is that of a few far values which the edits have removed. They would flatten the rest. */
function isMendedSpike(values: Float64Array, { first, last }: Span, own: Range, [low, high]: Range): boolean {
  if (!(own[1] - own[0] > 3 * (high - low) && high > low)) return false;
  const sampled = Array.from(
    { length: 100 },
    (_, i) => values[first + Math.floor((i * (last - first)) / 99)],
  );
  return sampled.filter((value) => value < 2 * low - high || value > 2 * high - low).length <= 5;
}

/** Handles that touch would hide a short sketch. Zooming in brings them back. */
function withoutCrowdedKnots(mark: Mark, frame: Frame): Mark {
  if (mark.knots.length <= 2) return mark;
  const [left, right] = frame.edgesOf(mark.part);
  return (right - left) / mark.knots.length < KNOT_SPACING ? { ...mark, knots: [] } : mark;
}

/** A pin gives way to its own note's grip, which for a closure lies on it. */
function clearPins(frame: Frame, marks: readonly Mark[], result: RevisionResult): Pin[] {
  const grips = new Map(marks.map((mark) => [mark.index, proposalGrip(frame, mark)]));
  return pinsOf(currentEdits(), frame, result, useView.getState().selected).filter(
    ({ index, y }) => Math.abs((grips.get(index)?.y ?? Infinity) - y) > 14,
  );
}

/** Remembered, so that zooming does not add up a long selection in every frame. */
const levelOf = memoize((values: Float64Array, span: Subset) => figuresOf(values, span).average);

/** The parts of one edit share their recurring times. */
function recurringRows(marks: readonly Mark[]): Subset | null {
  const span = spanOf(marks.map(({ part }) => part));
  return span && marks[0].part.only
    ? marks.length > 1
      ? { ...span, only: marks[0].part.only }
      : marks[0].part
    : null;
}

function handleValues({ part, levels, knots }: Mark): Range[] {
  const anchor = part.role === "point" ? [part] : [];
  return [...anchor, ...levels, ...knots].map(({ value }) => [value, value]);
}

/** Each chip takes the first row where it hides no chip and no anchor. Those that find none are still in the list beside the chart. */
function layChips(marks: readonly Mark[], frame: Frame): Chip[] {
  const chips: Chip[] = [];
  const anchors = marks.flatMap((mark) => anchorPoint(frame, mark) ?? []);
  for (const mark of marks) {
    if (mark.part.role === "point") continue;
    const [start, end] = frame.edgesOf(mark.part);
    const width = mark.label.length * CHIP.characterWidth + CHIP.padding;
    if (!mark.draggable && !mark.related && end - start < width) continue;
    const left = Math.min(Math.max(start, frame.box.left), frame.box.right - width);
    for (let row = 0; row < CHIP.rows; row++) {
      const top = frame.box.top + CHIP.gap + row * (CHIP.height + CHIP.gap);
      if (chips.some((other) => other.top === top && other.left < left + width && left < other.right))
        continue;
      const covers = ({ x, y }: Point): boolean =>
        x > left - CHIP.gap &&
        x < left + width + CHIP.gap &&
        y > top - CHIP.gap &&
        y < top + CHIP.height + CHIP.gap;
      if (anchors.some(covers)) continue;
      chips.push({ mark, left, right: left + width, top, bottom: top + CHIP.height });
      break;
    }
  }
  return chips;
}

export function anchorPoint(frame: Frame, { part }: Mark): Point | null {
  return part.role === "point" ? { x: frame.xOf(part.first), y: frame.y(part.value) } : null;
}

/** The two ends of an anchor's reach, kept clear of the anchor itself so that they can be grabbed. */
export function reachHandles(frame: Frame, mark: Mark): Point[] {
  const anchor = anchorPoint(frame, mark);
  if (!anchor) return [];
  const y = anchor.y + (anchor.y + REACH_DROP < frame.box.bottom ? REACH_DROP : -REACH_DROP);
  return [-1, 1].map((side) => ({ x: frame.xOf(mark.part.first + side * mark.reach), y }));
}

/** The grip on the line of a note's proposal, which can be too short to grab. */
export function proposalGrip(frame: Frame, { part, levels, proposed }: Mark): Point | null {
  if (!proposed || levels.length === 0) return null;
  return { x: frame.middleOf(part), y: frame.y(levels[0].value) };
}

/** The grip that drags the selection's uplift to other dates. */
export function upliftGrip({ frame, selection, component }: Scene): Point | null {
  if (!selection || selection.span.when || component) return null;
  const { first, last } = selection.span;
  // The rows outside it must show what was usual.
  if (2 * (last - first + 1) > frame.xs.length) return null;
  return { x: frame.middleOf(selection.span), y: frame.box.bottom - 18 };
}

/** The grip that drags the whole selection up or down. */
export function selectionGrip({ frame, selection }: Scene): Point | null {
  return selection && { x: frame.middleOf(selection.span), y: frame.box.bottom - 44 };
}
