import type { Finding } from "../../src/check/finding.ts";
import type { Series } from "../../src/data/series.ts";
import { widen } from "../../src/data/spans.ts";
import { lowerBound } from "../../src/math/vector.ts";
import { lastDisplaced } from "../../src/workspace/check/mends.ts";
import { positionsOf } from "../chart/axis.ts";
import { Frame } from "../chart/frame.ts";
import type { Pen } from "../chart/paint/pen.ts";
import { paintLine } from "../chart/paint/trace.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { choose, type Item, isPreviewOf, useReview } from "./review.ts";

const TICK = { height: 6, width: 4 };
/** How near a click must come to a mark, in pixels. */
const CLICK = { across: 10, down: 26 };

/** Shows the findings on the chart and the overview, where a click on one chooses it, until `signal` ends. */
export function showFindings(signal: AbortSignal): void {
  const frames = new Map<string, Frame>();
  // The overview is slow to paint, and does not show which finding is current.
  const overviewOf = memoize((_: readonly Item[]) => (pen: Pen, frame: Frame) => paint(pen, frame, false));
  const show = (): void => {
    const lane = (pen: Pen, frame: Frame): void => {
      frames.set(frame.series.name, frame);
      paint(pen, frame, true);
    };
    useView.setState({ findings: { lane, overview: overviewOf(useReview.getState().items) } });
  };
  const click = ({ offsetX: x, offsetY: y }: MouseEvent): void => {
    const distance = ({ series, finding }: Item): number => {
      const frame = frames.get(series.name);
      if (!frame || Math.abs(y - frame.box.top) > CLICK.down) return Infinity;
      const [left, right] = frame.edgesOf(finding);
      return Math.max(0, left - x, x - right);
    };
    const [nearest] = useReview
      .getState()
      .items.filter((item) => distance(item) <= CLICK.across)
      .sort((a, b) => distance(a) - distance(b));
    if (nearest) choose(nearest);
  };
  const unsubscribers = [
    useReview.subscribe(show),
    // A column that has lost its lane must not answer clicks.
    useView.subscribe(
      (now, before) => (now.lanes !== before.lanes || now.column !== before.column) && frames.clear(),
    ),
  ];
  document.querySelector<HTMLElement>(".chart")?.addEventListener("click", click, { signal });
  signal.addEventListener("abort", () => {
    for (const unsubscribe of unsubscribers) unsubscribe();
    useView.setState({ findings: null });
  });
  show();
}

function paint(pen: Pen, frame: Frame, isLane: boolean): void {
  const { items, current, preview } = useReview.getState();
  const { box, rows } = frame;
  const { danger, good } = pen.palette;
  const edgesOf = (finding: Finding): { left: number; right: number } => {
    const [left, right] = frame.edgesOf(finding);
    const spare = Math.max(0, TICK.width - (right - left)) / 2;
    return { left: left - spare, right: right + spare };
  };
  const [ticks, shades] = [new Path2D(), new Path2D()];
  let painted = -Infinity;
  for (const { series, finding } of items) {
    if (series.name !== frame.series.name || finding.last < rows.first || finding.first > rows.last) continue;
    const { left, right } = edgesOf(finding);
    if (Math.abs(right - painted) < 1) continue;
    painted = right;
    ticks.rect(left, box.top, right - left, TICK.height);
    if (isLane && finding.kind !== "gap") shades.rect(left, box.top, right - left, box.bottom - box.top);
  }
  pen.fill(shades, danger, 0.07);
  pen.fill(ticks, danger);
  if (!isLane || current?.series.name !== frame.series.name) return;
  const edges = edgesOf(current.finding);
  pen.box({ ...box, ...edges }, danger, 0.1);
  for (const x of [edges.left, edges.right])
    pen.rule({ x, y: box.top }, { x, y: box.bottom }, { colour: danger, alpha: 0.6 });
  if (!preview || !isPreviewOf(preview.of, current)) return;
  const { mended } = preview;
  const { first, last } = mendedRows(current, mended);
  const own = new Frame(mended, box, frame.range, frame.values);
  const stroke = { colour: good, width: 2.5, dashed: true };
  paintLine(pen, own, mended.values, stroke, { within: [first, last + 1] });
  if (first === last) pen.dot({ x: own.xOf(first), y: own.y(mended.values[first]) }, 3, good, good);
}

/** The rows that a mend changes, among those of a series to which it may have added some. */
function mendedRows({ series, finding }: Item, mended: Series): { first: number; last: number } {
  const last = finding.kind === "jump" ? lastDisplaced(series, finding) : finding.last;
  if (!finding.absent) return { first: finding.first, last };
  const [from, to] = [finding.first, last].map((row) =>
    lowerBound(positionsOf(mended), positionsOf(series)[row]),
  );
  return widen({ first: from, last: to }, -1, mended.values.length);
}
