import { z } from "zod";
import type { Version } from "../src/edits/list.ts";
import { EDIT_SCHEMAS, LIST_SCHEMA, ruleOf } from "../src/edits/schema.ts";

export const SCHEMA_PATH = "schema/edit-list.schema.json";

/** In draft 7, which editors and validators support best. Version 1's types are defined under their plain names. */
export function editListSchema(): object {
  const translate = (schema: z.ZodType) => z.toJSONSchema(schema, { target: "draft-7" });
  const nameOf = (type: string, version: Version): string => (version === 1 ? type : `${type}-${version}`);
  const editsOf = (version: Version, without = ""): object => {
    const types = Object.keys(EDIT_SCHEMAS[version]).filter((type) => type !== without);
    const items = { oneOf: types.map((type) => ({ $ref: `#/definitions/${nameOf(type, version)}` })) };
    return { properties: { edits: { type: "array", items } } };
  };
  const byVersion = (without?: string): object => ({
    if: { required: ["version"], properties: { version: { const: 1 } } },
    // biome-ignore lint/suspicious/noThenProperty: the keyword is JSON Schema's.
    then: editsOf(1),
    else: editsOf(2, without),
  });
  const definitions = ([1, 2] as const).flatMap((version) =>
    Object.entries(EDIT_SCHEMAS[version]).map(([type, schema]) => {
      const { $schema: _, ...edit } = translate(schema);
      // zod cannot translate a rule, which is code.
      const rule = "edits" in schema.shape ? byVersion(type) : ruleOf(type, version)?.schema;
      return [nameOf(type, version), { ...edit, ...rule }];
    }),
  );
  const { $schema, ...list } = translate(LIST_SCHEMA);
  return {
    $schema,
    title: "Reweave edit list",
    ...list,
    ...byVersion(),
    definitions: Object.fromEntries(definitions),
  };
}
