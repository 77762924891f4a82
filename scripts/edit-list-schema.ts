import { z } from "zod";
import { kindOf } from "../src/edits/registry.ts";
import { EDIT_SCHEMAS, LIST_SCHEMA } from "../src/edits/schema.ts";

export const SCHEMA_PATH = "schema/edit-list.schema.json";

/** In draft 7, which editors and validators support best. */
export function editListSchema(): object {
  const translate = (schema: z.ZodType) => z.toJSONSchema(schema, { target: "draft-7" });
  const types = Object.keys(EDIT_SCHEMAS);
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
        // zod cannot translate a rule, which is code.
        return [type, { ...edit, ...kindOf({ type }).rule?.schema }];
      }),
    ),
  };
}
