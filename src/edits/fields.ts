import { z } from "zod";
import { COMPONENTS } from "../model/components/decompose.ts";
import { LARGEST, PERCENT_CHANGE } from "./placing.ts";

// The page's security policy forbids compiling code, which zod would otherwise try.
z.config({ jitless: true });

const amount = z.number().min(-LARGEST).max(LARGEST);
const share = z.number().min(0).max(1);
const rows = z.int().min(0);
const position = z.union([rows, z.string()], { error: "must be an ISO time or a row index from 0" });
const percentHint = { error: 'must be a number, or a change such as "+8%"' };
const column = z.string().optional();

/** What kinds declare their fields with. It is handed to them, so that the page need not load the validator. */
export const FIELDS = {
  // Handing over all of zod would put all of it into the bundle.
  z: {
    array: z.array,
    boolean: z.boolean,
    enum: z.enum,
    int: z.int,
    literal: z.literal,
    string: z.string,
    tuple: z.tuple,
  },
  amount,
  share,
  position,
  column,
  amountOrChange: z.union([amount, z.string().regex(PERCENT_CHANGE, percentHint)], percentHint),
  span: { column, from: position, to: position },
  optionalSpan: { column, from: position.optional(), to: position.optional() },
  confidence: share.optional(),
  reach: rows.optional(),
  mode: z.enum(["sample", "likely"]).optional(),
  component: z.enum(COMPONENTS),
};

export type Fields = typeof FIELDS;
