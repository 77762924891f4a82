import { ticks } from "d3-array";

/** A straight mapping from values to pixels. d3-scale's would bring its colours and formats, a twentieth of the page. */
export interface Scale {
  (value: number): number;
  invert(pixel: number): number;
  readonly domain: readonly [number, number];
  ticks(count: number): number[];
}

export function linearScale(
  domain: readonly [number, number],
  [left, right]: readonly [number, number],
): Scale {
  const [low, high] = domain;
  const shareOf = (offset: number, whole: number): number => (whole === 0 ? 0.5 : offset / whole);
  return Object.assign((value: number) => left + shareOf(value - low, high - low) * (right - left), {
    invert: (pixel: number) => low + shareOf(pixel - left, right - left) * (high - low),
    domain,
    ticks: (count: number) => ticks(low, high, count),
  });
}
