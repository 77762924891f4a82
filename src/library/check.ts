import { type CheckOptions, findFaults } from "../check/find-faults.ts";
import type { Finding } from "../check/finding.ts";
import { findGiven } from "../data/calendar-columns/given-series.ts";
import type { Table } from "../io/table.ts";

/** The spikes, stuck values, jumps and gaps of a table from `readTable`: column by column, and then in row order. */
export async function checkTable(
  { series }: Table,
  { sensitivity, onProgress }: CheckOptions = {},
): Promise<{ findings: ({ column: string } & Finding)[] }> {
  const given = findGiven(series);
  const findings = [];
  for (const [index, one] of series.entries()) {
    const found = await findFaults(
      { ...one, given: given.get(one)?.by },
      { sensitivity, onProgress: (share) => onProgress?.((index + share) / series.length) },
    );
    for (const finding of found) findings.push({ column: one.name, ...finding });
  }
  return { findings };
}
