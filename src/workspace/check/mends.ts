// The edits that accepting findings adds.

import type { Finding } from "../../check/finding.ts";
import { meterOf } from "../../data/kinds/meter.ts";
import { positionOf } from "../../data/positions.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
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
  const rules = (rule: Edit, spares: (finding: Finding) => boolean): Edit[] => {
    const plain = wanted.filter(({ dismissed }) => !dismissed.some(spares)).map(({ series }) => series);
    const isAll = plain.length === measures.size && plain.every((series) => measures.has(series));
    const shared = plain.length > 0 ? [{ columns: isAll ? "all" : plain.map(({ name }) => name) }] : [];
    const own = wanted.flatMap(({ series, dismissed }) => {
      const except = dismissed.filter(spares).map(({ first }) => positionOf(series, first));
      return except.length > 0 ? { column: series.name, except } : [];
    });
    return [...shared, ...own].map((fields) => ({ ...rule, ...fields, reason }) as Edit);
  };
  return [
    ...rules(
      { type: "remove", find: ["spike", "flat"], ...(sensitivity !== USUAL_SENSITIVITY && { sensitivity }) },
      ({ kind }) => kind === "spike" || kind === "flat",
    ),
    ...(inserts ? [{ type: "insert", reason } as const] : []),
    ...rules(FILL, ({ kind, absent }) => kind === "gap" && (inserts || !absent)),
  ];
}

function isEmpty({ values }: Series): boolean {
  return values.every(Number.isNaN);
}
