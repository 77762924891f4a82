import { z } from "zod";
import { SERIES_KINDS } from "../data/kinds/kind.ts";
import { isZone, zonesOfCity } from "../data/time-zones.ts";
import { LIMITS } from "../limits.ts";
import { fieldsOf } from "./fields.ts";
import type { Kind } from "./kind.ts";
import type { Version } from "./list.ts";
import { LONGEST_REASON } from "./placing.ts";
import type { Edit } from "./registry.ts";
import { KINDS, kindOf } from "./registry.ts";

/** For each type of edit that a version of the list has, its schema there. */
export const EDIT_SCHEMAS = { 1: schemasOf(1), 2: schemasOf(2) };

const LONGEST_NAME = 200;

const NO_DATE = { error: 'must be a date, such as "2024-11-29"' };
// A pattern, since strict validators of JSON Schema refuse a format that they do not know.
const DATE = z.string().regex(z.regexes.date, NO_DATE);

const CALENDAR = z.strictObject({
  zone: z
    .string()
    .refine(isZone, {
      error: ({ input }) => {
        const [meant] = zonesOfCity(String(input));
        return `must be a time zone's name${meant ? `. Write "${meant}"` : ', such as "Australia/Melbourne"'}`;
      },
    })
    .optional(),
  holidays: z.string().min(1).max(LONGEST_NAME).optional(),
  holidayColumn: z.string().optional(),
  yearStart: z.int().min(1).max(12).optional(),
  stamps: z.enum(["start", "end"]).optional(),
  events: z
    .array(
      z.strictObject({
        name: z.string().min(1).max(LONGEST_NAME),
        dates: z.array(DATE).max(LIMITS.edits),
        holiday: z.boolean().optional(),
      }),
    )
    .max(LIMITS.edits)
    .optional(),
});

export const LIST_SCHEMA = z.strictObject({
  version: z.literal([1, 2], { error: "must be 1 or 2, the versions that this release reads" }),
  seed: z.int().optional(),
  kinds: z.record(z.string(), z.enum(SERIES_KINDS)).optional(),
  calendar: CALENDAR.optional(),
  edits: z.array(z.unknown()).max(LIMITS.edits),
});

function schemasOf(version: Version): Record<string, z.ZodObject> {
  const vocabulary = fieldsOf(version);
  const text = z.string().max(LONGEST_REASON).optional();
  const common = { enabled: z.boolean().optional(), reason: text, ...vocabulary.since2({ flag: text }) };
  const entries = Object.keys(KINDS).flatMap((type) => {
    const { fields, columnList, since = 1 } = kindOf({ type });
    const { column, ...own } = fields(vocabulary);
    const schema = z.strictObject({
      type: z.literal(type),
      ...(column && { column, ...(!columnList && vocabulary.several) }),
      ...common,
      ...own,
    });
    const rule = ruleOf(type, version);
    return since > version
      ? []
      : [[type, rule ? schema.refine((edit) => rule.holds(edit as Edit), { error: rule.error }) : schema]];
  });
  return Object.fromEntries(entries);
}

export function ruleOf(type: string, version: Version): Kind<Edit>["rule"] {
  const { rule } = kindOf({ type });
  return version <= (rule?.until ?? version) ? rule : undefined;
}
