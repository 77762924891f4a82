import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { UNMEASURED } from "../report.ts";

const fields = ({ z }: Fields) => ({ edits: z.array(z.unknown()), version: z.literal([1, 2]).optional() });

/** Edits that are solved at once, in no order. An open list has them side by side, so only an empty one is left. */
export const together: Kind<EditWith<"together", typeof fields>> = {
  title: "Together",
  since: 2,
  fields,
  example: () => ({ type: "together", edits: [] }),
  report: () => ({ ...UNMEASURED, met: true }),
  figures: () => "",
};
