import { DAY, sinceMidnight } from "../../../data/calendar.ts";
import { isoOffset, wallClock } from "../../../data/series.ts";
import { InputError } from "../../../errors.ts";
import { cellKindOf } from "../../layout/cell-kind.ts";
import { ByteList } from "../../text/byte-list.ts";
import { parseClock } from "../../time/stamp.ts";
import { cellsOf, firstRow } from "../../write/clipboard.ts";
import { SHEET } from "../format/reference.ts";
import { serialAt } from "../format/serial.ts";
import { encodeXml, escapeXml } from "../format/xml.ts";
import { zip } from "../zip.ts";
import { type Content, cellXml, valueContent } from "./cell-xml.ts";
import type { TableCells } from "./table-cells.ts";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const FIRST_CUSTOM_FORMAT = 164;
const DATE = "yyyy\\-mm\\-dd";

/** A workbook of one sheet with the text's rows. Without `realDates`, times stay as they are spelled. */
export function newWorkbook(source: TableCells, sheet: string, realDates: boolean): Uint8Array<ArrayBuffer> {
  const { records } = source;
  const firstRecord = firstRow(records);
  let width = 1;
  for (let record = firstRecord; record < records.count; record++)
    width = Math.max(width, records.width(record));
  for (const [count, what] of [
    [records.count - firstRecord, "rows"],
    [width, "columns"],
  ] as const) {
    if (count > SHEET[what]) {
      throw new InputError(
        `The table has ${count} ${what}, and a sheet holds ${SHEET[what]}. Export it as CSV.`,
      );
    }
  }

  const cells = new Cells(source, realDates);
  const xml = new ByteList(1024);
  // A date in a column of the usual width shows as ####.
  const widths = `<cols><col min="1" max="${width}" width="${Math.max(14, cells.timeWidth)}" customWidth="1"/></cols>`;
  xml.append(encodeXml(`${DECLARATION}<worksheet ${MAIN}>${widths}<sheetData>`));
  for (let record = firstRecord; record < records.count; record++) {
    const row = record - firstRecord;
    const line = cells
      .row(record)
      .map((content, column) => (content.stored ? cellXml(row, column, content) : ""));
    xml.append(encodeXml(`<row r="${row + 1}">${line.join("")}</row>`));
  }
  xml.append(encodeXml("</sheetData></worksheet>"));
  return zip({ ...otherParts(sheet, cells.codes), "xl/worksheets/sheet1.xml": xml.finish() });
}

/** Decides what each cell stores, and gathers the number formats that this takes. */
class Cells {
  /** Style n has the code at n - 1. */
  readonly codes: string[] = [];
  readonly timeWidth: number;
  private readonly clockCode: string = "";
  private readonly zones = new Map<number, string>();

  constructor(
    private readonly source: TableCells,
    private readonly realDates: boolean,
  ) {
    for (const time of new Set(source.table.series.map((series) => series.time))) {
      for (let row = 0; time && row < time.instants.length; row++) {
        const clock = sinceMidnight(wallClock(time, row));
        if (clock % 1000 !== 0) this.clockCode = "hh:mm:ss.000";
        else if (clock !== 0 || time.offsets) this.clockCode ||= "hh:mm:ss";
        if (time.offsets && !this.zones.has(time.offsets[row])) {
          this.zones.set(time.offsets[row], `"${isoOffset(time, row)}"`);
        }
      }
    }
    this.timeWidth = 13 + this.clockCode.length + (this.zones.size > 0 ? 6 : 0);
  }

  row(record: number): Content[] {
    const { source } = this;
    const contents = cellsOf(source.records, record).map((text, field) => this.content(text, record, field));
    const gap = source.table.series[0].time ? -1 : this.firstValueField(record);
    // With no time beside it, an empty row would be passed over.
    if (gap >= 0 && contents.every(({ stored }) => stored === "")) {
      contents[gap] = { type: "error", stored: "#N/A", style: 0 };
    }
    return contents;
  }

  private firstValueField(record: number): number {
    const { place } = this.source.table.layout.columns[0];
    return "field" in place && this.source.value(record, place.field) !== undefined ? place.field : -1;
  }

  private content(text: string, record: number, field: number): Content {
    const value = this.source.value(record, field);
    if (value !== undefined) {
      if (Number.isNaN(value)) return { type: "number", stored: "", style: 0 };
      if (!text.includes("%")) return valueContent(value, false, 0);
      const places = Math.min(12, /[.,](\d+)\D*$/.exec(text)?.[1].length ?? 0);
      return valueContent(value, true, this.style(`${(0).toFixed(places)}%`));
    }
    const time = this.source.time(record, field);
    return (
      (time && this.timeContent(text, time.wall, time.offset)) ?? { type: "text", stored: text, style: 0 }
    );
  }

  private timeContent(text: string, wall: number, offset: number): Content | undefined {
    const number = (serial: number, code: string): Content | undefined =>
      Number.isNaN(serial) ? undefined : { type: "number", stored: String(serial), style: this.style(code) };
    const { columns, spelling } = this.source.table.layout.time;
    if (this.realDates && columns.length === 1 && spelling !== "time elapsed") {
      // A workbook has no offsets, so the format shows them.
      const code = `${DATE} ${this.clockCode}${this.zones.get(offset) ?? ""}`.trim();
      return number(serialAt(wall, 1900), code);
    }
    if (/^(?:0|-?[1-9]\d*)(?:\.\d+)?$/.test(text) && text.length <= 15 && !/\.\d*0$/.test(text))
      return { type: "number", stored: text, style: 0 };
    if (!this.realDates || !Number.isNaN(offset)) return undefined;
    if (parseClock(text)) return number(sinceMidnight(wall) / DAY, this.clockCode || "hh:mm:ss");
    return cellKindOf(text) === "date" ? number(Math.floor(serialAt(wall, 1900)), DATE) : undefined;
  }

  private style(code: string): number {
    return this.codes.indexOf(code) + 1 || this.codes.push(code);
  }
}

function otherParts(sheet: string, codes: readonly string[]): Record<string, Uint8Array> {
  const override = (part: string, type: string) =>
    `<Override PartName="/xl/${part}.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`;
  const links = (targets: Record<string, string>) => {
    const items = Object.entries(targets).map(
      ([type, target], i) => `<Relationship Id="rId${i + 1}" Type="${LINKS}/${type}" Target="${target}"/>`,
    );
    return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${items.join("")}</Relationships>`;
  };
  const list = (name: string, items: readonly string[]) =>
    items.length === 0 ? "" : `<${name} count="${items.length}">${items.join("")}</${name}>`;
  const ids = codes.map((_, i) => FIRST_CUSTOM_FORMAT + i);
  const plain = 'fontId="0" fillId="0" borderId="0"';
  const styles = [
    list(
      "numFmts",
      codes.map((code, i) => `<numFmt numFmtId="${ids[i]}" formatCode="${escapeXml(code)}"/>`),
    ),
    list("fonts", ['<font><sz val="11"/><name val="Calibri"/></font>']),
    list(
      "fills",
      ["none", "gray125"].map((type) => `<fill><patternFill patternType="${type}"/></fill>`),
    ),
    list("borders", ["<border><left/><right/><top/><bottom/><diagonal/></border>"]),
    list("cellStyleXfs", [`<xf numFmtId="0" ${plain}/>`]),
    list(
      "cellXfs",
      [0, ...ids].map((id) => `<xf numFmtId="${id}" ${plain} xfId="0" applyNumberFormat="1"/>`),
    ),
    list("cellStyles", ['<cellStyle name="Normal" xfId="0" builtinId="0"/>']),
  ];
  const types = [
    '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
    '<Default Extension="xml" ContentType="application/xml"/>',
    override("workbook", "sheet.main"),
    override("worksheets/sheet1", "worksheet"),
    override("styles", "styles"),
  ];
  const parts = {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">${types.join("")}</Types>`,
    "_rels/.rels": links({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets><sheet name="${escapeXml(sheet)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": links({ worksheet: "worksheets/sheet1.xml", styles: "styles.xml" }),
    "xl/styles.xml": `<styleSheet ${MAIN}>${styles.join("")}</styleSheet>`,
  };
  return Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, encodeXml(DECLARATION + xml)]));
}
