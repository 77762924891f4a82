import { describe, expect, it, test } from "vitest";
import { checkEditList } from "../../edits/parse.ts";
import { exportResult } from "../../export/export.ts";
import { readTable } from "../../io/read.ts";
import { Random } from "../../math/random.ts";
import { Evaluator } from "../evaluator.ts";

const REGIONS = {
  Hobart: "Tasmania",
  Launceston: "Tasmania",
  East: "Tasmania",
  Perth: "West",
  Broome: "West",
};
const MONTHS = Array.from({ length: 36 }, (_, i) => new Date(Date.UTC(2022, i)).toISOString().slice(0, 7));

/** Whole trips by region and purpose. Broome starts a year late, and Hobart has a gap. */
const TRIPS = (() => {
  const random = new Random(5);
  const lines = Object.entries(REGIONS).flatMap(([region, state], r) =>
    ["Holiday", "Business"].flatMap((purpose, p) =>
      MONTHS.slice(region === "Broome" ? 12 : 0).map((month, i) => {
        const trips = Math.round(
          (400 / (1 + 3 * r + p)) * (1 + 0.4 * Math.cos((Math.PI * i) / 6 + r) + 0.1 * random.uniform()),
        );
        return `${month},${region},${state},${purpose},${region === "Hobart" && p === 0 && i === 30 ? "" : trips}\n`;
      }),
    ),
  );
  return `month,Region,State,Purpose,Trips\n${lines.join("")}`;
})();

function parsed(text: string) {
  const [names, ...lines] = text
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(names.map((name, i) => [name, cells[i]])));
}

async function run(edits: unknown[], text = TRIPS, lenient = false) {
  const table = readTable(Buffer.from(text));
  const [list, evaluator] = [checkEditList({ version: 2, edits }), new Evaluator(table, {})];
  const result = await evaluator.evaluate(list, { lenient });
  const { bytes } = exportResult(table, await evaluator.datasetFor(list), list, result, { format: "text" });
  return {
    rows: parsed(new TextDecoder().decode(bytes)),
    report: result.report.edits,
    refusals: result.refusals,
  };
}

const before = parsed(TRIPS);
const matches =
  ({ where = {}, from = "0", to = "9" }) =>
  (row) =>
    Object.entries(where).every(([label, values]) => [values].flat().includes(row[label])) &&
    row.month >= from &&
    row.month.slice(0, to.length) <= to;
const total = (rows, edit) => rows.filter(matches(edit)).reduce((sum, { Trips }) => sum + Number(Trips), 0);
const changed = (rows, old = before) => old.filter(({ Trips }, i) => rows[i].Trips !== Trips);
const YEAR = { from: "2024", to: "2024" };
const tasmania = { where: { State: "Tasmania" }, ...YEAR };
const hobart = { where: { Region: "Hobart" }, ...YEAR };
const holiday = { where: { Purpose: "Holiday" }, ...YEAR };
const set = (place, value) => ({ type: "total", ...place, value });

describe("a group's total", () => {
  it("is met in whole units around a lock, and every other member grows alike", async () => {
    const { rows, report } = await run([{ type: "lock", ...hobart }, set(tasmania, "+5%")]);
    expect(total(rows, tasmania)).toBe(Math.round(1.05 * total(before, tasmania)));
    expect(changed(rows).every(matches({ ...YEAR, where: { Region: ["Launceston", "East"] } }))).toBe(true);
    const growth = (Region) =>
      total(rows, { ...YEAR, where: { Region } }) / total(before, { ...YEAR, where: { Region } });
    expect(growth("East")).toBeCloseTo(growth("Launceston"), 1);
    expect(report[1]).toMatchObject({
      met: true,
      changed: changed(rows).length,
      net: total(rows, tasmania) - total(before, tasmania),
    });
  });

  it("holds with a crossing group's, a member's and a ceiling", async () => {
    const targets = [
      set(tasmania, 14000),
      set(holiday, 9000),
      set({ ...YEAR, where: { Region: "East", Purpose: "Holiday" } }, 900),
    ];
    const { rows } = await run([{ type: "bounds", ...hobart, each: true, max: 450 }, ...targets]);
    expect(targets.map((edit) => total(rows, edit))).toEqual([14000, 9000, 900]);
    expect(rows.filter(matches(hobart)).every(({ Trips }) => Number(Trips) <= 450)).toBe(true);
  });

  it("is made up for by the others when a member is pinned, and released when it is scaled", async () => {
    const member = { column: "Hobart / Holiday" };
    const pinned = await run([
      set(tasmania, 14000),
      { type: "anchor", ...member, at: "2024-03", value: 900 },
    ]);
    expect([total(pinned.rows, tasmania), pinned.report[0].overriddenBy]).toEqual([14000, undefined]);
    const scaled = await run([set(tasmania, 14000), { type: "scale", ...member, ...YEAR, by: 2 }]);
    expect(scaled.report[0]).toMatchObject({
      overriddenBy: 1,
      met: false,
      achieved: total(scaled.rows, tasmania),
    });
  });

  it("holds through a draw, which moves nothing else, and binds only the cells that it summed", async () => {
    const first = await run([set(tasmania, 14000)]);
    const drawn = await run([set(tasmania, 14000), { type: "regenerate", ...hobart }]);
    expect(total(drawn.rows, tasmania)).toBe(14000);
    expect(changed(drawn.rows, first.rows).every(matches(hobart))).toBe(true);
    const filled = await run([
      set(tasmania, 14000),
      { type: "fill", ...hobart },
      { type: "extend", steps: 1 },
    ]);
    expect(changed(filled.rows.filter(matches({ to: "2024" })), first.rows)).toHaveLength(1);
    expect(filled.report[0]).toMatchObject({ met: true, achieved: 14000 });
  });

  it("wins over the totals that wholly decide it, and gives way to the last of them", async () => {
    const regions = ["Hobart", "Launceston", "East"].map((Region, i) =>
      set({ ...YEAR, where: { Region } }, 6000 / (i + 1)),
    );
    const { rows, report } = await run([...regions, set(tasmania, 22000)]);
    expect(report.map(({ overriddenBy }) => overriddenBy)).toEqual([3, 3, 3, undefined]);
    expect(total(rows, hobart) / 12000).toBeCloseTo(1, 2);
    const reverse = await run([set(tasmania, 22000), ...regions]);
    expect(reverse.report.map(({ overriddenBy }) => overriddenBy)).toEqual([
      3,
      undefined,
      undefined,
      undefined,
    ]);
  });

  it("names a clash, with the nearest total that works", async () => {
    const edits = [{ type: "lock", ...hobart }, set(tasmania, 100)];
    const error = await run(edits).catch((thrown) => thrown);
    expect(error.message).toMatch(/edit 1 \(lock .*Hobart.*edit 2 \(total of 100 .*Tasmania/);
    expect(error.nearest).toEqual([{ edit: 1, field: "value", value: total(before, hobart) }]);
  });

  it("ends with a release of its members", async () => {
    const { report } = await run([set(tasmania, 14000), { type: "release", ...hobart }]);
    expect(report[0].overriddenBy).toBe(1);
  });
});

describe("a group's curve", () => {
  const monthly = (rows, where) => MONTHS.map((month) => total(rows, { where, from: month, to: month }));
  const west = { State: "West" };

  it("takes an anchor and an offset, though its members start apart", async () => {
    const { rows } = await run([
      { type: "offset", where: west, by: 7 },
      { type: "anchor", where: west, at: "2024-06", value: 300, reach: 0 },
    ]);
    expect(monthly(rows, west)).toEqual(monthly(before, west).map((sum, i) => (i === 29 ? 300 : sum + 7)));
  });

  it("stays under its ceiling when a member is scaled, at that member's cost", async () => {
    const most = Math.max(...monthly(before, west));
    const { rows } = await run([
      { type: "bounds", where: west, max: most },
      { type: "scale", where: { Region: "Perth" }, by: 3 },
    ]);
    expect(Math.max(...monthly(rows, west))).toBe(most);
    expect(changed(rows).every(({ Region }) => Region === "Perth")).toBe(true);
  });

  it("is not what `each` speaks of", async () => {
    const { rows } = await run([{ ...set(tasmania, 1200), each: true }]);
    expect(total(rows, tasmania)).toBe(6 * 1200);
  });

  it.each([
    [{ State: "Tasmanya" }, /No series has the State "Tasmanya".*Tasmania/],
    [{ state: "West" }, /no label "state".*State/],
    [{ State: "West", Region: "Hobart" }, /No series has all of/],
  ])("is refused for %o", (where, words) => expect(run([set({ where }, 1)])).rejects.toThrow(words));
});

describe("a wide file's total column", () => {
  const random = new Random(2);
  const lines = MONTHS.map((month) => {
    const [a, b, c] = [random.integer(50, 90), random.integer(100, 900), random.integer(1000, 3000)];
    return `${month},${a},${(b / 10).toFixed(1)},${(c / 100).toFixed(2)},${((100 * a + 10 * b + c) / 100).toFixed(2)}\n`;
  });
  const text = `month,a,b,c,all\n${lines.join("")}`;
  const cents = (rows, ...names) =>
    rows.map((row) => names.reduce((sum, name) => sum + Math.round(100 * row[name]), 0));

  it.each([
    [[{ type: "total", columns: "all", ...YEAR, value: 2000.01 }]],
    [[{ type: "scale", columns: ["a", "b"], by: 1.37 }]],
    [[{ type: "extend", steps: 4 }]],
    [[{ type: "extend", columns: "all", steps: 4 }]],
    [
      [
        { type: "lock", column: "all", ...YEAR },
        { type: "total", columns: ["a", "b"], value: "+9%" },
      ],
    ],
  ])("stays the sum of its parts: %j", async (edits) => {
    const { rows, report } = await run(edits, text);
    expect(cents(rows, "all")).toEqual(cents(rows, "a", "b", "c"));
    expect(rows).not.toEqual(parsed(text));
    expect(report.every(({ met }) => met)).toBe(true);
  });
});

it("is exact in the digits that a column uses, whatever dust one cell has", async () => {
  const dusty = TRIPS.replace(/(\d)\n/g, "$1.1234567\n").replace(/\d+\.1234567/, "7.545403999999999");
  const { rows, report } = await run([set(tasmania, 14000), set(holiday, 90000)], dusty);
  expect(rows.filter(matches(tasmania)).reduce((sum, { Trips }) => sum + Math.round(1e7 * Trips), 0)).toBe(
    14e10,
  );
  expect(rows.filter(matches(YEAR)).some(({ Trips }) => /\.\d{8}/.test(Trips))).toBe(false);
  expect(report.map(({ met }) => met)).toEqual([true, true]);
  const finer = [
    { type: "scale", column: "Hobart / Business", ...YEAR, by: 1.5 },
    set(tasmania, 14000.00000001),
  ];
  expect((await run([set(holiday, "-2%"), ...finer], dusty)).report.map(({ met }) => met)).toEqual([
    true,
    true,
    true,
  ]);
});

it("takes a note's percentage for each member, and its total for their sum", async () => {
  const { rows } = await run([{ type: "note", ...tasmania, text: "double" }]);
  expect(total(rows, tasmania)).toBe(2 * total(before, tasmania));
  expect(total((await run([{ type: "note", ...tasmania, text: "a total of 9000" }])).rows, tasmania)).toBe(
    9000,
  );
});

it("passes over members that have no rows in an edit's span, and says so of a target", async () => {
  const early = { columns: "all", from: "2022", to: "2022" };
  const { rows, report } = await run([
    { ...set(early, 120), each: true },
    { type: "lock", ...early },
  ]);
  expect([total(rows, early), report[0].warning]).toEqual([
    8 * 120,
    expect.stringMatching(/leaves out "Broome/),
  ]);
});

describe("nested totals", () => {
  const random = new Random(4);
  const lines = MONTHS.map((month) => {
    const [a, b, c, d] = [
      100 * random.integer(80, 120),
      10 * random.integer(400, 600),
      random.integer(1800, 2200),
      100 * random.integer(2, 7),
    ];
    return [
      month,
      a / 100,
      b / 100,
      (a + b) / 100,
      c / 100,
      d / 100,
      (c + d) / 100,
      (a + b + c + d) / 100,
    ].join();
  });
  const text = `month,N1,N2,North,S1,S2,South,Total\n${lines.join("\n")}\n`;
  const lock = { type: "lock", column: "Total", ...YEAR };
  const on = (columns, value) => set({ columns, ...YEAR }, value);

  it.each([
    [[lock, on(["N1", "N2"], "+10%")]],
    [[on(["North", "South"], 2500)]],
    [[on(["Total"], 2500), on(["N1"], 1600)]],
    [[on("all", 2500), set({ column: "N1", ...YEAR }, 1600)]],
    [[{ type: "scale", columns: ["North"], by: 1.5 }]],
  ])("all add up after %j", async (edits) => {
    const { rows, report } = await run(edits, text);
    const slips = (row) =>
      [
        [row.North, row.N1, row.N2],
        [row.South, row.S1, row.S2],
        [row.Total, row.North, row.South],
      ].some(([sum, a, b]) => Math.abs(sum - a - b) > 1e-9);
    expect(rows.filter(slips)).toEqual([]);
    expect(rows).not.toEqual(parsed(text));
    expect(report.every(({ met }) => met)).toBe(true);
  });

  it("clash where the other parts have too little to give", () =>
    expect(run([lock, on(["N1", "N2"], "+20%")], text)).rejects.toThrow(/cannot all hold.*nearest total/));
});

const runs = Number(process.env.RUNS ?? 1);

/** The targets and limits are read off a hidden answer, so they can all hold and none may be refused. */
test.each(Array.from({ length: 12 * runs }, (_, seed) => seed))(
  "all that can hold does: seed %i",
  async (seed) => {
    const random = new Random(seed, 9);
    const place = () => {
      const [from, to] = [0, 0].map(() => MONTHS[random.pick([24, 27, 29, 30, 35])]).sort();
      const where = random.pick([
        {},
        { State: "Tasmania" },
        { State: "West" },
        { Region: random.pick(Object.keys(REGIONS)) },
        { Region: ["East", "Perth"] },
      ]);
      return {
        where: { ...where, ...(random.chance(0.5) && { Purpose: random.pick(["Holiday", "Business"]) }) },
        from,
        to,
      };
    };
    const locks = Array.from({ length: random.integer(0, 3) }, () => ({ type: "lock", ...place() }));
    const hidden = before.map((row) =>
      row.Trips === "" || locks.some((lock) => matches(lock)(row))
        ? row
        : { ...row, Trips: Math.round(row.Trips * random.pick([0, 0.8, 1, 2])) },
    );
    const targets = Array.from({ length: 8 }, place)
      .filter((one) => total(before, one) > 0)
      .map((one) => set(one, total(hidden, one)));
    const capped = { where: { Region: "Perth" }, each: true, ...YEAR };
    const max = Math.max(...hidden.filter(matches(capped)).map(({ Trips }) => Number(Trips)));
    const { rows, report } = await run([...locks, { type: "bounds", ...capped, max }, ...targets]);
    expect(targets.map((edit) => total(rows, edit))).toEqual(targets.map(({ value }) => value));
    expect(report.every(({ met }) => met)).toBe(true);
    expect(changed(rows).some((row) => locks.some((lock) => matches(lock)(row)))).toBe(false);
    expect(rows.filter(matches(capped)).every(({ Trips }) => Trips >= 0 && Trips <= max)).toBe(true);
  },
);
