import type { When } from "../data/calendars/when.ts";
import { meterOf } from "../data/kinds/meter.ts";
import type { Subset } from "../data/spans.ts";

/** What an edit comes to on the rows of one series. A bulk edit has many parts. */
export interface Part extends Subset {
  /** The type of edit that it is, or that it would be on its own. */
  readonly type: string;
  /** Its edit's index in the list. */
  readonly edit: number;
  /** How the solver treats it, if it is a constraint. */
  readonly role?: Constraint["role"];
  /** Its place in its edit's list of values. */
  readonly nth?: number;
  /** Set if it only holds what an earlier step did. */
  readonly kept?: boolean;
  /** Set if no edit asked for it, so that no message names it. */
  readonly implied?: boolean;
  /** Set on a sum of a meter's consumption, and not of its readings. */
  readonly metered?: boolean;
  /** Whether it also covers rows that are appended later. */
  readonly open?: boolean;
  /** What picks its rows, where those are `only` some of its span. */
  readonly when?: When;
  /** Of a limit that later edits have cut: what else its rows must match, or must not. */
  readonly narrowed?: readonly { readonly when: When; readonly matches: boolean }[];
}

/** A constraint under which its rows may be sampled anew. */
export interface Redrawing {
  /** How much of their own detail goes, up to 1. */
  readonly redraw?: number;
  /** Picks another sample. */
  readonly take?: number;
}

/** A row must take a value. */
export interface Point extends Part, Redrawing {
  readonly role: "point";
  readonly value: number;
  readonly confidence: number;
  /** The rows either side that may follow. Null leaves it to the data. */
  readonly reach: number | null;
}

/** A span's rows must add up. */
export interface Sum extends Part, Redrawing {
  readonly role: "sum";
  /** The sum or the `mean` itself or, if `relative`, its change in per cent. */
  readonly value: number;
  readonly mean: boolean;
  readonly relative: boolean;
  /** Whether it is spread plain pro rata, with no easing. */
  readonly even?: boolean;
  /** Whether it eases in over a few rows only, so that the rest keep their order by size. */
  readonly brief?: boolean;
  /** How many series each of its rows adds up, if it is on a group. */
  readonly addends?: number;
  /** The value that messages give, where that is another. */
  readonly stated?: number;
  readonly confidence: number;
}

/** The largest of a span's rows must take a value. */
export interface Peak extends Part {
  readonly role: "peak";
  readonly value: number;
  readonly confidence: number;
}

/** The slow part of a span follows a curve. */
export interface Level extends Part, Redrawing {
  readonly role: "level";
  /** The level wanted at each row of the span. */
  readonly curve: readonly number[];
  readonly confidence: number;
}

/** Each value is multiplied by `factor`, and gains `offset` and a ramp from 0 to `ramp`. */
export interface Shift extends Part {
  readonly role: "shift";
  readonly factor: number;
  /** What the factor itself has been multiplied by at the span's end, if it compounds. */
  readonly growth?: number;
  readonly offset: number;
  readonly ramp: number;
  readonly reach: number | null;
}

export interface Bounds extends Part {
  readonly role: "bounds";
  readonly min: number | null;
  readonly max: number | null;
}

export interface Lock extends Part {
  readonly role: "lock";
}

/** All that the solver understands. Kinds of edit are written in these terms. */
export type Constraint = Point | Sum | Peak | Level | Shift | Bounds | Lock;

/** What a sum asks for, given what its rows come to now. */
export function askedFrom({ value, relative }: Sum, reference: number): number {
  if (!relative) return value;
  // Fifteen digits drop the binary dust of the product.
  return value === 0 ? reference : Number((reference * (1 + value / 100)).toPrecision(15));
}

/** The values that a part speaks of. */
export function measured({ metered }: Part, values: Float64Array, decimals: number): Float64Array {
  return metered ? meterOf(values, decimals).increments : values;
}

export function withRole<Role extends Constraint["role"]>(
  parts: readonly Part[],
  ...roles: Role[]
): (Constraint & { role: Role })[] {
  return parts.filter((part): part is Constraint & { role: Role } => roles.includes(part.role as Role));
}

/** Those of some parts that have their rows sampled anew. One that is only held has had that done. */
export function redrawing(parts: readonly Part[]): (Point | Sum | Level)[] {
  return withRole(parts, "point", "sum", "level").filter(({ redraw, kept }) => redraw && !kept);
}

/** One order for any shuffle of the list: the most confident first, then by place. */
export function inCanonicalOrder<Sorted extends Part & { confidence?: number }>(
  parts: readonly Sorted[],
): Sorted[] {
  const text = ({ type, edit, only, ...rest }: Part): string => JSON.stringify([type, rest]);
  return parts.toSorted(
    (a, b) =>
      (b.confidence ?? 1) - (a.confidence ?? 1) ||
      a.first - b.first ||
      b.last - a.last ||
      Number(text(a) > text(b)) - Number(text(a) < text(b)),
  );
}
