/** Run by size.ts as `size-probe.ts reweave|papaparse FILE [SEPARATOR]`. Prints seconds and megabytes as JSON. */

import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { withValues } from "../src/data/dataset.ts";
import { readTable } from "../src/io/read.ts";
import { write } from "../src/io/write/write.ts";

function timed<Result>(work: () => Result): [seconds: number, result: Result] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1e6, result];
}

const [reader, file, delimiter] = process.argv.slice(2);
const bytes = readFileSync(file);
if (reader === "papaparse") {
  const [read] = timed(() => Papa.parse(new TextDecoder().decode(bytes), { delimiter }));
  console.log(JSON.stringify({ read }));
} else {
  const [read, table] = timed(() => readTable(bytes));
  const peak = process.resourceUsage().maxRSS / 1024;
  const { name, values } = table.series[0];
  const edited = values.slice().fill(1.25, 5000, 5010);
  const [writing] = timed(() => write(table, withValues(table, [{ name, values: edited }])));
  console.log(JSON.stringify({ read, write: writing, peak }));
}
