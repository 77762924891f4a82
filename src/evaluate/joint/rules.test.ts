import { expect, test } from "vitest";
import { checkEditList } from "../../edits/parse.ts";
import { readTable } from "../../io/read.ts";
import { Random } from "../../math/random.ts";
import { dayOf } from "../../workspace/files.test-support.ts";
import { Evaluator } from "../evaluator.ts";

const DAYS = 60;
const NAMES = ["north", "south", "both"];
const runs = Number(process.env.RUNS ?? 1);

/** All is read off a hidden answer in which the rule holds, so nothing may be refused. */
test.each(Array.from({ length: 16 * runs }, (_, seed) => seed))(
  "linked columns meet all that can hold: seed %i",
  async (seed) => {
    const random = new Random(seed, 3);
    const withSum = (north: number, south: number) => [north, south, north + south];
    const file = Array.from({ length: DAYS }, () =>
      withSum(random.integer(20, 90), random.integer(100, 300)),
    );
    const isMoved = (day: number) => day >= 40 && day !== 47;
    const hidden = file.map(([north, south], day) =>
      isMoved(day) ? withSum(north * random.integer(0, 3), south + random.integer(-99, 99)) : file[day],
    );
    const targets = Array.from({ length: 9 }, () => {
      const [from, to] = [random.integer(40, 50), random.integer(50, DAYS)];
      const columns = random.pick([["north"], ["south"], ["both"], ["north", "south"]]);
      const when = random.chance(0.3) ? { weekdays: ["mon", "wed", "sat"] } : undefined;
      const days = [...file.keys()].filter(
        (day) => day >= from && day <= to && (!when || [1, 3, 6].includes(new Date(dayOf(day)).getUTCDay())),
      );
      return { columns, from, to, when, days };
    }).filter(({ days }) => days.length > 0);
    const totalOf = (rows, { columns, days }) =>
      days.flatMap((day) => columns.map((name) => rows[day][NAMES.indexOf(name)])).reduce((a, b) => a + b);
    const totals = targets.map(({ days, ...place }, i) => ({
      type: "total",
      ...place,
      value: totalOf(hidden, targets[i]),
    }));
    const max = Math.max(...hidden.map(([, south]) => south));
    const edits = [
      { type: "link", columns: NAMES, follow: random.chance(0.5) },
      { type: "lock", columns: NAMES, from: 47, to: 47 },
      { type: "bounds", column: "south", max },
      ...(random.chance(0.5) ? totals : [{ type: "together", edits: totals }]),
    ];
    const table = readTable(
      Buffer.from(`day,${NAMES}\n${file.map((cells, day) => `${dayOf(day)},${cells}\n`).join("")}`),
    );
    const { series } = await new Evaluator(table, {}).evaluate(checkEditList({ version: 2, edits }));
    const rows = file.map((_, day) =>
      NAMES.map((name) => series.find((one) => one.name === name).values[day]),
    );
    expect(targets.map((target) => totalOf(rows, target))).toEqual(totals.map(({ value }) => value));
    expect(rows.filter(([north, south, both]) => north + south !== both || south > max || north < 0)).toEqual(
      [],
    );
    expect(rows[47]).toEqual(file[47]);
  },
);
