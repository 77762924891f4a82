import type { Dataset } from "../../data/dataset.ts";
import { withCalendar } from "../../evaluate/calendar.ts";
import { meanCycle } from "../../generate/regrid/mean-cycle.ts";
import { readTable } from "../../io/read.ts";
import { checkBytes } from "../../io/text/size-limits.ts";

/** A cycle of weights, the column that it is the mean of, and the others that its file has. */
export interface Shape {
  readonly like: number[];
  readonly column: string;
  readonly columns: readonly string[];
}

export async function borrowShape(
  dataset: Dataset,
  step: string,
  file: Blob,
  column: string,
): Promise<Shape> {
  checkBytes(file.size);
  const table = readTable(new Uint8Array(await file.arrayBuffer()));
  // Its hours must be those of the borrower's clock.
  const zone = dataset.series[0].time?.calendar?.zone;
  const { series } = await withCalendar(table, zone ? { zone } : undefined);
  const lender = series.find(({ name }) => name === column) ?? series[0];
  return {
    like: await meanCycle(lender, step, dataset),
    column: lender.name,
    columns: series.map(({ name }) => name),
  };
}
