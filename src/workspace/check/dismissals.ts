import type { Finding } from "../../check/finding.ts";
import type { Series } from "../../data/series.ts";
import { overlaps, type Span } from "../../data/spans.ts";

/** A finding that is no fault. Its span is in time, where there is any, since rows move when others are inserted. */
export interface Dismissal extends Span {
  readonly column: string;
  readonly kind: Finding["kind"];
}

export function dismissalOf({ name, time }: Series, { kind, first, last, absent }: Finding): Dismissal {
  const [start, end] = [first, last].map((row) => time?.instants[row] ?? row);
  // Absent rows lie between the two that the finding names.
  const inset = absent ? (end - start) / (absent + 1) / 2 : 0;
  return { column: name, kind, first: start + inset, last: end - inset };
}

/** A finding stays dismissed though another check draws its edges a little differently. */
export function isDismissed(series: Series, finding: Finding, dismissals: readonly Dismissal[]): boolean {
  const own = dismissalOf(series, finding);
  return dismissals.some((one) => one.column === own.column && one.kind === own.kind && overlaps(one, own));
}
