import { counted } from "../../../phrases.ts";
import type { Workbook } from "../../table.ts";
import { type Book, linksPath, openBook, partText, type Sheet } from "../format/book.ts";
import { cellName } from "../format/reference.ts";
import { mergedAreas } from "../format/sheet-rows.ts";
import { encodeXml, replaceTag, Tags, withAttribute } from "../format/xml.ts";
import { unzip, zip } from "../zip.ts";
import { FormulaRepairs, hasFormulas } from "./formulas.ts";
import { patchSheet } from "./patch-sheet.ts";
import type { SheetChanges } from "./sheet-changes.ts";

export interface WrittenWorkbook {
  bytes: Uint8Array<ArrayBuffer>;
  warnings: string[];
  /** Set where the table came from a workbook, and only the values of its sheet could be kept. */
  valuesOnly?: true;
}

/** What may follow a sheet's rows without naming any of them. */
const UNANCHORED =
  /^(?:mergeCells?|sheetCalcPr|sheetProtection|phoneticPr|printOptions|page(?:Margins|Setup)|headerFooter|(?:odd|even|first)(?:Header|Footer)|ignoredErrors?)$/;

/** A formula may reach a sheet without its name: by text, or through a run of sheets. */
const INDIRECT_REFERENCE = /INDIRECT\(|:[^<>!]{1,40}![$A-Z]/;

/** The workbook with one sheet changed; null if rows would have to move that something refers to. */
export function patchWorkbook(workbook: Workbook, changes: SheetChanges): WrittenWorkbook | null {
  const book = openBook(unzip(workbook.bytes));
  const { parts } = book;
  const sheet = book.sheets.find(({ name }) => name === workbook.sheet);
  if (!sheet) return null;
  const xml = partText(parts, sheet.path);
  if (Number.isFinite(changes.firstMoved) && !canMoveRows(book, sheet, xml, changes.firstMoved)) return null;

  const repairs = new FormulaRepairs(xml, changes);
  parts[sheet.path] = patchSheet(xml, book, changes, repairs);
  parts[book.path] = encodeXml(withRecalculation(partText(parts, book.path)));
  const warnings: string[] = [];
  if (repairs.lost.length > 0) {
    dropCalculationChain(book);
    warnings.push(
      `${counted(repairs.lost.length, "formula")} gave way to a value, first in ${repairs.lost[0]}.`,
    );
  }
  if (repairs.total > repairs.lost.length) {
    warnings.push(
      "The sheet's formulas keep their old results until a spreadsheet opens the file and recalculates them.",
    );
  }
  const covered = coveredChange(xml, changes);
  if (covered) warnings.push(`${covered} lies under a merged cell. Unmerge it to see the new value.`);
  return { bytes: zip(parts), warnings };
}

function canMoveRows({ parts, links }: Book, sheet: Sheet, xml: string, firstMoved: number): boolean {
  if (hasFormulas(xml) || mergedAreas(xml).some(({ bottom }) => bottom >= firstMoved)) return false;
  const tail = xml.slice(xml.lastIndexOf("sheetData>"));
  if ([...tail.matchAll(/<(?:\w+:)?(\w+)/g)].some(([, name]) => !UNANCHORED.test(name))) return false;
  // Formulas, names, charts and pivot tables all name the sheet, with its signs escaped in various ways.
  const bare = (text: string) => text.replace(/&#?\w+;|[^\p{L}\d!=]/gu, "").toLowerCase();
  const mentions = (part: string) =>
    INDIRECT_REFERENCE.test(part) ||
    [`${sheet.name}!`, `sheet=${sheet.name}`].some((mention) => bare(part).includes(bare(mention)));
  const strings = links.find(({ type }) => type === "sharedStrings")?.path;
  return Object.keys(parts).every(
    (path) =>
      !/\.xml$/i.test(path) || path === sheet.path || path === strings || !mentions(partText(parts, path)),
  );
}

function coveredChange(xml: string, { within }: SheetChanges): string | undefined {
  for (const area of mergedAreas(xml)) {
    for (const cell of within(area)) if (cell !== cellName(area.top, area.left)) return cell;
  }
  return undefined;
}

function withRecalculation(xml: string): string {
  const tags = new Tags(xml);
  tags.next();
  const { prefix, level } = tags;
  const request = (tag: string) => withAttribute(tag, "fullCalcOnLoad", "1");
  let isPastSheets = false;
  // The schema fixes the order of the elements.
  while (tags.child(level)) {
    if (tags.name === "calcPr") return replaceTag(tags, request);
    if (isPastSheets && !/^(?:functionGroups|externalReferences|definedNames)$/.test(tags.name)) break;
    isPastSheets ||= tags.name === "sheets";
  }
  return replaceTag(tags, (tag) => request(`<${prefix}calcPr/>`) + tag);
}

/** Excel rejects a chain that lists a cell without a formula, and rebuilds one that is absent. */
function dropCalculationChain({ parts, links, path }: Book): void {
  const chain = links.find(({ type }) => type === "calcChain");
  if (!chain) return;
  delete parts[chain.path];
  for (const list of ["[Content_Types].xml", linksPath(path)]) {
    const tags = new Tags(partText(parts, list));
    while (tags.find("Override", "Relationship")) {
      if (!/calcChain/.test(tags.attribute("ContentType") ?? tags.attribute("Type") ?? "")) continue;
      const { xml, start } = tags;
      tags.text();
      parts[list] = encodeXml(xml.slice(0, start) + xml.slice(tags.end));
    }
  }
}
