import type { Span } from "../data/spans.ts";
import type { Component } from "../model/components/decompose.ts";

/** An edit in terms of one series' rows. `edit` is its index in the list, and never affects the result. */
interface Placed extends Span {
  readonly edit: number;
}

export interface Anchor extends Placed {
  readonly type: "anchor";
  readonly value: number;
  readonly confidence: number;
  /** Null leaves it to the data. */
  readonly reach: number | null;
}

export interface Sum extends Placed {
  readonly type: "total" | "average";
  /** The total or average itself or, if `relative`, its change in per cent. */
  readonly value: number;
  readonly relative: boolean;
  readonly confidence: number;
}

export interface Trend extends Placed {
  readonly type: "trend";
  /** The level wanted at each row of the span. */
  readonly curve: readonly number[];
  readonly confidence: number;
}

export interface Adjustment extends Placed {
  readonly type: "scale" | "offset" | "drift";
  readonly by: number;
  readonly reach: number | null;
}

export interface Bounds extends Placed {
  readonly type: "bounds";
  readonly min: number | null;
  readonly max: number | null;
}

export interface Lock extends Placed {
  readonly type: "lock";
}

export interface Fill extends Placed {
  readonly type: "fill";
  readonly likely: boolean;
  readonly replace: boolean;
  /** Set where gaps are to be taken as random, whatever the rows beside them suggest. */
  readonly dropout?: false;
}

export interface Regeneration extends Placed {
  readonly type: "regenerate";
  readonly amount: number;
  /** At least one, if any. */
  readonly keep?: readonly Component[];
}

export interface Extension extends Placed {
  readonly type: "extend";
  readonly likely: boolean;
}

export interface Refinement extends Placed {
  readonly type: "refine";
}

/** A scale or an offset of one component alone. */
export interface ComponentEdit extends Placed {
  readonly type: "component";
  readonly component: Component;
  readonly action: "scale" | "offset";
  readonly by: number;
  readonly reach: number;
}

/** A note that informs the fills near it, and asks for nothing itself. */
export interface Evidence extends Placed {
  readonly type: "evidence";
  readonly text: string;
}

export type Constraint =
  | Anchor
  | Sum
  | Trend
  | Adjustment
  | Bounds
  | Lock
  | Fill
  | Regeneration
  | Extension
  | Refinement
  | ComponentEdit;

export function ofType<Type extends Constraint["type"]>(
  constraints: readonly Constraint[],
  ...types: Type[]
): (Constraint & { type: Type })[] {
  return constraints.filter((one): one is Constraint & { type: Type } => types.includes(one.type as Type));
}

/** Text that is the same for constraints that ask the same, wherever they stand in the list. */
export function fingerprint(constraints: readonly (Constraint | Evidence)[]): string {
  return JSON.stringify(constraints.map((constraint) => ({ ...constraint, edit: 0 })));
}

/** One order for any shuffle of the list: the most confident first, then by place. */
export function inCanonicalOrder(constraints: readonly Constraint[]): Constraint[] {
  const confidence = (one: Constraint): number => ("confidence" in one ? one.confidence : 1);
  return constraints.toSorted(
    (a, b) =>
      confidence(b) - confidence(a) ||
      a.first - b.first ||
      b.last - a.last ||
      Number(fingerprint([a]) > fingerprint([b])) - Number(fingerprint([a]) < fingerprint([b])),
  );
}
