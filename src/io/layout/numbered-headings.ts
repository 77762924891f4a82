import { AmbiguityError } from "../../errors.ts";
import { quoted } from "../../phrases.ts";
import type { Grid } from "./recogniser.ts";
import { namesGrouping, wordsOf } from "./vocabulary.ts";

/** Headings that differ only in a number which counts up by one, such as d_1 to d_90. */
export interface Run {
  readonly fields: readonly number[];
  /** The first heading's number. */
  readonly from: number;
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

/** The longest run among the headings of columns that may hold numbers; null if it is short, or not alone. */
export function findRun({ head: { names, kinds } }: Grid): Run | null {
  const runs: { stem: string; from: number; fields: number[] }[] = [];
  for (const [field, name] of (names ?? []).entries()) {
    const [, before, digits, after] = /^(\D*)(\d{1,5})(\D*)$/.exec(name) ?? [];
    if (!digits || (kinds[field] ?? "missing") === "text") continue;
    const stem = wordsOf(`${before} ${after}`);
    const run = runs.findLast((one) => one.stem === stem);
    if (run && run.from + run.fields.length === +digits) run.fields.push(field);
    else runs.push({ stem, from: +digits, fields: [field] });
  }
  const numeric = kinds.filter((kind) => kind === "number").length;
  const long = runs.filter(({ fields }) => fields.length >= Math.max(FEWEST, numeric / 2));
  return long.length === 1 ? { ...long[0], counts: countedBy(long[0].stem) } : null;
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
