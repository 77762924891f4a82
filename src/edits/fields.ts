import { z } from "zod";
import { CLOCK, WEEKDAYS } from "../data/calendars/when.ts";
import { COMPONENTS } from "../model/components/decompose.ts";
import type { Version } from "./list.ts";
import { CHANGE, LARGEST, PERCENT_CHANGE } from "./placing.ts";

// The page's security policy forbids compiling code, which zod would otherwise try.
z.config({ jitless: true });

/**
 * What kinds declare their fields with, for one version of the list. It is handed to them, so that the page need not
 * load the validator. The types are those of the latest version, which allows all that earlier ones do.
 */
export function fieldsOf(version: Version) {
  const amount = z.number().min(-LARGEST).max(LARGEST);
  const share = z.number().min(0).max(1);
  const rows = z.int().min(0);
  const position = z.union([rows, z.string()], { error: "must be an ISO time or a row index from 0" });
  const column = z.string().optional();
  const since2 = <Latest>(latest: Latest, first: unknown = {}): Latest =>
    version > 1 ? latest : (first as Latest);
  const hint = { error: `must be a number, or a change such as "+8%"${since2(' or "+1000"', "")}` };
  const amountOrChange = z.union([amount, z.string().regex(since2(CHANGE, PERCENT_CHANGE), hint)], hint);
  const clock = z.string().regex(CLOCK, { error: 'must be a time of day, such as "17:00"' });
  const when = since2({
    when: z
      .strictObject({
        weekdays: z.array(z.enum(WEEKDAYS)).min(1).readonly().optional(),
        hours: z
          .tuple([clock, clock], { error: 'must be a start and an end, such as ["17:00", "21:00"]' })
          .readonly()
          .optional(),
        months: z.array(z.int().min(1).max(12)).min(1).readonly().optional(),
        holidays: z.boolean().optional(),
        event: z.string().optional(),
      })
      .optional(),
  });
  const end = since2(position.optional(), position);
  return {
    // Handing over all of zod would put all of it into the bundle.
    z: {
      array: z.array,
      boolean: z.boolean,
      enum: z.enum,
      int: z.int,
      literal: z.literal,
      strictObject: z.strictObject,
      string: z.string,
      tuple: z.tuple,
      unknown: z.unknown,
    },
    since2,
    amount,
    share,
    position,
    column,
    end,
    amountOrChange,
    target: since2(amountOrChange, amount),
    when,
    span: { column, from: end, to: end, ...when },
    several: since2({
      columns: z
        .union([z.literal("all"), z.array(z.string()).min(1)], { error: 'must be "all" or a list of names' })
        .optional(),
      where: z
        .record(
          z.string(),
          z.union([z.string(), z.array(z.string()).min(1)], {
            error: "must be a label's text, or a list of them",
          }),
        )
        .optional(),
      each: z.boolean().optional(),
    }),
    optionalSpan: { column, from: position.optional(), to: position.optional(), ...when },
    override: since2({ override: z.boolean().optional() }),
    spread: since2({ spread: z.enum(["smooth", "even"]).optional() }),
    redraw: since2({ redraw: share.optional(), take: rows.optional() }),
    confidence: share.optional(),
    reach: rows.optional(),
    mode: z.enum(["sample", "likely"]).optional(),
    component: z.enum(COMPONENTS),
  };
}

export type Fields = ReturnType<typeof fieldsOf>;
