import { selected, type When } from "../data/calendars/when.ts";
import { meterOf } from "../data/kinds/meter.ts";
import { positionOf } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cellsOf } from "../data/spans.ts";
import { bridgeGaps, countPresent, mean } from "../math/vector.ts";
import { DAMPING, nominalLevel, type Option, SPIKE_HEIGHT } from "../model/text/options.ts";
import type { Amount } from "../notes/read-note.ts";
import type { Version } from "./list.ts";
import type { Edit } from "./registry.ts";

/** What a note is about. */
export interface Subject extends Span {
  readonly when?: When;
  readonly series: Series;
  /** Its values with gaps filled and extensions drawn. */
  readonly values: Float64Array;
  /** Whether changes to it go by percentages. */
  readonly proportional: boolean;
  /** The rows around the span, to judge its level by. */
  readonly around: Float64Array;
  readonly version: Version;
}

/** Ordinary edits, and what they come to in a few words. */
export interface Proposal {
  readonly edits: readonly Edit[];
  readonly summary: string;
}

/** A lasting change is complete after this many rows, or at the end of the note's own span. */
const LONGEST_RAMP = 60;

export function placeOf({ series, first, last, when }: Pick<Subject, "series" | "first" | "last" | "when">) {
  return {
    column: series.name,
    from: positionOf(series, first),
    to: positionOf(series, last),
    ...(when && { when }),
  };
}

/** The values that a sum over some rows speaks of: of a meter, its consumption. */
export function summandsOf({ series, values, version, when, ...span }: Subject): Float64Array {
  const isMeter = series.kind === "cumulative" && version > 1;
  return cellsOf(
    isMeter ? meterOf(values, series.decimals).increments : values,
    selected(series.time, span, when),
  );
}

const signed = (percent: number): string =>
  `${percent < 0 ? "-" : "+"}${Math.abs(Number(percent.toFixed(6)))}%`;

/** The edits that honour an amount which the note states. */
export function statedProposal(amount: Amount, subject: Subject): Proposal {
  const place = placeOf(subject);
  const values = cellsOf(subject.values, selected(subject.series.time, subject, subject.when));
  const one = (edit: Edit, summary: string): Proposal => ({ edits: [edit], summary });
  switch (amount.kind) {
    case "closed":
      return one(
        subject.version > 1
          ? { type: "scale", ...place, by: 0 }
          : { type: "bounds", ...place, min: 0, max: 0 },
        "Closed",
      );
    case "percent": {
      const { change, gradual } = amount;
      if (gradual)
        return one(
          { type: "drift", ...place, by: (change / 100) * mean(values) || 0, reach: 0 },
          `Gradually to ${signed(change)}`,
        );
      // The scale gives every row its share, and in version 1 the total makes the rounded sum exact.
      const scale: Edit = {
        type: "scale",
        ...place,
        by: Number((1 + change / 100).toPrecision(12)),
        reach: 0,
      };
      const total: Edit[] =
        subject.version === 1 && countPresent(values) > 1 && change > -100
          ? [{ type: "total", ...place, value: signed(change) }]
          : [];
      return { edits: [scale, ...total], summary: signed(change) };
    }
    case "growth": {
      const { change, per } = amount;
      const by = Number((1 + change / 100).toPrecision(12));
      return one({ type: "scale", ...place, by, per }, `${signed(change)} a ${per}, compounding`);
    }
    case "extra": {
      const { by, each } = amount;
      const words = `${Math.abs(by)} ${by < 0 ? "less" : "more"}`;
      if (each) return one({ type: "offset", ...place, by, reach: 0 }, `${words} in each row`);
      const total = summandsOf(subject).reduce((sum, value) => sum + (value || 0), by);
      return one({ type: "total", ...place, value: Number(total.toPrecision(15)) }, `${words} in all`);
    }
    case "total":
    case "average":
      return one(
        { type: amount.kind, ...place, value: amount.value },
        `${amount.kind === "total" ? "Total" : "Average"} ${amount.value}`,
      );
    case "ceiling":
      return one({ type: "bounds", ...place, max: amount.value }, `At most ${amount.value}`);
    case "floor":
      return one({ type: "bounds", ...place, min: amount.value }, `At least ${amount.value}`);
    case "peak": {
      const highest = values.reduce(
        (best, value, i) => (value > values[best] || Number.isNaN(values[best]) ? i : best),
        0,
      );
      const at = positionOf(subject.series, subject.first + highest);
      const reach = Math.min(highest, values.length - 1 - highest);
      const anchor: Edit = { type: "anchor", column: place.column, at, value: amount.value, reach };
      return {
        edits: [anchor, { type: "bounds", ...place, max: amount.value }],
        summary: `Peak of ${amount.value}`,
      };
    }
  }
}

/** The edits that carry out the policy's choice. If the note's dates are `lasting`, the span runs to the end already. */
export function guessedProposal({ action, size }: Option, subject: Subject, lasting: boolean): Proposal {
  const { series, first, last, proportional } = subject;
  const guess = `${signed(100 * size)}, a guess`;
  const moved = (span: Span, reach: number): Edit => {
    const place = { ...placeOf({ series, ...span, when: subject.when }), reach };
    const by = Number((size * nominalLevel(subject.around)).toPrecision(3));
    return proportional ? { type: "scale", ...place, by: 1 + size } : { type: "offset", ...place, by };
  };
  if (action === "closure" && proportional) return statedProposal({ kind: "closed" }, subject);
  if (action === "damp") {
    const edits = (["season", "detail"] as const).map(
      (component): Edit => ({ type: "scale", ...placeOf(subject), by: DAMPING, component }),
    );
    return { edits, summary: "Swings halved, a guess" };
  }
  if (action === "ramp") {
    const rows = Math.min(LONGEST_RAMP, lasting ? (last - first) >> 3 : last - first);
    return {
      edits: [moved({ first: first + rows, last: series.values.length - 1 }, rows)],
      summary: `From then on ${guess}`,
    };
  }
  if (action !== "spike" || lasting || last - first < 2)
    return { edits: [moved(subject, 0)], summary: guess };
  const middle = (first + last) >> 1;
  const now = bridgeGaps(subject.values)[middle];
  const value = now + SPIKE_HEIGHT * size * (proportional ? now : nominalLevel(subject.around));
  const anchor = {
    at: positionOf(series, middle),
    value: Number(Math.max(proportional ? 0 : -Infinity, value).toPrecision(4)),
  };
  return {
    edits: [{ type: "anchor", column: series.name, ...anchor, reach: middle - first }],
    summary: `A ${size > 0 ? "peak" : "dip"} of about ${guess}`,
  };
}
