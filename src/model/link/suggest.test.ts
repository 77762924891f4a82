import { expect, test } from "vitest";
import type { Series } from "../../data/series.ts";
import { Random } from "../../math/random.ts";
import { SEARCHED, sampleOfColumns, suggestLinks } from "./suggest.ts";

const column = (name: string, values: Float64Array): Series => ({ name, values, decimals: 0, time: null });
const noise = (seed: number, rows = 400) =>
  new Random(seed).normals(rows).map((value) => Math.round(500 + 50 * value));

function walk(seed: number) {
  let level = 0;
  return noise(seed).map((step) => {
    level += step - 500;
    return level;
  });
}

test("a sum is offered as a rule, and does not hide what drives its parts", () => {
  const [heat, own, members] = [noise(1), noise(2), noise(3)];
  const casual = heat.map((value, row) => 2 * value + own[row]);
  const total = casual.map((value, row) => value + members[row]);
  const { rules, links } = suggestLinks(
    Object.entries({ heat, members, casual, total }).map(([name, values]) => column(name, values)),
  );
  expect(rules).toEqual([{ columns: ["total", "members", "casual"], text: "total = members + casual" }]);
  expect(links.some(({ columns }) => columns.includes("heat") && columns.includes("casual"))).toBe(true);
});

test("columns that merely drift, stay constant or are empty get no link", () => {
  const columns = [walk(1), walk(2), walk(3), new Float64Array(400).fill(7), new Float64Array(400).fill(NaN)];
  expect(suggestLinks(columns.map((values, i) => column(`c${i}`, values))).links).toEqual([]);
});

test("of a long, wide table only the latest rows of the nearest columns are searched", () => {
  const all = Array.from({ length: 100 }, (_, i) => column(`c${i}`, noise(i, 4000)));
  const stretch = sampleOfColumns(all, 98);
  expect(stretch.map(({ name }) => name)).toEqual(all.slice(-SEARCHED.columns).map(({ name }) => name));
  expect(stretch.at(-1)?.values).toEqual(all[99].values.slice(-SEARCHED.rows));
});
