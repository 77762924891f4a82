import { join } from "node:path";
import { type Domain, notesIn, readDomains } from "../models/training/time-mmd.ts";
import type { Series } from "../src/data/series.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Random } from "../src/math/random.ts";
import { bridgeGaps } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { nearness } from "../src/model/text/adapter.ts";
import { cutOffAt } from "./extend.ts";
import { editorOf } from "./notes.ts";
import { averageScores, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { sliceRows } from "./suite.ts";

const [SHOWN, HORIZON, GAP, MARGIN] = [600, 4, 6, 12];
const LONGEST_TEXT = 2000;

function seriesOf({ name, values, instants }: Domain): Series {
  return { name, values, decimals: 6, time: { instants, offsets: null } };
}

/** The last fifth of each Time-MMD series, which trained nothing. Each error is against that without notes. */
export async function benchTimeMmd(
  data: string,
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const random = new Random(8);
  for (const domain of readDomains(join(data, "text"))) {
    const notes = notesIn(domain, "test", MARGIN);
    const other = (): string => random.pick(notes).text;
    const all: Scores[] = [];
    for (let index = 0; index < count && notes.length > 0; index++) {
      const note = notes[Math.floor((index * notes.length) / count)];
      const start = Math.max(0, note.first - SHOWN);
      const shown = sliceRows(seriesOf(domain), start, note.last + MARGIN - start);
      const near = (first: number, last: number) =>
        domain.notes
          .map((one) => ({ ...one, first: one.first - start, last: one.last - start }))
          .filter((one) => nearness(one, { first, last }) === 1);
      const revising = reviser(shown, note.last + 1 - start, networks);
      const filling = filler(shown, note.first - start - 2, near, networks);
      all.push({
        "revise: true": await revising(note.text),
        "revise: shuffled": await revising(other()),
        unrevised: await revising(),
        "fill: true": await filling.errorWith((text) => text),
        "fill: no numbers": await filling.errorWith((text) => text.replace(/[\d.,]*\d%?/g, "") || "none"),
        "fill: shuffled": await filling.errorWith(other),
        "fill: linear": filling.linear,
        absent: await filling.errorWith(),
      });
    }
    if (all.length === 0) continue;
    const { unrevised, absent, ...errors } = averageScores(all);
    table[domain.name] = mapScores(
      errors,
      (error, name) => error / (name.startsWith("fill") ? absent : unrevised),
    );
  }
  return withOverall(table, /^$/);
}

/** A fact may quote its own dates' values, so it revises only the rows after them. */
function reviser(shown: Series, cut: number, networks: Networks): (text?: string) => Promise<number> {
  const { series, truth } = cutOffAt(shown, cut, HORIZON);
  const edited = editorOf(series, networks);
  return async (text) => {
    const notes: Edit[] = text
      ? [{ type: "note", text: text.slice(0, LONGEST_TEXT), from: cut, to: cut + HORIZON - 1 }]
      : [];
    return meanError(
      (await edited([{ type: "extend", steps: HORIZON, mode: "likely" }, ...notes])).subarray(cut),
      truth,
    );
  };
}

function filler(
  shown: Series,
  first: number,
  near: (first: number, last: number) => Domain["notes"],
  networks: Networks,
) {
  const last = first + GAP - 1;
  const values = shown.values.slice().fill(NaN, first, last + 1);
  const edited = editorOf({ ...shown, values }, networks);
  const errorOf = (filled: Float64Array): number =>
    meanError(filled.subarray(first, last + 1), shown.values.subarray(first, last + 1));
  const errorWith = async (reword?: (text: string) => string): Promise<number> => {
    const notes = (reword ? near(first, last) : []).map(
      (note): Edit => ({
        type: "note",
        text: (reword?.(note.text) ?? "").slice(0, LONGEST_TEXT),
        from: Math.max(0, note.first),
        to: Math.min(values.length - 1, note.last),
        use: "evidence",
      }),
    );
    return errorOf(await edited([{ type: "fill", mode: "likely" }, ...notes]));
  };
  return { errorWith, linear: errorOf(bridgeGaps(values)) };
}
