import { AmbiguityError } from "../../errors.ts";
import { groupBy } from "../../math/vector.ts";
import { quoted } from "../../phrases.ts";
import type { Grid } from "./recogniser.ts";
import { namesGrouping, wordsOf } from "./vocabulary.ts";

/** Headings that differ only in a number, such as d_1 to d_90, in any order. */
export interface Run {
  readonly fields: readonly number[];
  readonly numbers: readonly number[];
  /** The least of them, and how many are skipped after it. */
  readonly from: number;
  readonly absent: number;
  /** What the headings share, as lower-case words. */
  readonly stem: string;
  /** What that says is counted. A lone letter such as t or F only hints at time. */
  readonly counts: "time" | "series" | "perhaps time" | "unknown";
}

const FEWEST = 4;
const TIME =
  /(?:^| )(?:day|week|wk|kw|month|mth|year|yr|quarter|qtr|period|per|hour|hr|hh|qh|he|sp|slot|interval|int|step|time|timestep|horizon|tag|woche|monat|jahr|periode|stunde|viertelstunde|jour|semaine|mois|heure|dia|semana|mes|hora|periodo|giorno|mese|ora|dag|maand|uur)(?: |$)/;
const SERIES =
  /(?:^| )(?:ch|chan|probe|zone|room|unit|turbine|machine|node|feature|var|col|column|customer|client|house|household|building|line|cell|run|member|scenario|sample|lag|mt|kanal|capteur)(?: |$)/;

/** The run among the headings of columns that may hold numbers; null if it is short, sparse, or not alone. */
export function findRun({ head: { names, kinds } }: Grid): Run | null {
  const numbered = (names ?? []).flatMap((name, field) => {
    const [, before, digits, after] = /^(\D*)(\d{1,5})(\D*)$/.exec(name) ?? [];
    return digits && kinds[field] !== "text"
      ? [{ field, number: +digits, stem: wordsOf(`${before} ${after}`) }]
      : [];
  });
  const fewest = Math.max(FEWEST, kinds.filter((kind) => kind === "number").length / 2);
  const long = [...groupBy(numbered, ({ stem }) => stem)].filter(([, { length }]) => length >= fewest);
  if (long.length !== 1) return null;
  const [[stem, headings]] = long;
  const numbers = headings.map(({ number }) => number);
  const from = Math.min(...numbers);
  const absent = Math.max(...numbers) + 1 - from - numbers.length;
  if (new Set(numbers).size < numbers.length || absent > numbers.length / 4) return null;
  return { fields: headings.map(({ field }) => field), numbers, from, absent, stem, counts: countedBy(stem) };
}

function countedBy(stem: string): Run["counts"] {
  if (TIME.test(stem)) return "time";
  if (SERIES.test(stem) || namesGrouping(stem)) return "series";
  return /^[dfhmptwy]$/.test(stem) ? "perhaps time" : "unknown";
}

/** Whether a run is time: as the options say, or else as `guess` does. Asks where neither knows. */
export function isTime({ fields }: Run, guess: boolean | undefined, { head, options }: Grid): boolean {
  if (options.headings) return options.headings === "time";
  if (guess !== undefined) return guess;
  const [first, last] = [fields[0], fields[fields.length - 1]].map((field) =>
    quoted(head.names?.[field] ?? ""),
  );
  throw new AmbiguityError(
    `The columns ${first} to ${last} could be times that follow one another, or separate series.`,
    "headings",
    [
      { value: "time", label: "Time runs across the columns" },
      { value: "series", label: "Each column is a series" },
    ],
  );
}
