import { execFileSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Scores } from "./scores.ts";

interface Style {
  readonly separator: string;
  time(iso: string): string;
  number(value: number): string;
}

const ROWS = 1_000_000;
const SERIES = 9;
const STYLES: Record<string, Style> = {
  "ISO times, decimal points": { separator: ",", time: (iso) => iso, number: (value) => value.toFixed(2) },
  "German, with thousands marks": {
    separator: ";",
    time: (iso) => `${iso.slice(8, 10)}.${iso.slice(5, 7)}.${iso.slice(0, 4)} ${iso.slice(11, 16)}`,
    number: (value) =>
      value
        .toFixed(2)
        .replace(".", ",")
        .replace(/\B(?=\d{3},)/, "."),
  },
  "every cell quoted": {
    separator: ",",
    time: (iso) => `"${iso}"`,
    number: (value) => `"${value.toFixed(2)}"`,
  },
};

/** The cost of a million rows by ten columns, in processor time and memory. Each figure has a fresh process. */
export async function benchSize(): Promise<Record<string, Record<string, number>>> {
  const folder = mkdtempSync(join(tmpdir(), "reweave-size-"));
  try {
    return Object.fromEntries(Object.entries(STYLES).map(([name, style]) => [name, measure(folder, style)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measure(folder: string, style: Style): Scores {
  const file = join(folder, "table.csv");
  writeFile(file, style, ROWS / 10);
  const small = probe("reweave", file);
  writeFile(file, style, ROWS);
  const large = probe("reweave", file);
  const peer = probe("papaparse", file, style.separator);
  return {
    "read s": large.read,
    "ours ÷ papaparse": large.read / peer.read,
    "1M ÷ 100k": large.read / small.read,
    "write ÷ read": large.write / large.read,
    "peak MB": large.peak,
  };
}

function probe(...args: string[]): Scores {
  const script = fileURLToPath(new URL("size-probe.ts", import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, ["--import", "tsx", script, ...args], { encoding: "utf8" }),
  );
}

function writeFile(file: string, { separator, time, number }: Style, rows: number): void {
  const descriptor = openSync(file, "w");
  const columns = Array.from({ length: SERIES }, (_, column) => column);
  let text = `${["time", ...columns.map((column) => `sensor ${column + 1}`)].join(separator)}\n`;
  for (let row = 0; row < rows; row++) {
    const iso = new Date(Date.UTC(2020, 0, 1, 0, row)).toISOString().slice(0, 19);
    const cells = columns.map((column) => number(3 ** column * (0.8 + Math.sin(row * (column + 1.37)))));
    text += `${time(iso)}${separator}${cells.join(separator)}\n`;
    if (text.length < 1e6 && row < rows - 1) continue;
    writeSync(descriptor, text);
    text = "";
  }
  closeSync(descriptor);
}
