import { byName } from "../../data/series.ts";
import { InputError } from "../../errors.ts";
import { formatList } from "../../phrases.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind } from "../kind.ts";
import { seriesFor } from "../placing.ts";
import type { Group } from "../relations.ts";

const fields = ({ z }: Fields) => ({ columns: z.array(z.string()).min(2), follow: z.boolean().optional() });

/** Columns inform and follow one another, and keep the rules that hold among them in the file. */
export const link: Kind<EditWith<"link", typeof fields>> = {
  title: "Link",
  fields,
  columnList: "columns",
  example: ({ span, other }) => ({ type: "link", columns: [span.column, other] }),
  relate({ columns, follow }, relations, all, index) {
    const group = { members: [...new Set(columns.map((column) => seriesFor(column, all)))], edits: [index] };
    if (group.members.length < 2) throw new InputError("A link needs two different columns. Add another.");
    const linked = follow === false ? relations.linked : joined(relations.linked, group);
    return { ...relations, linked, ruled: joined(relations.ruled, group) };
  },
  name: ({ follow }) => (follow === false ? "Rules" : undefined),
  subject: ({ columns }) => formatList(columns),
  figures: ({ rules }) => (rules?.length ? `Keeps ${rules.join("; ")}` : ""),
};

function joined(groups: readonly Group[], added: Group): Group[] {
  const touching = groups.filter(({ members }) => members.some((one) => added.members.includes(one)));
  const all = [...touching, added];
  return [
    ...groups.filter((group) => !touching.includes(group)),
    {
      members: [...new Set(all.flatMap(({ members }) => members))].sort(byName),
      edits: all.flatMap(({ edits }) => edits),
    },
  ];
}
