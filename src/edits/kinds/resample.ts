import { STEP_HINT, STEP_NAME, stepInWords } from "../../data/grid/step-size.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";

/** A leap year of quarter-hours. */
const LONGEST_CYCLE = 366 * 96;

const fields = ({ z, mode, amount }: Fields) => ({
  step: z.string().regex(STEP_NAME, { error: `must be ${STEP_HINT}` }),
  as: z.enum(["sum", "mean"]).optional(),
  mode,
  like: z.array(amount).min(2).max(LONGEST_CYCLE).optional(),
});

/** Puts all columns on a finer or coarser grid that keeps each period's sum or mean. */
export const resample: Kind<EditWith<"resample", typeof fields>> = {
  title: "Resampling",
  since: 2,
  fields,
  rule: {
    holds: ({ like }) => like?.some(Boolean) ?? true,
    error: 'needs a weight other than 0 in "like"',
    schema: { properties: { like: { type: "array", contains: { not: { const: 0 } } } } },
  },
  example: ({ random }) => ({ type: "resample", step: random.pick(["12h", "2d"]), mode: "likely" }),
  regrid: {
    flag: "resampled",
    plan: async (dataset, edit) =>
      (await import("../../generate/regrid/resample.ts")).resampled(dataset, edit),
  },
  isDrawn: ({ mode }) => mode !== "likely",
  phrase: ({ step }) => `Resample to ${stepInWords(step)}`,
  figures: ({ summary = "" }) => summary,
};
