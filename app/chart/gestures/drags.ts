import { DAY } from "../../../src/data/calendar.ts";
import { firstRowFrom, periodRows } from "../../../src/data/periods.ts";
import { type Position, positionOf } from "../../../src/data/positions.ts";
import { Precision } from "../../../src/data/precision.ts";
import { wallClock } from "../../../src/data/series.ts";
import type { Span } from "../../../src/data/spans.ts";
import { isCopy } from "../../../src/edits/kinds/copy.ts";
import type { Edit, EditOf } from "../../../src/edits/registry.ts";
import { versionOf } from "../../../src/edits/terms.ts";
import { clamp } from "../../../src/math/vector.ts";
import type { Address } from "../../../src/workspace/groups/curve.ts";
import { addressOf, groupBehind } from "../../../src/workspace/groups/curve.ts";
import { dragComponent } from "../../components/drag.ts";
import { placeOn, placeOnSelection, withEdit } from "../../edits/edits.ts";
import { confidenceField, redrawing, redrawingAround } from "../../edits/redraw.ts";
import { figuresOf, withSameTimes } from "../../edits/selection.ts";
import { isLastOnItsRows, slotFor } from "../../edits/slots.ts";
import { dragEdge } from "../../forecast/edge.ts";
import { proposalAt } from "../../notes/notes.ts";
import { proposalAtLevel } from "../../notes/proposal.ts";
import { type Tool, useView } from "../../view.ts";
import { currentEdits, workspace } from "../../workspace.ts";
import { showRange } from "../axis.ts";
import type { ConfidenceHandle } from "../confidence.ts";
import { DOUBT_PIXELS } from "../confidence.ts";
import { hasNegatives } from "../envelope.ts";
import type { Point } from "../frame.ts";
import type { LevelLine, Mark } from "../marks.ts";
import type { Scene } from "../scene.ts";
import type { Hit } from "./hit.ts";
import { DraggedReach } from "./reach.ts";

/** Follows the pointer. Each call starts again from how things were at the press, so nothing accumulates. */
export type Drag = ((point: Point) => void) & { readonly reach?: DraggedReach };

/** A handle stays on its row until the pointer has strayed this far sideways. */
const SIDEWAYS_SLACK = 14;
const SKETCH_STEP_PIXELS = 4;

/** The drag that a press becomes, once the pointer has moved far enough to show its direction. */
export function beginDrag(scene: Scene, tool: Tool, hit: Hit, press: Point, moved: Point): Drag {
  const start = new DragStart(scene, press);
  if (tool === "pan") return start.pan();
  if (groupBehind(scene.frame.series)?.odd) return start.select();
  // The season and the noise are not on the series' scale, so no level can be drawn there.
  if (tool !== "edit" && scene.component && scene.component !== "trend") return start.select();
  if (tool !== "edit")
    return start.drawTrend(tool !== "line", tool === "rough" || scene.component ? {} : redrawing());
  if ("mark" in hit && hit.mark && !hit.mark.draggable) return start.select();
  const vertical = Math.abs(moved.y - press.y) >= Math.abs(moved.x - press.x);
  switch (hit.kind) {
    case "curve":
      return vertical ? start.newAnchor(hit.row) : start.select();
    case "segment":
      return vertical ? start.offset(hit.span) : start.select();
    case "uplift":
      return start.moveUplift(hit.span);
    case "selectionLevel":
      return vertical ? start.level(hit.span, scene.selection?.level ?? 0) : start.select();
    case "level":
      if (hit.mark.proposed) return start.proposal(hit.mark, hit.level.value);
      if (hit.mark.part.role === "peak") return start.peak(hit.mark, hit.level.value);
      if (hit.level.field === "value") return start.level(hit.mark.part, hit.level.value, hit.mark);
      return start.limit(hit.mark, hit.level.field, hit.level.value);
    case "anchor":
      return start.moveAnchor(hit.mark, vertical);
    case "reach":
      return start.reach(hit.mark);
    case "confidence":
      return start.confidence(hit.handle);
    case "knot":
      return start.knot(hit.mark, hit.knot);
    case "trend":
      return start.liftTrend(hit.mark);
    case "chip":
      return start.slide(hit.mark);
    case "edge":
      return start.resize(hit.span, hit.side, hit.mark);
    case "bend":
    case "swing":
      return vertical ? dragComponent(scene.frame, hit.component, hit.row, press) : start.select();
    case "future":
      return vertical && hit.row !== null ? start.newAnchor(hit.row) : dragEdge(scene.frame, press);
    case "pin":
    case "empty":
      return start.select();
  }
}

/** The rows between two, widened to whole periods if snapping is on. */
export function snappedSpan({ frame }: Scene, a: number, b: number): Span {
  const [first, last] = [Math.min(a, b), Math.max(a, b)];
  const [{ time }, { snap }] = [frame.series, useView.getState()];
  if (!time || !snap) return { first, last };
  return { first: periodRows(time, first, snap).first, last: periodRows(time, last, snap).last };
}

/** A note that is dragged goes by its new place, and no longer by the dates in its text. */
function redating(edit: Edit): { redated?: true } {
  return edit.type === "note" && versionOf(edit) > 1 ? { redated: true } : {};
}

/** Everything that the drags share: the scene and the edits as they were at the press. */
class DragStart {
  private readonly edits = currentEdits();
  private readonly frame: Scene["frame"];
  /** Dragging never takes a column below zero for the first time; typing can. */
  private readonly floor: number;

  constructor(
    private readonly scene: Scene,
    private readonly press: Point,
  ) {
    this.frame = scene.frame;
    this.floor = hasNegatives(scene.values) ? -Infinity : 0;
  }

  pan(): Drag {
    const { x, range } = this.frame;
    return (point) => {
      const shift = x.invert(this.press.x) - x.invert(point.x);
      showRange([range[0] + shift, range[1] + shift]);
    };
  }

  select(): Drag {
    const start = this.frame.rowAt(this.press.x);
    return ({ x }) =>
      useView.setState({
        span: withSameTimes(snappedSpan(this.scene, start, this.frame.rowAt(x))),
        selected: null,
      });
  }

  newAnchor(row: number, old?: EditOf<"anchor">): Drag {
    const { series } = this.frame;
    const index = this.edits.length;
    const { reach: least, ...redraw } = redrawingAround(series);
    const anchor = {
      type: "anchor",
      ...addressOf(series),
      at: positionOf(series, row),
      confidence: old?.confidence,
      ...redraw,
    } as const;
    const reach = new DraggedReach(this.frame, index, old, least);
    useView.setState({ span: null, selected: index });
    const drag = (point: Point): void =>
      this.put(index, { ...anchor, value: this.lifted(this.scene.values[row], point), reach: reach.rows });
    return Object.assign(drag, { reach });
  }

  /** Where later edits have built on an anchor, lifting it adds another, which starts from them. */
  moveAnchor({ edit, index, part }: Mark, vertical: boolean): Drag {
    if (edit.type !== "anchor") return this.select();
    if (vertical && !isLastOnItsRows(this.edits, index)) return this.newAnchor(part.first, edit);
    const reach = new DraggedReach(this.frame, index, edit);
    const drag = (point: Point): void =>
      this.put(index, {
        ...edit,
        at: this.strayed(part.first, point) ?? edit.at,
        value: this.lifted(
          part.role === "point" && part.confidence < 1 ? part.value : this.scene.values[part.first],
          point,
        ),
        reach: reach.rows,
      });
    return Object.assign(drag, { reach });
  }

  reach({ edit, index, part }: Mark): Drag {
    return ({ x }) => {
      if (edit.type === "anchor")
        this.put(index, { ...edit, reach: Math.abs(this.frame.rowAt(x) - part.first) });
    };
  }

  confidence({ mark: { edit, index }, confidence, direction }: ConfidenceHandle): Drag {
    return ({ y }) => {
      const doubt = (direction * (y - this.press.y)) / DOUBT_PIXELS;
      this.put(index, { ...edit, ...confidenceField(confidence - doubt) } as Edit);
    };
  }

  /** Drags a span's average; or its total, if that is what it already has. */
  level(span: Span, start: number, mark?: Mark): Drag {
    const { series } = this.frame;
    const own = mark && (isLastOnItsRows(this.edits, mark.index) ? mark.index : this.edits.length);
    const index = own ?? slotFor(this.edits, series, span, "total", "average");
    const old = this.edits[index];
    const edit =
      old?.type === "total" || old?.type === "average"
        ? old
        : ({
            type: mark?.edit.type === "total" ? "total" : "average",
            ...placeOnSelection(series, span),
            ...redrawing(),
          } as const);
    if (mark) useView.setState({ selected: index });
    const cells = figuresOf(this.scene.values, span).present;
    return (point) => {
      const level = this.lifted(start, point, series.decimals + Math.min(2, Math.floor(Math.log10(cells))));
      const value =
        edit.type === "total"
          ? new Precision(series.decimals, Math.abs(level * cells)).round(level * cells)
          : level;
      this.put(index, { ...edit, value });
    };
  }

  /** Where later edits have built on a peak, dragging it adds another. */
  peak({ edit, index, part }: Mark, start: number): Drag {
    const isLast = edit.type === "peak" && isLastOnItsRows(this.edits, index);
    const peak = isLast ? edit : ({ type: "peak", ...placeOnSelection(this.frame.series, part) } as const);
    const slot = isLast ? index : this.edits.length;
    useView.setState({ selected: slot });
    return (point) => this.put(slot, { ...peak, value: this.lifted(start, point) });
  }

  /** Turns a note into the edits that it proposes, at another size. */
  proposal({ index, part }: Mark, start: number): Drag {
    const proposal = proposalAt(index);
    const subject = { series: this.frame.series, values: this.scene.values, span: part };
    // Of a scale and the total that makes it exact, the total has the last word.
    const dragged = index + Number(proposal[1]?.type === "total");
    useView.setState({ selected: dragged });
    return (point) => {
      if (proposal.length === 0) return;
      workspace.amend(
        this.edits.toSpliced(
          index,
          1,
          ...proposalAtLevel(proposal, subject, start, this.lifted(start, point)),
        ),
        dragged,
      );
    };
  }

  limit({ edit, index }: Mark, field: LevelLine["field"], start: number): Drag {
    return (point) => this.put(index, { ...edit, [field]: this.lifted(start, point) });
  }

  offset(span: Span): Drag {
    const { series } = this.frame;
    const index = slotFor(this.edits, series, span, "offset");
    const old = this.edits[index];
    const edit =
      old?.type === "offset" ? old : ({ type: "offset", ...placeOnSelection(series, span), by: 0 } as const);
    return (point) => this.put(index, { ...edit, by: this.frame.tidy(edit.by + this.rise(point)) });
  }

  drawTrend(freehand: boolean, redraw: { redraw?: number }): Drag {
    const { series } = this.frame;
    const index = this.edits.length;
    let path = [this.press];
    useView.setState({ span: null, selected: index });
    return (point) => {
      // Going back over a sketch rubs out what was drawn there.
      const passed = ({ x }: Point): boolean => (x - this.press.x) * (point.x - x) > 0;
      path = [this.press, ...(freehand ? path.filter(passed) : [])];
      const drawn = [...path, point];
      if (Math.abs(point.x - path[path.length - 1].x) >= SKETCH_STEP_PIXELS) path.push(point);
      const knots = new Map(
        drawn.map(({ x, y }) => [
          this.frame.rowAt(x),
          Math.max(this.floor, this.frame.tidy(this.frame.y.invert(y))),
        ]),
      );
      if (knots.size > 1)
        this.put(index, this.trendThrough({ type: "trend", ...addressOf(series), ...redraw }, [...knots]));
    };
  }

  knot({ edit, index, knots, part }: Mark, moved: number): Drag {
    const { xs } = this.frame;
    const spansItsKnots = knots[0].row === part.first && knots[knots.length - 1].row === part.last;
    return (point) => {
      if (edit.type !== "trend") return;
      const { row, value } = knots[moved];
      const strayed = Math.abs(point.x - this.press.x) > SIDEWAYS_SLACK ? this.frame.rowAt(point.x) : row;
      const placed = clamp(
        strayed,
        (knots[moved - 1]?.row ?? -1) + 1,
        (knots[moved + 1]?.row ?? xs.length) - 1,
      );
      const points = knots.map((knot, i): [number, number] =>
        i === moved ? [placed, this.lifted(value, point)] : [knot.row, knot.value],
      );
      this.put(index, {
        ...this.trendThrough(edit, points),
        ...(spansItsKnots ? {} : { from: edit.from, to: edit.to }),
      });
    };
  }

  liftTrend({ edit, index }: Mark): Drag {
    return (point) => {
      if (edit.type !== "trend" || !edit.points) return;
      this.put(index, { ...edit, points: edit.points.map(([at, value]) => [at, this.lifted(value, point)]) });
    };
  }

  /** Moves an edit along the time axis. */
  slide(mark: Mark): Drag {
    const { edit, index, part } = mark;
    const { series, xs } = this.frame;
    if (edit.type === "copy") return this.slideCopy(edit, index, part, isCopy(part) && part.isCut);
    return ({ x }) => {
      const shift = clamp(
        this.frame.rowAt(x) - this.frame.rowAt(this.press.x),
        -part.first,
        xs.length - 1 - part.last,
      );
      const middle = ((part.first + part.last) >> 1) + shift;
      const onePeriod =
        snappedSpan(this.scene, part.first, part.first).last === part.last && edit.type !== "trend";
      const span = onePeriod
        ? snappedSpan(this.scene, middle, middle)
        : { first: part.first + shift, last: part.last + shift };
      const points = mark.points.map(({ row, value }): [Position, number] => [
        positionOf(series, clamp(row + shift, 0, xs.length - 1)),
        value,
      ]);
      this.put(index, {
        ...edit,
        ...placeOn(series, span),
        ...redating(edit),
        ...(points.length > 0 ? { points } : {}),
      } as Edit);
    };
  }

  moveUplift(span: Span): Drag {
    const { from, to, ...address } = placeOn(this.frame.series, span);
    const index = this.edits.length;
    useView.setState({ span: null, selected: index });
    return this.slideCopy(
      { type: "copy", ...address, source: { from, to }, at: from, as: "uplift", cut: true },
      index,
      span,
    );
  }

  /** Moves where a copy is laid, or where it is taken from. A day or more keeps its time of day. */
  private slideCopy(edit: EditOf<"copy">, index: number, { first, last }: Span, isSource = false): Drag {
    const { series, xs } = this.frame;
    const { time } = series;
    const latest = xs.length - 1 - (last - first);
    const onSameHour = (row: number): number => {
      if (!time || wallClock(time, Math.min(last + 1, xs.length - 1)) - wallClock(time, first) < DAY)
        return row;
      const [was, is] = [first, row].map((one) => wallClock(time, one));
      const same = firstRowFrom(time, was + DAY * Math.round((is - was) / DAY), wallClock);
      return same <= latest ? same : row;
    };
    return ({ x }) => {
      const row = onSameHour(clamp(first + this.frame.rowAt(x) - this.frame.rowAt(this.press.x), 0, latest));
      const { from, to } = placeOn(series, { first: row, last: row + last - first });
      this.put(index, isSource ? { ...edit, source: { from, to } } : { ...edit, at: from });
    };
  }

  resize(span: Span, side: "first" | "last", mark: Mark | null): Drag {
    return ({ x }) => {
      const resized = snappedSpan(this.scene, side === "first" ? span.last : span.first, this.frame.rowAt(x));
      if (mark)
        this.put(mark.index, {
          ...mark.edit,
          ...placeOn(this.frame.series, resized),
          ...redating(mark.edit),
        } as Edit);
      if (!mark || useView.getState().span) useView.setState({ span: withSameTimes(resized) });
    };
  }

  private trendThrough(
    base: Address & { type: "trend" },
    knots: [row: number, value: number][],
  ): Edit & { type: "trend" } {
    const { series } = this.frame;
    const sorted = knots.toSorted(([a], [b]) => a - b);
    const span = { first: sorted[0][0], last: sorted[sorted.length - 1][0] };
    return {
      ...base,
      ...placeOn(series, span),
      points: sorted.map(([row, value]) => [positionOf(series, row), value]),
    };
  }

  private put(index: number, edit: Edit): void {
    workspace.amend(withEdit(this.edits, index, edit), index);
  }

  private rise({ y }: Point): number {
    return this.frame.y.invert(y) - this.frame.y.invert(this.press.y);
  }

  private lifted(start: number, point: Point, decimals?: number): number {
    return Math.max(start < 0 ? -Infinity : this.floor, this.frame.tidy(start + this.rise(point), decimals));
  }

  private strayed(row: number, { x }: Point): Position | null {
    if (Math.abs(x - this.press.x) <= SIDEWAYS_SLACK) return null;
    return positionOf(this.frame.series, this.frame.rowAt(this.frame.xOf(row) + x - this.press.x));
  }
}
