import { readFileSync } from "node:fs";
import { type Dataset, withValues } from "../../data/dataset.ts";
import { readTable } from "../read.ts";
import type { ReadOptions, Table } from "../table.ts";
import { write, writtenTable } from "../write/write.ts";
import { decodeXml, encodeXml, escapeXml } from "./format/xml.ts";
import { writeWorkbook } from "./write/write.ts";
import { unzip, zip } from "./zip.ts";

export const SHEET_PART = "xl/worksheets/sheet1.xml";
/** The styles of `workbookOf`. */
export const STYLE = { date: 1, stamp: 2, percent: 3, clock: 4, unit: 5 };

export const fixture = (path: string) => readFileSync(new URL(`../../../fixtures/${path}`, import.meta.url));
export const wildFiles = Object.keys(JSON.parse(fixture("wild/expected.json").toString()));
export const readWild = (file: string) =>
  readTable(fixture(`wild/${file}`), file.startsWith("ambiguous") ? { dates: "dmy" } : {});
export const readText = (text: string, options?: ReadOptions) => readTable(encodeXml(text), options);
export const partOf = (bytes: Uint8Array, name = SHEET_PART) => decodeXml(unzip(bytes)[name]);
export const valuesOf = ({ series }: Dataset) => series.map(({ values }) => [...values]);
export const timesOf = ({ series }: Dataset) =>
  Array.from(series[0].time?.instants ?? [], (instant) => new Date(instant).toISOString());

export const writeValues = (table: Table, edited: Parameters<typeof withValues>[1]) =>
  write(table, withValues(table, edited));
export const reopened = (table: Table, dataset: Dataset) =>
  readTable(write(table, dataset), table.layout.options);

/** The table's text with some rows of one series set. */
export function withEdits(
  table: Table,
  series: number,
  edits: Record<number, number>,
  dataset: Dataset = table,
): Uint8Array {
  const { name, values } = dataset.series[series];
  return write(
    table,
    withValues(dataset, [{ name, values: values.map((value, row) => edits[row] ?? value) }]),
  );
}

export const styled = (style: number, value: number) => `<c s="${style}"><v>${value}</v></c>`;
/** Day 0 is 1 January 2024. */
export const day = (offset: number) => styled(STYLE.date, 45292 + offset);

/** Rows without addresses. A string that starts with < is the cell's XML. */
export function rowsXml(rows: readonly (readonly (string | number)[])[]): string {
  const cell = (content: string | number) => {
    if (typeof content === "number") return `<c><v>${content}</v></c>`;
    return content[0] === "<" ? content : `<c t="inlineStr"><is><t>${escapeXml(content)}</t></is></c>`;
  };
  return rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("");
}

/** A workbook whose sheet "Data" has these rows, with `tail` after them and `parts` added or replaced. */
export function workbookOf(rows: string, tail = "", parts: Record<string, string> = {}): Uint8Array {
  const link = (type: string, target: string) =>
    `<Relationship Id="${type}" Type="http://purl.oclc.org/ooxml/officeDocument/relationships/${type}" Target="${target}"/>`;
  const all = {
    "[Content_Types].xml":
      '<Types><Override PartName="/xl/calcChain.xml" ContentType="calcChain+xml"/></Types>',
    "_rels/.rels": `<Relationships>${link("officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": '<workbook><sheets><sheet name="Data" r:id="worksheet"/></sheets></workbook>',
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("worksheet", `/${SHEET_PART}`)}${link("styles", "styles.xml")}${link("sharedStrings", "sharedStrings.xml")}${link("calcChain", "calcChain.xml")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]0.0 &quot;days %&quot;"/></numFmts><cellXfs>${[0, 14, 22, 10, 20, 164].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    "xl/calcChain.xml": "<calcChain/>",
    [SHEET_PART]: `<worksheet><sheetData>${rows}</sheetData>${tail}</worksheet>`,
    ...parts,
  };
  return zip(Object.fromEntries(Object.entries(all).map(([name, xml]) => [name, encodeXml(xml)])));
}

/** The table as it is exported with the first row of one series set, and flagged. */
export function withFlag(table: Table, series: number, value: number): Table {
  const { name, values } = table.series[series];
  const flags = Array.from(values, (_, row) => (row === 0 ? "edited" : ""));
  return writtenTable(
    table,
    withValues(table, [{ name, values: values.with(0, value) }]),
    new Map([[name, flags]]),
  );
}

/** `text`, an export of `table`, as a workbook. */
export const asWorkbook = (table: Table, text: Uint8Array) =>
  writeWorkbook(table, readTable(text, table.layout.options));
