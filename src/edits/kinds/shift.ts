import { DAY } from "../../data/calendar.ts";
import { formatSigned, formatValue } from "../../data/format.ts";
import { nearestTurn } from "../../data/kinds/angle.ts";
import { PERIODS, type Period } from "../../data/periods.ts";
import type { Series } from "../../data/series.ts";
import { cellsOf, holds } from "../../data/spans.ts";
import { MONTH, spacingOf } from "../../data/step.ts";
import { InputError } from "../../errors.ts";
import { mean, presentEnd } from "../../math/vector.ts";
import { COMPONENT_NAMES } from "../../model/components/decompose.ts";
import { reachOf } from "../../model/context.ts";
import { elapsedOver, sharesOf } from "../../model/prior/timeline.ts";
import type { Shift } from "../../solve/constraints.ts";
import { measured } from "../../solve/constraints.ts";
import { shiftAt } from "../../solve/spread/shift.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { stated } from "../phrasing.ts";
import { checkReadings, partOn } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { captioned, compared } from "../report.ts";
import type { ComponentShift } from "./shift-component.ts";
import { isComponentShift, rescaling } from "./shift-component.ts";

const MOST_GROWTH = 1e12;

const drifting = ({ span, amount, reach }: Fields) => ({ ...span, by: amount, reach });
const scaling = (fields: Fields) => ({
  ...drifting(fields),
  component: fields.component.optional(),
  ...fields.since2({ per: fields.z.enum(PERIODS).optional() }),
});
const offsetting = (fields: Fields) => ({
  ...drifting(fields),
  component: fields.z.literal("trend").optional(),
});

type ShiftEdit<Type extends string> = EditWith<Type, typeof scaling>;

/** Multiplies a span, or one of its components. */
export const scale: Kind<ShiftEdit<"scale">, Shift | ComponentShift> = {
  ...shiftKind("Scale", "factor"),
  fields: scaling,
  example: ({ span, random }) => ({
    type: "scale",
    ...span,
    by: random.pick([0.5, 1.2]),
    component: random.pick([undefined, undefined, "season", "detail"] as const),
  }),
};

/** Adds to a span, or to its trend. */
export const offset: Kind<EditWith<"offset", typeof offsetting>, Shift | ComponentShift> = {
  ...shiftKind("Offset", "offset"),
  fields: offsetting,
  sums: true,
  example: ({ span, level }) => ({ type: "offset", ...span, by: Math.round(level / 4) }),
};

/** Adds a ramp from nothing to `by`. */
export const drift: Kind<EditWith<"drift", typeof drifting>, Shift | ComponentShift> = {
  ...shiftKind("Drift", "ramp"),
  sums: true,
  fields: drifting,
  example: ({ span, level }) => ({ type: "drift", ...span, by: Math.round(level / 4) }),
};

/** What the three share. `term` is the one that `by` sets. */
function shiftKind(
  title: string,
  term: "factor" | "offset" | "ramp",
): Pick<
  Kind<ShiftEdit<string>, Shift | ComponentShift>,
  "title" | "idle" | "place" | "measure" | "name" | "phrase" | "label" | "figures"
> {
  const scales = term === "factor";
  return {
    title,
    idle: "it is too small to show, or there is nothing there to change.",
    place(edit, series, index) {
      if (edit.per) return [compounding(edit, edit.per, series, index)];
      const { by, component, reach } = edit;
      const part = partOn(edit, series, index);
      if (!scales) checkReadings(part, series);
      if (!component)
        return [{ ...part, role: "shift", factor: 1, offset: 0, ramp: 0, [term]: by, reach: reach ?? null }];
      return [
        {
          ...part,
          operation: rescaling,
          component,
          action: scales ? "scale" : "offset",
          by,
          reach: reach ?? 0,
        },
      ];
    },
    measure,
    name: ({ component }) => component && `${COMPONENT_NAMES[component]} ${scales ? "scaled" : "moved"}`,
    phrase({ component, by, per }, where) {
      if (per) return `Grow ${where} ×${stated(by)} a ${per}`;
      const what = component ? `the ${COMPONENT_NAMES[component].toLowerCase()} of ${where}` : where;
      return `${title} ${what} ${scales ? `×${stated(by)}` : `by ${formatSigned(by, 6)}`}`;
    },
    label(part, decimals) {
      if (!isComponentShift(part) && part.growth)
        return `Growth to ×${formatValue(part.factor * part.growth, 3)}`;
      const [name, by] = isComponentShift(part)
        ? [COMPONENT_NAMES[part.component], part.by]
        : [title, part[term]];
      return `${name} ${scales ? `×${formatValue(by, 4)}` : formatSigned(by, decimals + 2)}`;
    },
    figures: (outcome, decimals, { component }) =>
      captioned(component ? "Target" : "Target mean")(outcome, decimals),
  };
}

/** A scale that starts from the row before its span, and has multiplied by `by` after each period. */
function compounding(edit: ShiftEdit<string>, per: Period, series: Series, index: number): Shift {
  const { by, component, reach = 0 } = edit;
  const { time } = series;
  if (!time) throw new InputError('The file has no time column, so "per" has no periods to count.');
  if (by <= 0 || component) throw new InputError('With "per", give a "by" above 0 and no "component".');
  const part = partOn(edit, series, index);
  const { step } = spacingOf(time.instants);
  const elapsed = time.instants[part.last] - time.instants[part.first];
  // Months differ in length, and twelve of them must still make a year.
  const duration = step >= 28 * DAY ? Math.round(elapsed / MONTH) * MONTH : elapsed;
  const length = { day: DAY, week: 7 * DAY, month: MONTH, quarter: 3 * MONTH, year: 12 * MONTH }[per];
  const [factor, growth] = [step || length, duration].map((span) => by ** (span / length));
  if (!(factor * growth < MOST_GROWTH))
    throw new InputError(
      "That growth passes a trillion times the values. Choose a lower rate or a shorter span.",
    );
  return { ...part, role: "shift", factor, growth, offset: 0, ramp: 0, reach };
}

function measure(shift: Shift, draft: Draft): Outcome {
  const { time, kind, decimals } = draft.series;
  const shares = sharesOf(elapsedOver(time, shift), 1).filter((_, i) => holds(shift, shift.first + i));
  const own = draft.context.version > 1 ? kind : undefined;
  const scaled = { ...shift, metered: own === "cumulative" && shift.factor !== 1 };
  const [before, after] = [draft.values, draft.solved].map((all) =>
    cellsOf(measured(scaled, all, decimals), shift),
  );
  const intended = before.map((value, i) => {
    const shifted = value + shiftAt(shift, value, shares[i]);
    return own === "angle" && shift.factor === 1 ? nearestTurn(shifted, after[i]) : shifted;
  });
  // A meter drifts with what it counts, so only its last reading is foreseen.
  const from = own === "cumulative" && shift.ramp !== 0 ? presentEnd(before) - 1 : 0;
  return {
    ...compared(
      mean(intended.subarray(from)),
      mean(after.subarray(from)),
      1 / draft.precisionOn(shift).scale,
    ),
    reach: reachOf(draft.context, shift),
  };
}
