import { ByteList } from "../../text/byte-list.ts";
import type { Book } from "../format/book.ts";
import { AREA, areaOf, cellName } from "../format/reference.ts";
import { openSheet, type Row, readRows } from "../format/sheet-rows.ts";
import { encodeXml, replaceTag, Tags, withAttribute } from "../format/xml.ts";
import { CellModels } from "./cell-models.ts";
import { cellXml } from "./cell-xml.ts";
import type { FormulaRepairs } from "./formulas.ts";
import type { SheetChanges } from "./sheet-changes.ts";

/** Rows that lend their styles to a change above the first number of its column. */
const LOOK_AHEAD = 200;

/** The sheet with its changed rows rebuilt, and the rest of its XML as it was. Its rows have moved already. */
export function patchSheet(
  xml: string,
  book: Book,
  changes: SheetChanges,
  repairs: FormulaRepairs,
): Uint8Array {
  const models = new CellModels(book);
  let seen = 0;
  for (const { cells } of readRows(openSheet(xml))) {
    models.learn(cells);
    if (++seen === LOOK_AHEAD) break;
  }
  const tags = openSheet(xml);
  const { prefix } = tags;
  const output = new ByteList(xml.length);
  const write = (text: string) => output.append(encodeXml(text));

  const rowXml = (row: number, old: Row | undefined): string => {
    const cells = new Map<number, string>();
    for (const cell of old?.cells ?? []) {
      const element = repairs.repair(cell) ?? xml.slice(cell.start, cell.end);
      const address = cellName(row, cell.column);
      const isInPlace = element.startsWith(`<${prefix}c r="${address}"`);
      cells.set(cell.column, isInPlace ? element : withAttribute(element, "r", address));
    }
    const owners = new Map(old?.cells.map((cell) => [cell.column, cell]));
    for (const [column, change] of changes.cells.get(row) ?? []) {
      const neighbour = owners.get(changes.newColumns.get(column) ?? -1);
      const own = neighbour ? { ...neighbour, column } : owners.get(column);
      if (neighbour && own) models.learn([own]);
      cells.set(column, cellXml(row, column, models.content(change, column, own), prefix));
    }
    const tag = old ? xml.slice(old.start, old.tagEnd).replace(/\/>$/, ">") : `<${prefix}row>`;
    const inOrder = [...cells].sort(([a], [b]) => a - b).map(([, element]) => element);
    return `${withAttribute(withAttribute(tag, "spans", null), "r", String(row + 1))}${inOrder.join("")}</${prefix}row>`;
  };

  const changedRows = [...changes.cells.keys()];
  let done = 0;
  const addRowsAbove = (row: number) => {
    while (changedRows[done] < row) write(rowXml(changedRows[done++], undefined));
  };
  write(withDimension(xml, changes, tags.end));
  let copied = tags.end;
  const copyTo = (end: number) => {
    write(xml.slice(copied, end));
    copied = end;
  };
  for (const old of readRows(tags)) {
    const { row } = old;
    const isRepaired = old.cells.some((cell) => repairs.repair(cell) !== undefined);
    if (changedRows[done] <= row || isRepaired) {
      copyTo(old.start);
      addRowsAbove(row);
      if (changedRows[done] === row) done++;
      write(rowXml(row, old));
      copied = old.end;
    }
    models.learn(old.cells);
  }
  copyTo(tags.start);
  addRowsAbove(Number.POSITIVE_INFINITY);
  copyTo(xml.length);
  return output.finish();
}

/** The XML up to `end`, with the sheet's stated extent grown to hold the changes. Some readers stop at it. */
function withDimension(xml: string, { cells }: SheetChanges, end: number): string {
  const tags = new Tags(xml);
  const stated = tags.find("dimension", "sheetData") ? (tags.attribute("ref") ?? "") : "";
  if (!AREA.test(stated)) return xml.slice(0, end);
  let { top, left, bottom, right } = areaOf(stated);
  for (const [row, columns] of cells) {
    bottom = Math.max(bottom, row);
    for (const column of columns.keys()) right = Math.max(right, column);
  }
  const reference = `${cellName(top, left)}:${cellName(bottom, right)}`;
  const whole = replaceTag(tags, (tag) => withAttribute(tag, "ref", reference));
  return whole.slice(0, end + whole.length - xml.length);
}
