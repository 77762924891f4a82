import { counted, grouped, quoted } from "../../phrases.ts";
import type { RevisionResult } from "../scenario.ts";
import { valuesOf } from "../scenario.ts";
import { namesIn } from "./bearing.ts";
import type { ShownGroup } from "./curve.ts";
import { totalsOf } from "./curve.ts";

/** Why a group's curve may not be the sum that it looks like. */
export function doubtsAbout(result: RevisionResult, group: ShownGroup): string[] {
  const { odd, members, places, series, among } = group;
  if (odd)
    return [
      `${quoted(odd.name)} is ${odd.kind === "angle" ? "an angle" : "a meter"}, so these series have no sum. The chart shows that one, and what you set here applies to each.`,
    ];
  const present = new Int32Array(series.values.length);
  members.forEach((member, i) => {
    const values = valuesOf(result, member);
    for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) present[places[i][row]]++;
  });
  const short = present.filter((count) => count > 0 && count < members.length).length;
  const names = namesIn(group);
  const twice =
    members.length > 1 &&
    members.find(({ name }) =>
      totalsOf(among)
        .get(name)
        ?.parts.some((part) => names.has(part.name)),
    );
  return [
    ...(twice ? [`${quoted(twice.name)} is itself a total, so the sum counts some of its parts twice.`] : []),
    ...(short > 0
      ? [
          `In ${counted(short, "row")} the sum lacks some of the ${grouped(members.length)} series, which have no value there.`,
        ]
      : []),
  ];
}
