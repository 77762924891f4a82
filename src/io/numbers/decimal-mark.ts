import { AmbiguityError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import type { ReadOptions } from "../table.ts";
import type { Column } from "../text/column.ts";
import type { Separator } from "../text/records.ts";
import { type DecimalMark, markNamed, otherMark, readDigits, readsBothWays, splitNumber } from "./number.ts";

/** What a column's cells say about its decimal mark. */
interface MarkEvidence {
  readonly column: Column;
  /** Cells that are numbers under one mark only. */
  readonly votes: Record<DecimalMark, number>;
  /** Cells such as 1,204, and the first of them. */
  open: number;
  example: string;
  /** Cells without any mark, by their number of digits: one or two, three, more. */
  readonly bare: [number, number, number];
}

/** What the rest of the file says about where it was written. */
interface Habits {
  readonly separator: Separator;
  /** Some of the time column's cells. */
  readonly dates: readonly string[];
}

/** Each column's decimal mark: from its own cells, else the option, the other columns or the file's habits. */
export function findDecimalMarks(
  columns: readonly Column[],
  habits: Habits,
  options: ReadOptions,
  warnings: string[],
): { marks: DecimalMark[]; usual: DecimalMark } {
  const evidence = columns.map(gatherEvidence);
  const own = evidence.map(({ votes }): DecimalMark | null => {
    if (votes["."] + votes[","] === 0) return null;
    return votes[","] > votes["."] ? "," : ".";
  });
  const shown = new Set(own.filter((mark) => mark !== null));
  const asked = options.decimal && markNamed(options.decimal);
  if (asked && shown.has(otherMark(asked))) {
    const { name } = columns[own.indexOf(otherMark(asked))];
    warnings.push(
      `${quoted(name)} cannot be read with a decimal ${options.decimal}, so it keeps its own mark.`,
    );
  }
  // A single stray cell can turn a whole column of 1.204s.
  const swayed = evidence.find(
    ({ votes, open }) => open > votes["."] + votes[","] && votes["."] + votes[","] > 0,
  );
  if (swayed && shown.size > 1) {
    const mark = own[evidence.indexOf(swayed)] === "," ? "comma" : "point";
    warnings.push(
      `The columns differ in their decimal mark. ${swayed.example} in ${quoted(swayed.column.name)} was read with a decimal ${mark}.`,
    );
  }
  const open = evidence.filter((column, index) => own[index] === null && column.open > 0);
  const agreed = shown.size === 1 ? [...shown][0] : undefined;
  const usual = asked ?? agreed ?? settle(open, habits, shown.size > 1, warnings);
  return { marks: own.map((mark) => mark ?? usual), usual };
}

function gatherEvidence(column: Column): MarkEvidence {
  const evidence: MarkEvidence = {
    column,
    votes: { ".": 0, ",": 0 },
    open: 0,
    example: "",
    bare: [0, 0, 0],
  };
  const { votes } = evidence;
  column.shapes().each((text, count) => {
    const parts = splitNumber(text);
    if (!parts) return;
    const { digits } = parts;
    if (!/[.,]/.test(digits)) evidence.bare[Math.min(2, Math.max(0, digits.length - 2))] += count;
    else if (!readsBothWays(digits)) {
      if (readDigits(digits, ".")) votes["."] += count;
      else if (readDigits(digits, ",")) votes[","] += count;
    } else if (parts.exponent !== "") votes[digits.includes(".") ? "." : ","] += count;
    else {
      evidence.example ||= digits;
      evidence.open += count;
    }
  });
  return evidence;
}

/** 992 beside 1.071 is a count, unless 1204 shows that thousands go unmarked. 100 beside 99.875 is not. */
function crossesAThousand({ column, bare, open }: MarkEvidence): boolean {
  if (bare[1] <= 0.02 * open || bare[2] > 0) return false;
  let logRatio = 0;
  for (let row = 0; row < column.rows; row++) {
    const digits = splitNumber(column.text(row))?.digits ?? "";
    if (/^\d{3}$/.test(digits)) logRatio += Math.log10(Math.max(1, +digits)) / bare[1];
    else if (readsBothWays(digits)) logRatio -= Math.log10(+digits.replace(",", ".")) / open;
  }
  return logRatio > 1.5;
}

function settle(
  open: readonly MarkEvidence[],
  habits: Habits,
  columnsDisagree: boolean,
  warnings: string[],
): DecimalMark {
  const { separator, dates } = habits;
  if (open.length === 0) return separator === ";" ? "," : ".";
  const { column, example } = open[0];
  const written: DecimalMark = example.includes(".") ? "." : ",";
  const [asDecimal, asThousands] = [String(Number(example.replace(",", "."))), example.replace(written, "")];
  const alike = open.filter((other) => other.example.includes(written));
  const crossesThousand = alike.some(crossesAThousand);
  const continental = separator === ";" || dates.some((date) => /^\d\d?\.\d\d?\.\d\d/.test(date));
  const english = separator === "," || dates.some((date) => /\b(?:May|Oct|Dec)/.test(date));

  if (!columnsDisagree) {
    if (crossesThousand && (written === "," || separator !== ",")) return otherMark(written);
    if (separator === "," && written === "." && !crossesThousand) return ".";
    if (!continental && !crossesThousand && (written === "." || english)) {
      warnings.push(
        `${example} in ${quoted(column.name)} was read as ${written === "." ? asDecimal : asThousands}. If the file uses a decimal comma, set the decimal mark.`,
      );
      return ".";
    }
  }
  throw new AmbiguityError(
    `${quoted(example)} in ${quoted(column.name)} could be ${asDecimal} or ${asThousands}, and nothing in the file says which.`,
    "decimal",
    [
      { value: "point", label: `${written === "." ? asDecimal : asThousands} (decimal point)` },
      { value: "comma", label: `${written === "," ? asDecimal : asThousands} (decimal comma)` },
    ],
  );
}
