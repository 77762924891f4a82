import { cellKindOf } from "../../layout/cell-kind.ts";
import type { Book } from "../format/book.ts";
import { isTemporal } from "../format/formats.ts";
import { serialOf } from "../format/serial.ts";
import type { Cell } from "../format/sheet-rows.ts";
import { formatAt, holdsNumber, spellCell } from "../read/spell-cell.ts";
import { type Content, valueContent } from "./cell-xml.ts";
import type { Change } from "./sheet-changes.ts";

/** Decides what a changed cell stores, after its own example or else that of the cells above it. */
export class CellModels {
  /** By column, the latest cell that holds anything, the latest real number, and the latest date. */
  private readonly filled = new Map<number, Cell>();
  private readonly numbers = new Map<number, Cell>();
  private readonly dates = new Map<number, Cell>();
  private percentStyle: number | undefined;

  constructor(private readonly book: Book) {}

  learn(cells: readonly Cell[]): void {
    for (const cell of cells) {
      if (cell.value !== undefined) this.filled.set(cell.column, cell);
      const isStored = cell.value !== undefined && (cell.type === "n" || cell.type === "d");
      if (isStored && isTemporal(formatAt(cell.style, this.book))) this.dates.set(cell.column, cell);
      if (!holdsNumber(cell)) continue;
      this.numbers.set(cell.column, cell);
      if (formatAt(cell.style, this.book).kind === "percent") this.percentStyle = cell.style;
    }
  }

  content({ text, value, isAdded }: Change, column: number, own: Cell | undefined): Content {
    const { book } = this;
    const number = this.numbers.get(column);
    const style = (own ?? this.filled.get(column))?.style ?? 0;
    const asText: Content = {
      type: /^#(?:N\/A|DIV\/0!|NUM!|VALUE!)$/.test(text) ? "error" : "text",
      stored: text,
      style,
    };
    const isPlain = /^-?\d+(?:\.\d+)?(?:e[-+]?\d+)?$/.test(text);
    if (value === undefined || Number.isNaN(value)) {
      const model = this.filled.get(column);
      // Above the first row, the latest cell is a heading, and the date is one that was looked ahead to.
      const date = value === undefined && text !== "" ? this.dates.get(column) : undefined;
      const serial = date ? serialOf(text, book.system) : Number.NaN;
      if (date && !Number.isNaN(serial)) return { type: "number", stored: String(serial), style: date.style };
      // Years, ids and missing codes.
      const isReal = isPlain && (value === undefined ? model && model === number : number || isAdded);
      return isReal
        ? { type: "number", stored: text, style: this.styleFor(false, own, number) ?? 0 }
        : asText;
    }
    const wasText =
      own && !holdsNumber(own) && cellKindOf(spellCell(own, book).replaceAll('"', "")) === "number";
    const isPercent = text.endsWith("%");
    const fitting = this.styleFor(isPercent, own, number);
    if (wasText || fitting === undefined || (!number && !isPlain && !isPercent)) return asText;
    return valueContent(value, isPercent, fitting);
  }

  /** The nearest style under which a number means what its text does. */
  private styleFor(isPercent: boolean, own: Cell | undefined, above: Cell | undefined): number | undefined {
    const kind = isPercent ? "percent" : "number";
    const ownStyle = own && (own.style > 0 || holdsNumber(own)) ? own.style : undefined;
    return [ownStyle, above?.style, this.percentStyle, 0].find(
      (style) => style !== undefined && formatAt(style, this.book).kind === kind,
    );
  }
}
