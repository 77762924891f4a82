import type { Series } from "../data/series.ts";
import { changedRows } from "../data/spans.ts";
import type { Memory, Result } from "../engine/engine.ts";
import type { EditReport, Report } from "../engine/report.ts";
import { InputError } from "../errors.ts";
import { gather, withRows } from "../math/vector.ts";
import { quoted } from "../phrases.ts";

/** JSON has no NaN, and writes null for it. */
interface Cells {
  readonly rows: readonly number[];
  readonly values: readonly (number | null)[];
}

interface Packed {
  readonly report: Report;
  readonly series: readonly (Cells & { name: string; length: number; checksum: number })[];
  /** The engine's finished pieces. With them, a further edit leaves the saved ones as they are; without, all is redone. */
  readonly work?: readonly (Cells & { key: string; targets: readonly (number | null)[] })[];
}

/** A result as JSON text that holds only the changed cells. */
export function packResult({ report, series }: Result, memory: Memory, originals: readonly Series[]): string {
  const packed: Packed = {
    report,
    series: originals.flatMap(({ name, values: before }) => {
      const after = series.find((one) => one.name === name)?.values;
      if (!after) return [];
      const rows = changedRows(before, after);
      return [
        {
          name,
          length: before.length,
          checksum: checksumOf(before),
          rows: [...rows],
          values: [...gather(after, rows)],
        },
      ];
    }),
    work: [...memory].map(([key, { rows, values, targets }]) => ({
      key,
      rows: [...rows],
      values: [...values],
      targets,
    })),
  };
  return JSON.stringify(packed);
}

/** Throws InputError if the text is damaged, or if the series are not those that it was made from. */
export function unpackResult(
  text: string,
  originals: readonly Series[],
  edits: number,
): Result & { memory: Memory } {
  const packed = parse(text, edits);
  const numbers = (values: Cells["values"]): Float64Array =>
    Float64Array.from(values, (value) => value ?? NaN);
  const series = packed.series.map(({ name, length, checksum, rows, values }) => {
    const before = originals.find((one) => one.name === name)?.values;
    if (before?.length !== length || checksumOf(before) !== checksum) {
      throw new InputError(`The saved result was made from another reading of ${quoted(name)}.`);
    }
    return { name, values: withRows(before, Int32Array.from(rows), numbers(values)) };
  });
  const memory = new Map(
    packed.work?.map(({ key, rows, values, targets }) => [
      key,
      { rows: Int32Array.from(rows), values: numbers(values), targets: [...numbers(targets)] },
    ]),
  );
  return { report: packed.report, series, memory };
}

function parse(text: string, edits: number): Packed {
  const areNumbers = (list: readonly unknown[]): boolean =>
    list.every((one) => one === null || Number.isFinite(one));
  const areCells = ({ rows, values }: Cells, length: number): boolean =>
    rows.length === values.length &&
    rows.every((row) => Number.isInteger(row) && row >= 0 && row < length) &&
    areNumbers(values);
  const isReport = ({ type, target, achieved, met, reach = 0 }: EditReport): boolean =>
    typeof type === "string" && typeof met === "boolean" && areNumbers([target, achieved, reach].flat());
  try {
    const packed = JSON.parse(text) as Packed;
    const { report, series, work = [] } = packed;
    const longest = series.reduce((most, { length }) => Math.max(most, length), 0);
    const sound =
      Number.isInteger(report.changed) &&
      report.edits.length === edits &&
      report.edits.every(isReport) &&
      new Set(series.map(({ name }) => name)).size === series.length &&
      series.every((one) => areCells(one, one.length) && typeof one.name === "string") &&
      Array.isArray(work) &&
      work.every((one) => areCells(one, longest) && areNumbers(one.targets));
    if (sound) return packed;
  } catch {
    // Whatever is amiss, the message below says it.
  }
  throw new InputError("The saved result is damaged.");
}

/** FNV-1a over each value's two little-endian words, with every missing value alike. */
function checksumOf(values: Float64Array): number {
  const words = new DataView(new ArrayBuffer(8));
  let hash = 0x811c9dc5;
  for (let row = 0; row < values.length; row++) {
    words.setFloat64(0, Number.isNaN(values[row]) ? Infinity : values[row] + 0, true);
    hash = Math.imul(hash ^ words.getInt32(0, true), 0x01000193);
    hash = Math.imul(hash ^ words.getInt32(4, true), 0x01000193);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}
