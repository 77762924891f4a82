import { z } from "zod";
import { EDIT_SCHEMAS, type EditType, LIST_SCHEMA } from "../src/edits/schema.ts";

export const SCHEMA_PATH = "schema/edit-list.schema.json";

/** zod cannot translate a refinement, which is code. */
const REFINEMENTS: Partial<Record<EditType, object>> = {
  trend: { oneOf: [{ required: ["points"] }, { required: ["expression"] }] },
  bounds: { anyOf: [{ required: ["min"] }, { required: ["max"] }] },
  fill: { anyOf: [{ properties: { replace: { const: false } } }, { required: ["from", "to"] }] },
};

/** In draft 7, which editors and validators support best. */
export function editListSchema(): object {
  const translate = (schema: z.ZodType) => z.toJSONSchema(schema, { target: "draft-7" });
  const types = Object.keys(EDIT_SCHEMAS) as EditType[];
  const { $schema, properties, ...list } = translate(LIST_SCHEMA);
  const items = { oneOf: types.map((type) => ({ $ref: `#/definitions/${type}` })) };
  return {
    $schema,
    title: "Reweave edit list",
    ...list,
    properties: { ...properties, edits: { ...(properties?.edits as object), items } },
    definitions: Object.fromEntries(
      types.map((type) => {
        const { $schema: _, ...edit } = translate(EDIT_SCHEMAS[type]);
        return [type, { ...edit, ...REFINEMENTS[type] }];
      }),
    ),
  };
}
