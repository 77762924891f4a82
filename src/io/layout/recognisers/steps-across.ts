import { monthNamed } from "../../../data/calendar.ts";
import { counted, listed, quoted } from "../../../phrases.ts";
import { columnAt } from "../../text/column.ts";
import { namesPeriod } from "../../time/period-label.ts";
import { findRun, isTime, type Run } from "../numbered-headings.ts";
import type { Grid, Recogniser } from "../recogniser.ts";
import { namesCounter, namesGrouping, namesTime } from "../vocabulary.ts";
import { linesAcross } from "./periods-across.ts";

/** Runs shorter than this are as often a few probes or the answers to a few questions. */
const SEVERAL = 8;
const MANY = 24;

/** A line for each series, under headings that count time without dating it: d_1, d_2. */
export const stepsAcross: Recogniser = {
  since: 2,
  recognise(grid) {
    const { records, head, options, warnings, headerLine } = grid;
    const run = options.time ? null : findRun(grid);
    if (!run) return null;
    const names = head.names ?? [];
    const beside = [...names.keys()].filter((field) => !run.fields.includes(field));
    const labels = beside.filter((field) => head.kinds[field] === "text" || namesGrouping(names[field]));
    const isTimed = beside.some((field) => givesTime(field, grid));
    if (!isTime(run, guess(run, grid.body.length, labels.length > 0, isTimed), grid)) return null;

    const fields = Uint32Array.from(run.fields);
    const steps = { ...columnAt(records, { record: head.headerRecord, fields }, "Step"), isShared: true };
    const order = Uint32Array.from(fields.keys()).sort((a, b) => run.numbers[a] - run.numbers[b]);
    const [first, last] = [order[0], order[order.length - 1]].map((row) => quoted(steps.text(row)));
    const others = beside.filter((field) => head.kinds[field] === "number" && !labels.includes(field));
    const leftOut = others.length > 0 ? `, leaving out ${listed(others.map((field) => names[field]))}` : "";
    warnings.push(
      `The columns ${first} to ${last} were read as evenly spaced times, and each line as a series${leftOut}. To keep them apart, set the headings to "series".`,
    );
    if (run.absent > 0)
      warnings.push(`The headings skip ${counted(run.absent, "number")}, and no rows stand for those.`);
    const tellsApart = (field: number) =>
      new Set(Array.from(grid.body, (record) => records.text(record, field))).size === grid.body.length;
    const id = labels.find(tellsApart);
    const lines = linesAcross(grid, fields, id === undefined ? labels : [id]);
    return { columns: [steps, ...lines], header: headerLine, times: null, order };
  },
};

/** Whether a column may say when each line is. */
function givesTime(field: number, { records, head, body }: Grid): boolean {
  const [name, kind] = [head.names?.[field] ?? "", head.kinds[field]];
  if (kind === "date" || kind === "clock" || namesTime(name)) return true;
  if (kind === "text") return [monthNamed, namesPeriod].some((names) => names(records.text(body[0], field)));
  return name !== "" && namesCounter(name) && !namesGrouping(name);
}

/** Undefined where both readings remain. */
function guess(
  { counts, fields }: Run,
  lines: number,
  isLabelled: boolean,
  isTimed: boolean,
): boolean | undefined {
  const { length } = fields;
  const isWide = length >= SEVERAL && length > lines;
  if (counts === "series") return false;
  // Beside labels, a date may be a product's launch rather than the line's time.
  if (isTimed) return counts === "time" && isLabelled && isWide ? undefined : false;
  if (counts === "time") return isLabelled || isWide || undefined;
  if (!isLabelled) return counts === "perhaps time" && isWide ? undefined : false;
  if (counts === "unknown") return isWide ? undefined : false;
  return isWide || length >= MANY || (length < SEVERAL ? false : undefined);
}
