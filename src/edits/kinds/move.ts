import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";

const fields = ({ z }: Fields) => ({ year: z.int().min(1000).max(2999) });

/** Lays all columns on the calendar that starts in another year. */
export const move: Kind<EditWith<"move", typeof fields>> = {
  title: "Other year",
  since: 2,
  fields,
  example: ({ random }) => ({ type: "move", year: random.integer(2020, 2030) }),
  regrid: {
    flag: "moved",
    plan: async (dataset, edit) => (await import("../../generate/regrid/move.ts")).moved(dataset, edit),
  },
  phrase: ({ year }) => `Move to ${year}`,
  figures: ({ summary = "" }) => summary,
};
