import { counted, quoted } from "../../../phrases.ts";
import { type Book, linksPath, openBook, partText, type Sheet } from "../format/book.ts";
import { cellName } from "../format/reference.ts";
import { mergedAreas } from "../format/sheet-rows.ts";
import { encodeXml, replaceTag, Tags, withAttribute } from "../format/xml.ts";
import { unzip, zip } from "../zip.ts";
import { FormulaRepairs } from "./formulas.ts";
import { moveCells } from "./move-cells.ts";
import { patchSheet } from "./patch-sheet.ts";
import type { SheetChanges } from "./sheet-changes.ts";
import { StaleResults } from "./stale-results.ts";

/** A workbook with some of its sheets changed. Until `finish`, its formulas have their old results. */
export class PatchedWorkbook {
  readonly book: Book;
  readonly stale: StaleResults;
  readonly warnings: string[] = [];
  /** Why the rows that were moved would leave the workbook wrong, if they would. */
  readonly obstacle: string | undefined;
  private breaksChain = false;

  constructor(bytes: Uint8Array, bySheet: ReadonlyMap<string, SheetChanges>) {
    this.book = openBook(unzip(bytes));
    const changes = new Map<Sheet, SheetChanges>();
    for (const sheet of this.book.sheets) {
      const own = bySheet.get(sheet.name);
      if (!own) continue;
      changes.set(sheet, own);
      const obstacle = own.move ? moveCells(this.book, sheet, own.move) : undefined;
      this.obstacle ??= obstacle;
      this.patch(sheet, own, bySheet.size > 1 ? ` of ${quoted(sheet.name)}` : "");
    }
    this.stale = new StaleResults(this.book, changes);
  }

  /** The file, set to recalculate and without any result that is out of date. */
  finish(): Uint8Array<ArrayBuffer> {
    const { book, stale, warnings } = this;
    stale.remove();
    const times = stale.formulas.filter(({ isTime }) => isTime);
    if (times.length > 0) {
      const first = cellName(times[0].row, times[0].cell.column);
      warnings.push(
        `${counted(times.length, "formula")} gave way to a value so that no time changes, first in ${first}.`,
      );
    }
    if (book.isManual) warnings.push("The workbook was set to manual calculation, and is now automatic.");
    if (this.breaksChain || times.length > 0) dropCalculationChain(book);
    book.parts[book.path] = encodeXml(withRecalculation(partText(book.parts, book.path)));
    return zip(book.parts);
  }

  private patch(sheet: Sheet, changes: SheetChanges, ofSheet: string): void {
    const xml = partText(this.book.parts, sheet.path);
    const repairs = new FormulaRepairs(xml, changes);
    this.book.parts[sheet.path] = patchSheet(xml, this.book, changes, repairs);
    const { lost, unfilled } = repairs;
    if (unfilled.length > 0)
      this.warnings.push(
        `The new rows lack the formula of the row above, first in ${unfilled[0]}${ofSheet}. Fill it down if they should follow it.`,
      );
    if (lost.length > 0)
      this.warnings.push(
        `${counted(lost.length, "formula")} gave way to a value, first in ${lost[0]}${ofSheet}.`,
      );
    if (lost.length > 0 || changes.move?.rows.pushesRows || changes.move?.columns) this.breaksChain = true;
    const covered = coveredChange(xml, changes);
    if (covered)
      this.warnings.push(`${covered}${ofSheet} lies under a merged cell. Unmerge it to see the new value.`);
  }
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
  const request = (tag: string) =>
    withAttribute(tag.replace(/\scalcMode\s*=\s*.manual./, ""), "fullCalcOnLoad", "1");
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
