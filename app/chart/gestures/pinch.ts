import { showRange, zoomedWidth } from "../axis.ts";
import type { Frame } from "../frame.ts";

/** Fingers closer than this across the chart say too little about scale. */
const LEAST_SPREAD = 40;

/** Zooms and pans so that the times under two fingers stay under them. Takes and follows their x positions. */
export function beginPinch({ x, range }: Frame, start: readonly number[]): (now: readonly number[]) => void {
  const middle = ([a, b]: readonly number[]): number => x.invert((a + b) / 2);
  const spread = ([a, b]: readonly number[]): number => Math.max(LEAST_SPREAD, Math.abs(a - b));
  const before = range[1] - range[0];
  return (now) => {
    const width = zoomedWidth(before, spread(start) / spread(now));
    const left = middle(start) - ((middle(now) - range[0]) * width) / before;
    showRange([left, left + width]);
  };
}
