import { byName } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { sum } from "../../math/vector.ts";
import { counted, formatList, quoted } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { seriesFor } from "../placing.ts";
import { upstreamOf } from "../relations.ts";
import { UNMEASURED } from "../report.ts";

const fields = ({ z, column }: Fields) => ({
  column,
  drivers: z.array(z.string()).min(1),
  view: z.enum(["here", "general"]).optional(),
  method: z.enum(["regression", "catsg"]).optional(),
});

/** A column responds to edits of its drivers, and never the reverse. */
export const whatif: Kind<EditWith<"whatif", typeof fields>> = {
  title: "What if",
  fields,
  columnList: "drivers",
  example: ({ span, other }) => ({ type: "whatif", column: span.column, drivers: [other] }),
  relate(edit, relations, all, index) {
    const target = seriesFor(edit.column, all);
    const earlier = relations.whatIfs.find((one) => one.target === target);
    const named = edit.drivers.map((column) => seriesFor(column, all));
    const merged = {
      target,
      drivers: [...new Set([...(earlier?.drivers ?? []), ...named])].sort(byName),
      general: edit.view === "general" || earlier?.general === true,
      learned: edit.method === "catsg" || earlier?.learned === true,
      edits: [...(earlier?.edits ?? []), index],
    };
    const whatIfs = [...relations.whatIfs.filter((one) => one !== earlier), merged];
    if (upstreamOf(target, whatIfs).has(target))
      throw new InputError(
        `${quoted(target.name)} would drive itself. Take it, or what it drives, off its drivers.`,
      );
    return { ...relations, whatIfs };
  },
  // It has an outcome in every step that it answers.
  report: (outcomes) => ({
    ...UNMEASURED,
    achieved: sum(outcomes.map(({ achieved }) => Number(achieved))),
    met: true,
    warning: outcomes.find(({ warning }) => warning)?.warning,
  }),
  isDrawn: ({ view }) => view === "general",
  bandCells: ({ achieved }) => Number(achieved) || Infinity,
  subject: ({ column, drivers }) => `${column} responds to ${formatList(drivers)}`,
  figures: ({ achieved }) => `${counted(Number(achieved), "row")} moved · a scenario, not proof of cause`,
};
