import { type Area, areaOf, columnNumber, SHEET } from "./reference.ts";
import { damaged, Tags } from "./xml.ts";

/** Where an element lies in the sheet's XML. */
interface XmlRange {
  readonly start: number;
  readonly end: number;
}

export interface Formula extends XmlRange {
  readonly text: string;
  readonly type: string;
  /** The group of a shared formula. */
  readonly group: string | undefined;
  readonly area: string | undefined;
}

export interface Cell extends XmlRange {
  readonly column: number;
  readonly style: number;
  readonly type: string;
  /** Undefined where the cell stores none. */
  readonly value: string | undefined;
  readonly formula: Formula | undefined;
}

export interface Row extends XmlRange {
  readonly row: number;
  readonly tagEnd: number;
  readonly cells: readonly Cell[];
}

/** A walker that stands on the element that holds a sheet's rows. */
export function openSheet(xml: string): Tags {
  const tags = new Tags(xml);
  if (!tags.find("sheetData")) throw damaged("a sheet has no list of rows");
  return tags;
}

/** The rows under `openSheet`, top first. A row or cell without an address follows the one before. */
export function* readRows(tags: Tags): Generator<Row> {
  let previous = -1;
  for (const { level } = tags; tags.child(level); ) {
    if (tags.name !== "row") throw damaged("something other than a row lies among the rows");
    const { start, end: tagEnd, level: rowLevel } = tags;
    let address = tags.attribute("r");
    const cells: Cell[] = [];
    while (tags.child(rowLevel)) {
      const child: string = tags.name;
      if (child !== "c") continue;
      address ??= tags.attribute("r")?.replace(/^\D+/, "");
      cells.push(readCell(tags, cells.length > 0 ? cells[cells.length - 1].column : -1));
    }
    const row = address === undefined ? previous + 1 : Number(address) - 1;
    if (!Number.isInteger(row) || row <= previous || row >= SHEET.rows) {
      throw damaged("a row is out of order, or off the sheet");
    }
    previous = row;
    yield { row, start, tagEnd, end: tags.end, cells };
  }
}

function readCell(tags: Tags, previous: number): Cell {
  const { start, level } = tags;
  const address = tags.attribute("r");
  const column = address === undefined ? previous + 1 : columnNumber(address);
  if (column <= previous || column >= SHEET.columns)
    throw damaged("a cell is out of order, or off the sheet");
  const style = Number(tags.attribute("s") ?? 0);
  const type = tags.attribute("t") ?? "n";
  let value: string | undefined;
  let formula: Formula | undefined;
  while (tags.child(level)) {
    if (tags.name === "v") value = tags.text();
    else if (tags.name === "is") value = readString(tags);
    else if (tags.name === "f") formula = readFormula(tags);
  }
  return { column, start, end: tags.end, style, type, value, formula };
}

function readFormula(tags: Tags): Formula {
  const { start } = tags;
  const [type = "normal", group, area] = [tags.attribute("t"), tags.attribute("si"), tags.attribute("ref")];
  return { start, type, group, area, text: tags.text(), end: tags.end };
}

/** A plain or rich string, without its phonetic guide. */
export function readString(tags: Tags): string {
  let text = "";
  for (const { level } = tags; tags.child(level); ) {
    if (tags.name === "r") text += readString(tags);
    else if (tags.name === "t") {
      text += tags
        .text()
        .replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number(`0x${code}`)));
    }
  }
  return text;
}

/** They follow the rows, and are needed before them. */
export function mergedAreas(xml: string): Area[] {
  const tail = xml.slice(xml.lastIndexOf("sheetData>") + 1);
  const merges = tail.matchAll(/[<:]mergeCell\s+ref\s*=\s*["']([^"'<]*)/g);
  return Array.from(merges, ([, reference]) => areaOf(reference));
}
