import { positionOf } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { madeTogether } from "../edits/list.ts";
import { checkEditList } from "../edits/parse.ts";
import type { Edit } from "../edits/registry.ts";
import { KINDS, kindOf } from "../edits/registry.ts";
import { unlessRefused } from "../errors.ts";
import { weather } from "../evaluate/examples.test-support.ts";
import type { Random } from "../math/random.ts";
import { dayOf, WEEK } from "./files.test-support.ts";

const DAYS = 64;

function fileOf(header: string, cellsOf: (day: number, noise: number[]) => unknown[] | null) {
  const noise = [1, 2].map((seed) => weather(DAYS, 0.6, seed));
  const rows = Array.from({ length: DAYS }, (_, day) => cellsOf(day, [noise[0][day], noise[1][day]]));
  return `day,${header}\n${rows.map((cells, day) => (cells ? `${dayOf(day)},${cells}\n` : "")).join("")}`;
}

const sales = (day: number, noise: number) => Math.round(500 + WEEK[day % 7] + 30 * noise);

/** Daily files of several sorts. What is odd about each lies among the last rows, where the edits fall. */
export const FILES = {
  counts: fileOf("calls,faults", (day, noise) =>
    noise.map((one) => Math.max(0, Math.round(3 + 4 * one + WEEK[day % 7] / 30))),
  ),
  signed: fileOf("balance,flow", (_, [a, b]) => [(2 + 9 * a).toFixed(2), (5 * a + 3 * b).toFixed(1)]),
  gaps: fileOf("north,south", (day, [a, b]) =>
    [48, 57].includes(day)
      ? null
      : [[20, 45, 52, 53].includes(day) ? "" : sales(day, a), day === 55 ? "" : sales(day, b)],
  ),
  summed: fileOf("north,south,both", (day, [a, b]) => {
    const [north, south] = [sales(day, a), sales(day, a + b / 2)];
    return day === 50 ? ["", south, ""] : [north, south, north + south];
  }),
};

/** Few, so that edits often start or end together. */
const EDGES = [42, 45, 49, 50, 52, 56, 60, 63, 66];
const DAY_SETS = [
  ["sat", "sun"],
  ["mon", "tue", "wed", "thu", "fri"],
  ["mon", "fri", "sun"],
  ["tue", "wed", "fri", "sat"],
];
/** Pins are what the rules are about, so they come more often. */
const TYPES = [...Object.keys(KINDS), "anchor", "total", "total", "bounds", "lock", "fill"];

/** A few kinds, which then meet far more often than they would among all. */
export function someTypes(random: Random): string[] {
  return ["total", ...Array.from({ length: random.integer(2, 6) }, () => random.pick(TYPES))];
}

/** An edit of any registered kind, or of one of `types`, on the last rows of some series. */
export function crowdedEdit(random: Random, all: readonly Series[], types = TYPES, version = 2): Edit {
  const series = random.chance(0.75) ? all[0] : random.pick(all);
  const { length } = series.values;
  const [from, next] = [0, 0].map(() => Math.min(length - 1, random.pick(EDGES))).sort((a, b) => a - b);
  const to = Math.max(from, next - random.pick([0, 1]));
  const present = [...series.values].filter((value) => !Number.isNaN(value));
  const level = Number((random.pick(present) * random.pick([0.7, 1, 1, 1.3])).toFixed(series.decimals));
  const other = random.pick(all.filter((one) => one !== series)).name;
  const span = { column: series.name, from, to };
  const example = kindOf({ type: random.pick(types) }).example({ random, span, other, level });
  const dated = (field: string) => (field in example ? { [field]: positionOf(series, example[field]) } : {});
  const variations = [
    { confidence: random.pick([0, 0.5]) },
    random.pick([{ from: undefined, to: undefined }, { to: undefined }, { column: undefined }]),
    { value: random.pick(["+10%", "-100%", "+40", "-3", level]) },
    { by: random.pick([0, -level]) },
    { reach: random.pick([0, 3]) },
    { spread: "even" },
    { redraw: random.pick([0.3, 1]), take: random.pick([0, 2]) },
    { only: random.pick(["limits", "targets"]) },
    { mode: random.pick(["likely", "linear"]) },
  ].filter(() => random.chance(0.15));
  if (random.chance(0.2)) variations.push({ when: { weekdays: random.pick(DAY_SETS) } });
  if (random.chance(0.5)) variations.unshift({ ...dated("from"), ...dated("to"), ...dated("at") });
  if (random.chance(example.type === "link" ? 0.7 : 0.2))
    variations.push(
      example.type === "link"
        ? { columns: all.map(({ name }) => name), column: undefined }
        : all.length === 2
          ? { columns: "all", each: true, column: undefined }
          : {},
    );
  // A kind takes those that its fields allow.
  let edit = JSON.parse(JSON.stringify(example));
  for (const variation of variations) {
    const tried = JSON.parse(JSON.stringify({ ...edit, ...variation }));
    if (isValid(tried, version)) edit = tried;
  }
  return isValid(edit, version) ? edit : crowdedEdit(random, all, types, version);
}

function isValid(edit: Edit, version: number) {
  return unlessRefused(() => checkEditList({ version, edits: [edit] }));
}

/** What one action adds to `edits`: mostly one edit, and else a `together` or a run of pasted values. */
export function addedEdits(
  random: Random,
  all: readonly Series[],
  edits: readonly Edit[],
  types = TYPES,
): Edit[] {
  if (random.chance(0.82)) return [crowdedEdit(random, all, types)];
  if (random.chance(0.4)) {
    const { column, at, value } = kindOf({ type: "anchor" }).example({
      random,
      span: { column: all[0].name, from: random.pick(EDGES.slice(0, 5)), to: 0 },
      other: "",
      level: all[0].values[random.integer(0, 20)],
    });
    const rows = Array.from({ length: random.pick([2, 3, 7]) }, (_, i) => (random.chance(0.9) ? i : 0));
    return rows.map((row, i) => ({ type: "anchor", column, at: at + row, value: value + i, reach: 0 }));
  }
  const version = random.pick([1, 2]);
  const single = types.filter((type) => type !== "together" && !kindOf({ type }).regrid);
  const inner = Array.from({ length: random.integer(2, 4) }, () => crowdedEdit(random, all, single, version));
  return madeTogether(inner, edits).map((edit) =>
    version === 1 ? { ...edit, together: { ...edit.together, version } } : edit,
  );
}
