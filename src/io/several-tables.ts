import { type Series, sameNumbers } from "../data/series.ts";
import { AmbiguityError, InputError } from "../errors.ts";
import { groupBy } from "../math/vector.ts";
import { listed, quoted } from "../phrases.ts";
import type { Block } from "./layout/blocks.ts";
import { uniqueNames } from "./layout/unique-names.ts";
import type { ReadOptions, Table } from "./table.ts";
import type { Records } from "./text/records.ts";

export const SET_THE_SHEET = "To read another table, set the sheet.";

/** One table, or several with the same times. */
interface Sheet {
  readonly name: string;
  readonly blocks: readonly Block[];
}

/** Reads one sheet of a file with several tables: the one named, or else the only one with times. */
export function readSheet(
  blocks: readonly Block[],
  records: Records,
  options: ReadOptions,
  read: (records: Records, options: ReadOptions) => Table,
): Table {
  const { sheet, sheets } = choose(blocks, records, options);
  const parts = sheet.blocks.map(({ name, from, to }) => {
    const line = records.recordOnLine(options.header ?? 0);
    const own = { ...options, sheet: name, header: line >= from && line < to ? options.header : undefined };
    const table = read(records.between(from, to), own);
    return {
      ...table,
      layout: { ...table.layout, block: [from, to] as const },
    };
  });
  const table = parts.length > 1 ? joined(parts, { ...options, sheet: sheet.name }) : parts[0];
  const all = sheets.map(({ name }) => name);
  const others = options.sheet === undefined ? all.filter((name) => name !== sheet.name) : [];
  const remarks = others.length > 0 ? [`The file also holds ${listed(others)}. ${SET_THE_SHEET}`] : [];
  return {
    ...table,
    warnings: [...table.warnings, ...remarks],
    summary: `${parts.length > 1 ? "Tables" : "Table"} ${quoted(sheet.name)}, ${table.summary}`,
    sheets: { shown: sheet.name, all },
  };
}

function choose(blocks: readonly Block[], records: Records, { sheet: wanted, header }: ReadOptions) {
  const apart = blocks.map((block): Sheet => ({ name: block.name, blocks: [block] }));
  const together = [...groupBy(blocks, (block) => block.times ?? block).values()].map(
    (same): Sheet => ({ name: same.map(({ name }) => name).join(" + "), blocks: same }),
  );
  const isWanted = ({ name, blocks: [first, second] }: Sheet) => {
    if (wanted !== undefined) return name.toLowerCase() === wanted.trim().toLowerCase();
    return (
      header !== undefined &&
      !second &&
      records.recordOnLine(header) < first.to &&
      records.recordOnLine(header) >= first.from
    );
  };
  // A table that shares its times can be asked for alone, and the others are then offered alone too.
  for (const sheets of [together, apart]) {
    const sheet = sheets.find(isWanted);
    if (sheet) return { sheet, sheets };
  }
  const names = together.map(({ name }) => name);
  if (wanted !== undefined)
    throw new InputError(`The file has no table ${quoted(wanted)}. Its tables are ${listed(names)}.`);
  const timed = together.filter(({ blocks }) => blocks[0].times !== null);
  if (timed.length === 1) return { sheet: timed[0], sheets: together };
  throw new AmbiguityError(
    `The file holds the tables ${listed(names)}.`,
    "sheet",
    names.map((name) => ({ value: name, label: name })),
  );
}

/** Tables side by side. Series with the same name take their table's before it. */
function joined(parts: readonly Table[], options: ReadOptions): Table {
  const [first] = parts;
  const own = parts.flatMap(({ series }) => series.map(({ name }) => name));
  const isAlike = new Set(own).size < own.length;
  const shared = first.series[0].time;
  const series = parts.flatMap(({ series, layout }) =>
    series.map((one): Series => {
      const isShared =
        sameNumbers(one.time?.instants, shared?.instants) && sameNumbers(one.time?.offsets, shared?.offsets);
      return {
        ...one,
        name: isAlike ? `${layout.options.sheet} / ${one.name}` : one.name,
        time: isShared ? shared : one.time,
      };
    }),
  );
  const names = uniqueNames(series.map(({ name }) => name));
  const columns = parts.flatMap(({ layout }) => layout.columns);
  const places = parts.flatMap(({ layout }) =>
    layout.series.map(({ column, rows }) => ({ column: columns.indexOf(layout.columns[column]), rows })),
  );
  return {
    ...first,
    series: series.map((one, index) => ({ ...one, name: names[index] })),
    warnings: [...new Set(parts.flatMap(({ warnings }) => warnings))],
    layout: { ...first.layout, options, columns, series: places, parts },
  };
}
