import { DAY, HOUR, MINUTE, monthNumber } from "../../data/calendar.ts";
import { SERIAL_ORIGIN } from "./numeric-time.ts";

/** Time written as one number: Unix time, time elapsed, serial days and fractional years. */
const SCALES: readonly ((wall: number) => number)[] = [
  ...[1e-6, 1e-3, 1, 1000, MINUTE, HOUR].map((unit) => (wall: number) => wall / unit),
  (wall) => (wall - SERIAL_ORIGIN) / DAY,
  (wall) => monthNumber(wall) / 12,
];

/** Whether a time column that was understood in this way counts along one of the scales. */
export function isCount(spelling: string): boolean {
  return /^(?:Unix .*|time elapsed|.* serial days|years)$/.test(spelling);
}

export function learnCountStyle(
  examples: readonly { wall: number; text: string }[],
): (wall: number) => string {
  const errors = SCALES.map((scale) =>
    examples.reduce((sum, { wall, text }) => sum + Math.abs(scale(wall) - +text.replace(",", ".")), 0),
  );
  const scale = SCALES[errors.indexOf(Math.min(...errors))];
  const places = examples.map(({ text }) => /[.,](\d+)$/.exec(text)?.[1].length ?? 0);
  const [fewest, most] = [Math.min(...places), Math.min(20, Math.max(...places))];
  const mark = examples.some(({ text }) => text.includes(",")) ? "," : ".";
  return (wall) => {
    // Nanoseconds have more digits than a float holds.
    const digits = scale === SCALES[0] ? `${Math.round(1000 * wall)}000` : scale(wall).toFixed(most);
    const [whole, fraction = ""] = digits.split(".");
    const kept = fraction.replace(/0+$/, "").padEnd(fewest, "0");
    return kept === "" ? whole : whole + mark + kept;
  };
}
