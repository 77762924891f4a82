// The edits that accepting findings adds.

import type { Finding } from "../../check/finding.ts";
import { meterOf } from "../../data/kinds/meter.ts";
import { positionOf } from "../../data/positions.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { overlaps } from "../../data/spans.ts";
import type { Edit } from "../../edits/registry.ts";
import { seriesAmong } from "../../edits/several.ts";

/** A series as it shows, with its findings in row order. */
export interface Reviewed {
  readonly series: Series;
  readonly open: readonly Finding[];
  readonly dismissed: readonly Finding[];
}

export const FAULT_NAMES = { spike: "Spike", flat: "Stuck", jump: "Jump", gap: "Gap" };
export const USUAL_SENSITIVITY = 0.5;

/** A mend invents no noise, so it is what its preview showed. */
const FILL = { type: "fill", mode: "likely" } as const;
const reason = "Found by Check";

/** What mends one finding; nothing, in a series without any value to go by. */
export function mendOf(series: Series, finding: Finding): Edit[] {
  const { kind, first, last, why, size = 0, absent } = finding;
  const own = {
    column: series.name,
    from: positionOf(series, first),
    to: positionOf(series, last),
    reason: `${FAULT_NAMES[kind]}: ${why}`,
  };
  if (isEmpty(series)) return [];
  if (kind === "gap") return [...(absent ? [{ type: "insert" } as const] : []), { ...FILL, ...own }];
  // The values were there, so nothing made them drop out.
  if (kind !== "jump")
    return [
      { type: "remove", ...own },
      { ...FILL, ...own, dropout: false },
    ];
  const by = new Precision(series.decimals, Math.abs(size)).round(-size);
  const to = positionOf(series, lastDisplaced(series, finding));
  return [{ type: "offset", ...own, to, by, reach: 0 }];
}

/** A jump that does not come back displaces every later row, or a meter's until it is reset. */
export function lastDisplaced({ values, kind, decimals }: Series, { first, last }: Finding): number {
  if (last > first) return last;
  const reset = kind === "cumulative" ? meterOf(values, decimals).starts.indexOf(1, first + 1) : -1;
  return (reset < 0 ? values.length : reset) - 1;
}

/** A jump may be a real change, and its size is this file's alone, so no rule mends one. */
export function isMendedByRule({ kind }: Finding): boolean {
  return kind !== "jump";
}

/** Rules that mend the open findings, spare the dismissed ones, and find the faults of another file for themselves. */
export function rulesFor(columns: readonly Reviewed[], sensitivity: number): Edit[] {
  const inserts = columns.some(({ open }) => open.some(({ absent }) => absent));
  const measures = new Set(
    seriesAmong(
      { columns: "all" },
      columns.map(({ series }) => series),
    ),
  );
  const wanted = columns.filter(
    ({ series, open }) => measures.has(series) || (open.some(isMendedByRule) && !isEmpty(series)),
  );
  /** One rule for the columns with nothing to spare, and for each other one its own. */
  const rules = (
    rule: Edit,
    spares: (finding: Finding) => boolean,
    sparing: (column: Reviewed, spared: Finding[]) => object[],
  ): Edit[] => {
    const plain = wanted.filter(({ dismissed }) => !dismissed.some(spares)).map(({ series }) => series);
    const isAll = plain.length === measures.size && plain.every((series) => measures.has(series));
    const shared = plain.length > 0 ? [{ columns: isAll ? "all" : plain.map(({ name }) => name) }] : [];
    const own = wanted.flatMap((column) => {
      const spared = column.dismissed.filter(spares);
      const fields = spared.length > 0 ? sparing(column, spared) : [];
      return fields.map((one) => ({ column: column.series.name, ...one }));
    });
    return [...shared, ...own].map((fields) => ({ ...rule, ...fields, reason }) as Edit);
  };
  return [
    ...rules(
      { type: "remove", find: ["spike", "flat"], ...(sensitivity !== USUAL_SENSITIVITY && { sensitivity }) },
      ({ kind }) => kind === "spike" || kind === "flat",
      ({ series }, spared) => [{ except: spared.map(({ first }) => positionOf(series, first)) }],
    ),
    ...(inserts ? [{ type: "insert", reason } as const] : []),
    ...rules(FILL, ({ kind, absent }) => kind === "gap" && (inserts || !absent), fillsAround),
  ];
}

/** Gaps that are longer than all the others are spared by their length, which suits any file; others by their dates. */
function fillsAround({ series, open }: Reviewed, spared: readonly Finding[]): object[] {
  const mended = open.filter(isMendedByRule);
  const shortest = spared.reduce((least, gap) => Math.min(least, blanksOf(gap)), Infinity);
  const touches = ({ first, last }: Finding): boolean =>
    spared.some((gap) => overlaps(gap, { first: first - 1, last: last + 1 }));
  if (shortest > Math.max(1, longestRun(mended)) && !mended.some(touches)) return [{ longest: shortest - 1 }];
  const end = series.values.length - 1;
  const starts = [0, ...spared.map(({ last, absent }) => (absent ? last : last + 1))];
  const ends = [...spared.map(({ first, absent }) => (absent ? first : first - 1)), end];
  return starts.flatMap((first, index) => {
    const last = ends[index];
    const isLast = index === spared.length;
    if (first > last || !(isLast || mended.some((one) => overlaps(one, { first, last })))) return [];
    return {
      ...(index > 0 && { from: positionOf(series, first) }),
      ...(!isLast && { to: positionOf(series, last) }),
    };
  });
}

function blanksOf({ first, last, absent }: Finding): number {
  return absent ?? last - first + 1;
}

/** Findings that touch leave one gap between them. */
function longestRun(findings: readonly Finding[]): number {
  let [longest, run, end] = [0, 0, -Infinity];
  for (const finding of findings) {
    run = (finding.first <= end + 1 ? run : 0) + blanksOf(finding);
    [longest, end] = [Math.max(longest, run), Math.max(end, finding.last)];
  }
  return longest;
}

function isEmpty({ values }: Series): boolean {
  return values.every(Number.isNaN);
}
