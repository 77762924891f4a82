import { countPresent, extent, mean, standardDeviation } from "../../math/vector.ts";
import { capitalised } from "../../phrases.ts";
import type { Component, Decomposition } from "./decompose.ts";
import { describeComponents } from "./describe.ts";

/** One line about each component, from the words that describe it and a figure or two. */
export function sentencesFor(parts: Decomposition, periods: readonly number[]): Record<Component, string> {
  if (countPresent(parts.detail) < 2) {
    const tooFew = "Too few values to tell.";
    return { trend: tooFew, season: tooFew, detail: tooFew };
  }
  const words = describeComponents(parts, periods);
  const [, path, course, lately] = words.trend;
  const [size, repeat, , swing] = words.season;
  const [share, memory, tails] = words.detail;
  const [start, end] = [parts.trend[0], parts.trend[parts.trend.length - 1]];
  const [low, high] = extent(parts.season);
  const noise = standardDeviation(parts.detail);
  // A constant leaves only the dust of floating point, about which the words would mean nothing.
  const dust = 1e-9 * Math.abs(mean(parts.trend));
  const [least, most] = extent(parts.trend);
  const cycles = `${periods.join(" and ")} rows`;
  return {
    trend:
      most - least <= dust
        ? `Level at ${figure(start)}.`
        : `${capitalised(course)} and ${path}, from ${figure(start)} to ${figure(end)}${lately === course ? "" : `; ${lately} lately`}.`,
    season:
      periods.length === 0 || size === "absent" || high - low <= dust
        ? "No repeating pattern to speak of."
        : `${capitalised(size)}, ${repeat} and ${swing}; repeats every ${cycles}, between ${figure(low)} and ${figure(high)}.`,
    detail:
      share === "absent" || noise <= dust
        ? "Next to nothing is left over."
        : `${capitalised(share)}, ${memory} and ${tails}; typically ±${figure(noise)}.`,
  };
}

function figure(value: number): string {
  const digits = Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
  return value.toLocaleString("en-US", digits);
}
