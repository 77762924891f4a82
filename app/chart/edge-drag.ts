import { LIMITS } from "../../src/limits.ts";
import { clamp } from "../../src/math/vector.ts";
import { extendTo } from "../state/extending.ts";
import { useView } from "../state/view.ts";
import { visibleRange, withMargin } from "./axis.ts";
import { stepAhead } from "./forecast.ts";
import type { Frame, Point } from "./frame.ts";
import type { Drag } from "./gestures.ts";

/** Each horizon means a new table and a new backtest, so the drag only moves an outline. */
export function dragEdge({ series, box }: Frame, press: Point): Drag {
  // The forecast panel brings room on the right to drag into.
  useView.setState({ side: "forecast", span: null });
  const [start, end] = withMargin(visibleRange());
  const rowsPerPixel = (end - start) / (box.right - box.left) / stepAhead(series);
  return ({ x }) => {
    const horizon = Math.round((series.appended ?? 0) + (x - press.x) * rowsPerPixel);
    useView.setState({ horizon: clamp(horizon, 0, LIMITS.steps) });
  };
}

/** Extends as far as the edge was dragged, if it was. */
export function releaseEdge(): void {
  const { horizon } = useView.getState();
  if (horizon === null) return;
  useView.setState({ horizon: null });
  extendTo(horizon);
}
