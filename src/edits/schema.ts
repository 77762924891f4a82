import { z } from "zod";
import { PERIODS } from "../data/periods.ts";
import { LIMITS } from "../limits.ts";
import { COMPONENTS } from "../model/components/decompose.ts";
import { LARGEST, LONGEST_REASON, PERCENT_CHANGE } from "./terms.ts";

// The page's security policy forbids compiling code, which zod would otherwise try.
z.config({ jitless: true });

const amount = z.number().min(-LARGEST).max(LARGEST);
const share = z.number().min(0).max(1);
const rows = z.int().min(0);
const position = z.union([rows, z.string()], { error: "must be an ISO time or a row index from 0" });
const percentHint = { error: 'must be a number, or a change such as "+8%"' };
const amountOrChange = z.union([amount, z.string().regex(PERCENT_CHANGE, percentHint)], percentHint);

const span = { from: position, to: position };
const optionalSpan = { from: position.optional(), to: position.optional() };
const confidence = share.optional();
const reach = rows.optional();
const mode = z.enum(["sample", "likely"]).optional();
const component = z.enum(COMPONENTS);
const common = { enabled: z.boolean().optional(), reason: z.string().max(LONGEST_REASON).optional() };

function edit<Type extends string, Fields extends z.ZodRawShape>(type: Type, fields: Fields) {
  return z.strictObject({
    type: z.literal(type),
    column: z.string().optional(),
    ...common,
    ...fields,
  });
}

export const EDIT_SCHEMAS = {
  anchor: edit("anchor", { at: position, value: amount, confidence, reach }),
  anchors: edit("anchors", { ...span, every: z.int().min(1), value: amount.optional(), confidence, reach }),
  total: edit("total", { ...span, value: amountOrChange, confidence }),
  average: edit("average", { ...span, value: amountOrChange, confidence }),
  totals: edit("totals", {
    from: position,
    period: z.enum(PERIODS),
    values: z.array(amount.nullable()).min(1),
    confidence,
  }),
  trend: edit("trend", {
    ...span,
    confidence,
    points: z
      .array(z.tuple([position, amount]))
      .min(1)
      .optional(),
    expression: z.string().max(1000).optional(),
  }).refine((trend) => (trend.points === undefined) !== (trend.expression === undefined), {
    error: 'needs either "points" or "expression"',
  }),
  scale: edit("scale", { ...span, by: amount, reach, component: component.optional() }),
  offset: edit("offset", { ...span, by: amount, reach, component: z.literal("trend").optional() }),
  drift: edit("drift", { ...span, by: amount, reach }),
  bounds: edit("bounds", { ...optionalSpan, min: amount.optional(), max: amount.optional() }).refine(
    (bounds) => bounds.min !== undefined || bounds.max !== undefined,
    { error: 'needs "min", "max" or both' },
  ),
  lock: edit("lock", span),
  fill: edit("fill", {
    ...optionalSpan,
    mode,
    replace: z.boolean().optional(),
    dropout: z.boolean().optional(),
  }).refine((fill) => !fill.replace || (fill.from !== undefined && fill.to !== undefined), {
    error: 'needs "from" and "to" to replace values',
  }),
  regenerate: edit("regenerate", { ...span, amount: share.optional(), keep: z.array(component).optional() }),
  extend: edit("extend", { steps: z.int().min(0).max(LIMITS.steps), mode }),
  refine: edit("refine", span),
  note: edit("note", {
    text: z.string().min(1).max(LONGEST_REASON),
    ...optionalSpan,
    use: z.enum(["edit", "evidence"]).optional(),
  }),
  link: z.strictObject({
    type: z.literal("link"),
    columns: z.array(z.string()).min(2),
    follow: z.boolean().optional(),
    ...common,
  }),
  whatif: edit("whatif", {
    drivers: z.array(z.string()).min(1),
    view: z.enum(["here", "general"]).optional(),
    method: z.enum(["regression", "catsg"]).optional(),
  }),
  insert: z.strictObject({ type: z.literal("insert"), ...common }),
};

export const LIST_SCHEMA = z.strictObject({
  version: z.literal(1, { error: "must be 1, the only version that this release reads" }),
  seed: z.int().optional(),
  edits: z.array(z.unknown()).max(LIMITS.edits),
});

export type EditType = keyof typeof EDIT_SCHEMAS;
export type EditOf<Type extends EditType> = z.infer<(typeof EDIT_SCHEMAS)[Type]>;
export type Edit = EditOf<EditType>;

export interface EditList {
  readonly version: 1;
  readonly seed?: number;
  readonly edits: readonly Edit[];
}

/** An edit of some rows of one column, and not of the whole file or of how columns relate, nor mere words. */
export type ColumnEdit = Exclude<Edit, { type: "insert" | "link" | "whatif" | "note" }>;
