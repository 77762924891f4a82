// A value and a code for its quality in one cell, as in "+0078,1" or "12.5|G".

import { AmbiguityError } from "../../errors.ts";
import { Tally } from "../../math/tally.ts";
import { quoted } from "../../phrases.ts";
import { isCurrent } from "../edition.ts";
import type { ReadOptions } from "../table.ts";
import { type Column, cutAt, sampleTexts } from "../text/column.ts";
import type { Separator } from "../text/records.ts";
import { isMissingMarker } from "./missing.ts";

const CODED = /^([-+]?\d+(?:\.\d+)?)([,;|])([\dA-Za-z]{1,3})$/;
/** Decimals that end alike this often are no decimals, unless they are whole or halves. */
const USUAL_CODE_SHARE = 0.8;
const LEAST_CELLS = 12;

interface Suspect {
  readonly mark: string;
  readonly example: string;
  /** Whether the cells cannot well be numbers with a decimal comma. */
  readonly proven: boolean;
  /** Whether they end too alike to be decimals, on their own. */
  readonly doubtful?: boolean;
}

/** The columns, with those that have codes cut down to their values. Asks where they could be decimals. */
export function withoutQualityCodes(
  columns: readonly Column[],
  separator: Separator,
  options: ReadOptions,
  warnings: string[],
): readonly Column[] {
  if (!isCurrent(options)) return columns;
  const suspects = columns.map((column) => suspectIn(column, separator));
  const proven = suspects.some((one) => one?.proven && one.mark === ",");
  return columns.map((column, index) => {
    const suspect = suspects[index];
    if (!suspect || (options.decimal === "comma" && suspect.mark === ",")) return column;
    if (!suspect.proven && !proven && !suspect.doubtful) return column;
    const { mark, example } = suspect;
    const [value, code] = example.split(mark);
    if (!suspect.proven && !proven && !options.decimal) {
      throw new AmbiguityError(
        `${quoted(example)} in ${quoted(column.name)} could be ${value}.${code}, or ${value} with the quality code ${code}, as nearly all its cells end alike.`,
        "decimal",
        [
          { value: "comma", label: `${value}.${code} (decimal comma)` },
          { value: "point", label: `${value}, with a code` },
        ],
      );
    }
    warnings.push(
      `${quoted(column.name)}: ${quoted(example)} was read as ${Number(value)} with the quality code ${code}. Edits keep the codes.`,
    );
    return cutAt(column, mark);
  });
}

function suspectIn(column: Column, separator: Separator): Suspect | null {
  const sample = sampleTexts(column).filter((text) => !isMissingMarker(text));
  const cells = sample.flatMap((text) => {
    const [, value, mark, code] = CODED.exec(text) ?? [];
    return value ? [{ text, value, mark, code }] : [];
  });
  if (cells.length === 0 || cells.length < 0.9 * sample.length) return null;
  const { mark, text: example } = cells[0];
  if (cells.some((cell) => cell.mark !== mark)) return null;
  // Neither a letter nor a second mark can be part of a decimal, unless the first groups thousands.
  const isOdd = ({ value, code }: (typeof cells)[number]): boolean =>
    /^[A-Za-z]/.test(code) || /\.(?!\d{3}$)/.test(value);
  if (mark !== "," || cells.some(isOdd)) return { mark, example, proven: true };
  if (separator !== "," || cells.some(({ code }) => code.length > 1)) return null;
  const codes = new Tally<string>();
  for (const { code } of cells) codes.add(code);
  const usual = codes.commonest() ?? "";

  const padded = cells.some(({ value }) => /^[-+]?0\d\d/.test(value));
  const varies = new Set(cells.map(({ value }) => value)).size >= LEAST_CELLS / 2;
  const doubtful =
    codes.count(usual) >= USUAL_CODE_SHARE * cells.length &&
    cells.length >= LEAST_CELLS &&
    varies &&
    !"05".includes(usual);
  return { mark, example, proven: padded, doubtful };
}
