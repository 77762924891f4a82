import type { Piece } from "../cache/cache.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { changedRows, rowsIn, runsOf } from "../data/spans.ts";
import type { Flag } from "../edits/draft.ts";
import { FLAGS } from "../edits/draft.ts";
import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import type { EditReport, Report } from "../edits/report.ts";
import { InputError } from "../errors.ts";
import type { EditedSeries, Result } from "../evaluate/evaluator.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { LIMITS } from "../limits.ts";
import { gather } from "../math/vector.ts";
import { quoted } from "../phrases.ts";
import { recallFrom } from "./first-work.ts";

/** JSON has no NaN, and writes null for it. */
type Numbers = readonly (number | null)[];

interface Cells {
  readonly rows: readonly number[];
  readonly values: Numbers;
}

interface Packed {
  readonly report: Report;
  readonly series: readonly (Cells & {
    name: string;
    length: number;
    checksum: number;
    causes?: readonly { edit: number; flag: Flag; indirect?: boolean; spans: readonly Span[] }[];
  })[];
  /** The cache's pieces. With them, a further edit leaves the saved ones as they are; without, all is redone. */
  readonly pieces?: readonly (Omit<Piece, keyof Patch> & Cells & { figures: Numbers })[];
  /** What the first release stored in place of pieces and causes. */
  readonly work?: readonly (Cells & { key: string; targets: Numbers })[];
}

export interface Restored extends Result {
  readonly pieces: readonly Piece[];
}

/** A result as JSON text that holds only the changed cells. `originals` are the file's series on the result's rows. */
export function packResult(
  { report, series }: Result,
  pieces: readonly Piece[],
  originals: readonly Series[],
): string {
  const named = new Map(series.map((one) => [one.name, one]));
  const packed: Packed = {
    report,
    series: originals.flatMap(({ name, values: before }) => {
      const edited = named.get(name);
      if (!edited) return [];
      const rows = changedRows(before, edited.values);
      return {
        name,
        length: before.length,
        checksum: checksumOf(before),
        rows: [...rows],
        values: [...gather(edited.values, rows)],
        causes: edited.causes.map(({ rows, ...cause }) => ({ ...cause, spans: runsOf(rows) })),
      };
    }),
    pieces: pieces.map((piece) => ({ ...piece, rows: [...piece.rows], values: [...piece.values] })),
  };
  return JSON.stringify(packed);
}

/** Throws InputError if the text is damaged, or if the dataset is not the one that it was made from. */
export async function unpackResult(text: string, list: EditList, dataset: Dataset): Promise<Restored> {
  const { report, ...packed } = parse(text, list.edits.length);
  const evaluator = new Evaluator(dataset, {});
  const originals = new Map(
    (await evaluator.datasetFor(list)).series.map(({ name, values }) => [name, values]),
  );
  const series = packed.series.map(({ name, length, checksum, causes = [], ...cells }) => {
    const before = originals.get(name);
    if (before?.length !== length || checksumOf(before) !== checksum) {
      throw new InputError(`The saved result was made from another reading of ${quoted(name)}.`);
    }
    return {
      name,
      values: withPatches(before, [patchOf(cells, [])]),
      causes: causes.map(({ edit, flag, indirect, spans }) => ({
        edit,
        flag,
        ...(indirect === true && { indirect }),
        rows: Int32Array.from(spans.flatMap((span) => [...rowsIn(span)])),
      })),
    };
  });
  const own = await evaluator.piecesFor(list, series);
  if (packed.pieces) {
    const pieces = packed.pieces.map((one) => ({ ...one, ...patchOf(one, one.figures) }));
    return { report, series, refusals: [], pieces: [...own, ...pieces] };
  }

  // Working the list out again from the stored patches gives them today's keys, and finds each cell's cause.
  const recall = recallFrom(
    packed.work?.map((one) => ({ key: one.key, ...patchOf(one, one.targets) })) ?? [],
  );
  const again = await evaluator.evaluate(list, { recall }).catch(() => null);
  const twinOf = (name: string): EditedSeries | undefined => again?.series.find((one) => one.name === name);
  const isSame = series.every(
    ({ name, values }) => changedRows(values, twinOf(name)?.values ?? new Float64Array()).length === 0,
  );
  return {
    report,
    series: series.map((one) => ({ ...one, causes: twinOf(one.name)?.causes ?? [] })),
    refusals: [],
    pieces: [...own, ...(isSame ? evaluator.cache.pieces : [])],
  };
}

function patchOf({ rows, values }: Cells, figures: Numbers): Patch {
  const numbers = (list: Numbers): number[] => list.map((value) => value ?? NaN);
  return {
    rows: Int32Array.from(rows),
    values: Float64Array.from(numbers(values)),
    figures: numbers(figures),
  };
}

function parse(text: string, edits: number): Packed {
  const areNumbers = (list: readonly unknown[]): boolean =>
    list.every((one) => one === null || Number.isFinite(one));
  const areRows = (rows: readonly number[], length: number): boolean =>
    rows.every((row) => Number.isInteger(row) && row >= 0 && row < length);
  // A forecast's piece has values, and no rows for them.
  const areCells = ({ rows, values }: Cells, length: number): boolean =>
    [0, values.length].includes(rows.length) && areRows(rows, length) && areNumbers(values);
  const isReport = ({ type, target, achieved, met, reach = 0 }: EditReport): boolean =>
    typeof type === "string" && typeof met === "boolean" && areNumbers([target, achieved, reach].flat());
  const isSeries = ({ name, length, causes = [], ...cells }: Packed["series"][number]): boolean =>
    typeof name === "string" &&
    cells.rows.length === cells.values.length &&
    areCells(cells, length) &&
    causes.every(
      ({ edit, flag, spans }) =>
        areRows([edit], edits) &&
        FLAGS.includes(flag) &&
        spans.every(({ first, last }) => first <= last && areRows([first, last], length)),
    );
  try {
    const packed = JSON.parse(text) as Packed;
    const { report, series, pieces = [], work = [] } = packed;
    const longest = series.reduce((most, { length }) => Math.max(most, length), 0);
    // Work from before the grid was replaced may have had more rows.
    const most = report.edits.some((one) => kindOf(one)?.regrid) ? LIMITS.rows : longest;
    const sound =
      Number.isInteger(report.changed) &&
      report.edits.length === edits &&
      report.edits.every(isReport) &&
      new Set(series.map(({ name }) => name)).size === series.length &&
      series.every(isSeries) &&
      pieces.every(
        (one) =>
          areCells(one, most) && areNumbers(one.figures) && areRows([one.read.first, one.read.last], most),
      ) &&
      // The first release numbered the three curves of a forecast as if they were rows.
      work.every((one) => areCells(one, 3 * longest) && areNumbers(one.targets));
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
