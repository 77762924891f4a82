import { InputError } from "../../errors.ts";
import { isCurrent } from "../edition.ts";
import { NO_NUMBERS } from "./header.ts";
import type { Grid, Recognised, Recogniser } from "./recogniser.ts";
import { crossTable, numberedCrossTable } from "./recognisers/cross-table.ts";
import { epw } from "./recognisers/epw.ts";
import { nem12 } from "./recognisers/nem12.ts";
import { periodsAcross, subtotalsAcross } from "./recognisers/periods-across.ts";
import { plainColumns } from "./recognisers/plain-columns.ts";
import { stepsAcross } from "./recognisers/steps-across.ts";
import { subtotalRows } from "./recognisers/subtotal-rows.ts";
import { uniqueNames } from "./unique-names.ts";

/** The most particular first. */
const RECOGNISERS: readonly Recogniser[] = [
  nem12,
  epw,
  crossTable,
  numberedCrossTable,
  subtotalsAcross,
  periodsAcross,
  stepsAcross,
  subtotalRows,
  plainColumns,
];

/** The file as the first layout that knows it reads it, with a name of its own for each column. */
export function recognise(grid: Grid): Recognised {
  for (const recogniser of RECOGNISERS) {
    const found = isCurrent(grid.options, recogniser.since) && recogniser.recognise(grid);
    if (!found) continue;
    const names = uniqueNames(found.columns.map(({ heading }, index) => heading || `Column ${index + 1}`));
    // In place, since a layout's times refer to its columns.
    for (const [index, column] of found.columns.entries()) Object.assign(column, { name: names[index] });
    return found;
  }
  throw new InputError(NO_NUMBERS);
}
