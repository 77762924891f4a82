import { z } from "zod";
import { LIMITS } from "../limits.ts";
import { FIELDS } from "./fields.ts";
import { LONGEST_REASON } from "./placing.ts";
import type { Edit } from "./registry.ts";
import { KINDS, kindOf } from "./registry.ts";

const COMMON = { enabled: z.boolean().optional(), reason: z.string().max(LONGEST_REASON).optional() };

function schemaOf(type: string): z.ZodObject {
  const { fields, rule } = kindOf({ type });
  const { column, ...own } = fields(FIELDS);
  const schema = z.strictObject({ type: z.literal(type), ...(column && { column }), ...COMMON, ...own });
  return rule ? schema.refine((edit) => rule.holds(edit as Edit), { error: rule.error }) : schema;
}

export const EDIT_SCHEMAS = Object.fromEntries(Object.keys(KINDS).map((type) => [type, schemaOf(type)]));

export const LIST_SCHEMA = z.strictObject({
  version: z.literal(1, { error: "must be 1, the only version that this release reads" }),
  seed: z.int().optional(),
  edits: z.array(z.unknown()).max(LIMITS.edits),
});
