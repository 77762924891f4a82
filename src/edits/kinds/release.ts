import { sum } from "../../math/vector.ts";
import { counted } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated } from "../kind.ts";
import { allWithValues, partOn } from "../placing.ts";

const fields = ({ z, optionalSpan }: Fields) => ({
  ...optionalSpan,
  only: z.enum(["limits", "targets"]).optional(),
});

/** Ends the limits and targets on some rows, and changes no value. Without a column it does so in every series. */
export const release: Kind<EditWith<"release", typeof fields>, Operated> = {
  title: "Release",
  since: 2,
  fields,
  example: ({ span }) => ({ type: "release", ...span }),
  series: allWithValues,
  place: (edit, series, index) => [
    { ...partOn(edit, series, index), releases: edit.only ?? "all", open: edit.to === undefined },
  ],
  measure: (part, draft) => ({ target: null, achieved: draft.standing.releasedBy(part.edit), met: true }),
  report: (outcomes) => ({
    target: null,
    achieved: sum(outcomes.map(({ achieved }) => Number(achieved))),
    met: true,
  }),
  phrase: ({ only }, where) => `Release ${only ?? "limits and targets"} on ${where}`,
  figures: ({ achieved }) =>
    achieved ? `Ends ${counted(Number(achieved), "earlier edit")}` : "Nothing stood there",
};
