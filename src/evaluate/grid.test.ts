import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { withValues } from "../data/dataset.ts";
import { sameSeries } from "../data/series.ts";
import { checkEditList } from "../edits/parse.ts";
import { exportResult } from "../export/export.ts";
import { readTable } from "../io/read.ts";
import { openWarnings } from "../io/time/open-warnings.ts";
import { groupBy, standardDeviation, sum } from "../math/vector.ts";
import { shippedNetworks } from "../model/onnx/node.ts";
import { packResult, unpackResult } from "../project/result.ts";
import { Evaluator } from "./evaluator.ts";
import { HOUR, weather } from "./examples.test-support.ts";

const DAY = 24 * HOUR;
const iso = (at, length = 10) => new Date(at).toISOString().slice(0, length);

function fileOf(header, from, step, count, cellsOf, length = step < DAY ? 16 : 10, zone = "") {
  const stampAt = (i) => Date.parse(from) + i * step;
  const lines = Array.from(
    { length: count },
    (_, i) => `${iso(stampAt(i), length)}${zone},${cellsOf(i, stampAt(i))}`,
  );
  return `${header}\n${lines.join("\n")}\n`;
}

/** Applies a list, and checks that the export reopens to the values shown. */
async function run(text, edits, settings = {}, networks = {}) {
  const table = readTable(new TextEncoder().encode(text));
  const list = checkEditList({ version: 2, edits, ...settings });
  const evaluator = new Evaluator(table, networks);
  const result = await evaluator.evaluate(list);
  const dataset = await evaluator.datasetFor(list);
  const written = (options) => exportResult(table, dataset, list, result, { format: "text", ...options });
  const textOf = (options) => new TextDecoder().decode(written(options).bytes);
  const { series } = withValues(dataset, result.series);
  const reopened = readTable(written().bytes).series;
  expect(reopened.map(({ values }) => values)).toEqual(series.map(({ values }) => values));
  const lines = textOf().trim().split(/\r?\n/);
  const columns = series.map(({ values }) => [...values]);
  const on = (date) => lines.filter((line) => line.startsWith(date));
  return {
    table,
    list,
    evaluator,
    result,
    dataset,
    columns,
    lines,
    on,
    textOf,
    written,
    report: result.report.edits,
  };
}

const inRuns = (values, size) =>
  [...groupBy(values.keys(), (row) => Math.floor(row / size)).values()].map((rows) =>
    rows.map((row) => values[row]),
  );
const sums = (values, size, scale = 1) =>
  inRuns(values, size).map((run) => run.reduce((all, value) => all + Math.round(value * scale), 0));
const noise = weather(800, 0.7, 3);
const sales = fileOf("day,sales,temp", "2024-01-01", DAY, 60, (i) => [
  i === 9 ? 0 : i === 20 ? "" : Math.round(300 + 60 * noise[i]),
  (2 + 4 * noise[i + 100]).toFixed(1),
]);

describe("finer", () => {
  test.each(["likely", "sample"])(
    "%s keeps sums and means in the file's digits, zeros and blanks",
    async (mode) => {
      const { table, columns, report, lines } = await run(
        sales,
        [{ type: "resample", step: "1h", mode }],
        {},
        shippedNetworks,
      );
      expect(sums(columns[0], 24)).toEqual([...table.series[0].values]);
      expect(sums(columns[1], 24, 10)).toEqual(
        Array.from(table.series[1].values, (value) => 24 * Math.round(10 * value) + 0),
      );
      expect(
        columns[0].every((value) => Number.isNaN(value) || (Number.isInteger(value) && value >= 0)),
      ).toBe(true);
      expect(lines[2]).toMatch(/^2024-01-01 01:00,\d+,-?\d+\.\d$/);
      expect(report[0].warning).toMatch(/nothing finer.*no daily pattern/);
      const roughness = standardDeviation(
        Float64Array.from(columns[1].slice(1), (value, i) => value - columns[1][i]),
      );
      expect(roughness > 0.3).toBe(mode === "sample");
    },
  );

  test("the likely values are Denton's: their steps change evenly within each period", async () => {
    const text = fileOf("day,sales", "2024-01-01", DAY, 6, (i) => [50, 90, 70, 120, 60, 80][i].toFixed(8));
    const [values] = (await run(text, [{ type: "resample", step: "6h", mode: "likely" }])).columns;
    const bends = values.map((value, i) => (values[i + 1] ?? value) - 2 * value + (values[i - 1] ?? value));
    for (const own of inRuns(bends, 4)) for (const bend of own) expect(bend).toBeCloseTo(own[0], 6);
  });

  test("a week of weights starts on Monday, and a zero weight stays zero", async () => {
    const text = "month,sales\n2024-02,2500\n2024-03,2600\n2024-04,2600\n";
    const { on } = await run(text, [
      { type: "resample", step: "1d", mode: "likely", like: [1, 1, 1, 1, 1, 1, 0] },
    ]);
    expect([...on("2024-03-02"), ...on("2024-03-03")]).toEqual(["2024-03-02,100", "2024-03-03,0"]);
  });

  test("meters keep their readings, angles go the short way, and steps hold", async () => {
    const text = fileOf("time,meter,dir,setpoint", "2024-01-01", HOUR, 12, (i) => [
      100 + i * i,
      i % 2 ? 10 : 350,
      i < 6 ? 18 : 21,
    ]);
    const kinds = { meter: "cumulative", dir: "angle", setpoint: "stepped" };
    const [meter, dir, setpoint] = (await run(text, [{ type: "resample", step: "15min" }], { kinds }))
      .columns;
    expect(inRuns(meter, 4).map(([first]) => first)).toEqual(
      Array.from({ length: 12 }, (_, i) => 100 + i * i),
    );
    expect(meter).toEqual(meter.toSorted((a, b) => a - b));
    expect(dir.filter((angle) => angle > 30 && angle < 330)).toEqual([]);
    expect(setpoint).toEqual([...Array(24).fill(18), ...Array(24).fill(21)]);
  });

  test("an hour that the file has twice stays in the clock's order", async () => {
    const text = `time,kwh\n${[0, 1, 2, 2, 3, 4].map((hour, i) => `2024-10-27 0${hour}:00,${10 * i}`).join("\n")}\n`;
    const { on } = await run(text, [{ type: "resample", step: "30min", as: "sum", mode: "likely" }], {
      calendar: { zone: "Europe/Berlin" },
    });
    const cells = on("2024-10-27 02").map((line) => line.slice(11).split(","));
    expect(cells.map(([time]) => time)).toEqual(["02:00", "02:30", "02:00", "02:30"]);
    expect(
      sums(
        cells.map(([, value]) => +value),
        2,
      ),
    ).toEqual([20, 30]);
  });

  test("days have 23 and 25 hours where the clocks change", async () => {
    const text =
      "day,kwh\n2024-03-30T00:00+01:00,240\n2024-03-31T00:00+01:00,230\n2024-04-01T00:00+02:00,240\n";
    const { on } = await run(text, [{ type: "resample", step: "1h", mode: "likely" }]);
    expect(on("2024-03-31")).toHaveLength(23);
    expect(on("2024-03-31").slice(1, 3)).toEqual(["2024-03-31T01:00+01:00,10", "2024-03-31T03:00+02:00,10"]);
    const utc = fileOf("time,kwh", "2024-10-25T22:00Z", HOUR, 73, () => 1, 16, "Z");
    const days = await run(utc, [{ type: "resample", step: "1d", as: "sum" }], {
      calendar: { zone: "Europe/Berlin" },
    });
    expect(days.columns[0]).toEqual([24, 25, 24]);
    expect(days.report[0].warning).toBeUndefined();
  });
});

describe("coarser", () => {
  test("says which periods are partial or have blanks, and gives a mean more places", async () => {
    const { table, columns, report, lines } = await run(sales, [{ type: "resample", step: "1w" }]);
    expect(columns[0]).toEqual(inRuns([...table.series[0].values], 7).map(sum));
    expect(columns[1][0]).toBeCloseTo(sum(table.series[1].values.subarray(0, 7)) / 7, 4);
    expect(lines[2]).toMatch(/^2024-01-08,/);
    expect(report[0].warning).toMatch(
      /1 period \(2024-02-26\) the series starts or ends.*"sales" \(2024-01-15\) some cells are blank/,
    );
  });

  test("closing stamps count in the day that they close, which names the row", async () => {
    const hours = [1, 2].flatMap((day) =>
      Array.from(
        { length: 24 },
        (_, i) => `2024-03-0${day},${`${i + 1}`.padStart(2, "0")}:00,${day + (i % 2)}`,
      ),
    );
    const { lines } = await run(`Date,Time,kWh\n${hours.join("\n")}\n`, [{ type: "resample", step: "1d" }]);
    expect(lines.slice(1)).toEqual(["2024-03-01,00:00,36", "2024-03-02,00:00,60"]);
  });

  test("hours that are made of such days close again", async () => {
    const text = fileOf("time,sales", "2024-01-29T01:00Z", HOUR, 47, () => 1);
    const steps = ["1d", "12h"].map((step) => ({ type: "resample", step, as: "sum", mode: "likely" }));
    const { lines } = await run(text, steps, { calendar: { stamps: "end" } });
    expect([lines[1], lines[4].slice(0, 16)]).toEqual(["2024-01-29T12:00,12", "2024-01-31T00:00"]);
  });

  test("humidity, codes and concentrations are not summed", async () => {
    const text = fileOf("day,hum,weathersit,PM2.5,windspeed,cnt", "2024-01-01", DAY, 7, (i) =>
      Array(5)
        .fill(i % 7)
        .join(),
    );
    const { columns } = await run(text, [{ type: "resample", step: "1w" }]);
    expect(columns.flat()).toEqual([3, 3, 3, 3, 21]);
  });

  test("all ids of a long table add up alike, though one never happens to look like an amount", async () => {
    const lines = [..."ABCDE"].flatMap((shop, id) =>
      Array.from(
        { length: 14 },
        (_, day) => `${iso(Date.UTC(2024, 0, 1 + day))},${shop},${id > 0 && day === 3 ? 0 : 1.5 + (day % 7)}`,
      ),
    );
    const { table, columns } = await run(`day,shop,x\n${lines.join("\n")}\n`, [
      { type: "resample", step: "1w" },
    ]);
    expect([table.series[0].kind, columns[0]]).toEqual(["level", [31.5, 31.5]]);
  });

  test("weeks are shared among the months that they straddle", async () => {
    const { columns, report } = await run(
      fileOf("week,sales", "2024-01-01", 7 * DAY, 13, () => 70),
      [{ type: "resample", step: "1mo" }],
    );
    expect(columns[0]).toEqual([310, 290, 310]);
    expect(report[0].warning).toMatch(/straddle/);
  });
});

describe("move", () => {
  const dated = (from, count) => fileOf("day,units", from, DAY, count, (i) => 1000 + i);
  const sourceOf = (from, value) => Date.parse(from) + (value - 1000) * DAY;

  test.each([
    ["2023-01-01", 365, 2024, 366],
    ["2024-01-01", 366, 2025, 365],
    ["2019-01-01", 1096, 2026, 1096],
  ])("from %s keeps weekdays and the season, with the leap day right", async (from, count, year, rows) => {
    const { columns, dataset } = await run(dated(from, count), [{ type: "move", year }], {
      kinds: { units: "amount" },
    });
    const { instants } = dataset.series[0].time;
    expect([iso(instants[0]), instants.length]).toEqual([`${year}-01-01`, rows]);
    columns[0].forEach((value, row) => {
      const shift = (instants[row] - sourceOf(from, value)) / DAY;
      expect(shift % 7).toBe(0);
      expect(Math.abs(shift - 365.25 * (year - +from.slice(0, 4)))).toBeLessThan(
        row < 7 || row > rows - 8 ? 8 : 4.5,
      );
    });
  });

  test("holidays take their namesakes' rows, and no other day does", async () => {
    const settings = { calendar: { holidays: "DE" }, kinds: { units: "amount" } };
    const { lines } = await run(dated("2024-01-01", 366), [{ type: "move", year: 2025 }], settings);
    const takers = (date) =>
      lines
        .filter((line) => iso(sourceOf("2024-01-01", +line.slice(11) || 0)) === date)
        .map((line) => line.slice(0, 10));
    expect(["2024-01-01", "2024-03-29", "2024-12-25"].map(takers)).toEqual([
      ["2025-01-01"],
      ["2025-04-18"],
      ["2025-12-25"],
    ]);
  });

  test("a date that is unusual every year keeps its rows, in every column", async () => {
    const text = fileOf("day,a,b", "2014-01-01", DAY, 1095, (i, at) =>
      [iso(at).endsWith("01-07") ? 0 : 50 + ((i * i) % 11), 1000 + ((i * 37) % 101)].join(),
    );
    const { lines } = await run(text, [{ type: "move", year: 2020 }]);
    const shut = lines.filter((line) => line.includes(",0,"));
    expect(shut.map((line) => line.slice(0, 10))).toEqual(["2020-01-07", "2021-01-07", "2022-01-07"]);
    expect(shut[0]).toBe("2020-01-07,0,1020");
  });

  test("a holiday is known under another monarch, and by its day off in lieu", async () => {
    const moved = (holidays, from, year) =>
      run(dated(from, 365), [{ type: "move", year }], { calendar: { holidays } });
    expect((await moved("AU-VIC", "2019-01-01", 2025)).report[0].warning ?? "").not.toMatch(/Birthday/);
    expect((await moved("GB", "2019-01-01", 2027)).report[0].warning ?? "").not.toMatch(/substitute/);
  });

  test("hours keep to the local clock through the new year's changes, and a meter counts on", async () => {
    const text = fileOf(
      "time,hr,meter",
      "2024-03-09T23:00Z",
      HOUR,
      24 * 35 - 1,
      (i, at) => [
        (new Date(at).getUTCHours() + (at < Date.parse("2024-03-31T01:00Z") ? 1 : 2)) % 24,
        500 + 2 * i,
      ],
      16,
      "Z",
    );
    const settings = { calendar: { zone: "Europe/Berlin" }, kinds: { meter: "cumulative" } };
    const { dataset, columns } = await run(text, [{ type: "move", year: 2026 }], settings);
    const { instants, local } = dataset.series[0].time;
    expect(instants).toEqual(instants.map((_, row) => Date.parse("2026-03-09T23:00Z") + row * HOUR));
    expect(columns[0]).toEqual(
      Array.from(instants, (at, row) => new Date(at + 60_000 * local[row]).getUTCHours()),
    );
    expect(columns[1]).toEqual(columns[1].map((_, row) => 500 + 2 * row));
  });

  test("months keep their values and their last days, and weeks their weekday", async () => {
    const months = await run("month,sales\n2023-01-31,5\n2023-02-28,9\n2023-03-31,7\n", [
      { type: "move", year: 2024 },
    ]);
    expect(months.lines.slice(1)).toEqual(["2024-01-31,5", "2024-02-29,9", "2024-03-31,7"]);
    const weeks = await run(
      fileOf("week,sales", "2024-01-07", 7 * DAY, 20, (i) => (i * 7) % 11),
      [{ type: "move", year: 2025 }],
    );
    const early = await run(
      fileOf("week,sales", "2002-01-01", 7 * DAY, 20, (i) => (i * 7) % 11),
      [{ type: "move", year: 2025 }],
    );
    expect(early.lines[1]).toBe("2025-01-07,0");
    expect(weeks.lines.slice(1, 3)).toEqual(["2025-01-05,0", "2025-01-12,7"]);
  });
});

describe("among other edits", () => {
  const edits = [
    { type: "total", column: "sales", from: "2024-02", to: "2024-02", value: 10_000 },
    { type: "lock", column: "sales", from: 0, to: 3 },
    { type: "extend", steps: 3 },
    { type: "resample", step: "6h" },
    { type: "anchor", column: "sales", at: 1, value: 5, reach: 0 },
    { type: "extend", steps: 4 },
  ];

  test("it starts from the edits before, releases them, and later ones use its rows", async () => {
    const { columns, report, on, textOf } = await run(sales, edits);
    expect(sum(columns[0].slice(4 * 31, 4 * 60))).toBe(10_000);
    expect([columns[0].length, columns[0][1]]).toEqual([4 * 64, 5]);
    expect(report.map(({ met, overriddenBy }) => [met, overriddenBy]).slice(0, 2)).toEqual([
      [true, 3],
      [true, 3],
    ]);
    expect(report[3].warning).toMatch(/releases the limits and targets of 2 earlier edits/);
    expect(on("2024-03-04")).toHaveLength(4);
    const flagged = textOf({ flags: true }).split("\n");
    const flagAt = (stamp) => flagged.find((line) => line.startsWith(stamp)).split(",")[4];
    expect(
      ["01-01 00", "01-01 06", "02-05 06", "03-02 12", "03-04 12"].map((stamp) => flagAt(`2024-${stamp}`)),
    ).toEqual(["resampled", "edited", "edited", "extended", "extended"]);
    expect(textOf({ format: "log" })).toMatch(
      /sales,2024-02-05.06:00,\d+,\d+,edited,1\. total .*; 4\. resample step 6h/,
    );
  });

  test("there and back gives the file again, and a stored result opens", async () => {
    const { textOf, table, list, result, evaluator, dataset } = await run(sales, [
      { type: "resample", step: "1h" },
      { type: "resample", step: "1d" },
    ]);
    expect(textOf()).toBe(sales);
    const restored = await unpackResult(
      packResult(result, evaluator.cache.pieces, dataset.series),
      list,
      table,
    );
    expect(restored.series).toEqual(result.series);
  });

  test("a linked total stays the sum of its parts", async () => {
    const parts = (i) => [i, i + 200].map((at) => Math.round(300 + 60 * noise[at]));
    const text = fileOf("day,north,south,both", "2024-01-01", DAY, 30, (i) => [...parts(i), sum(parts(i))]);
    const link = { type: "link", columns: ["north", "south", "both"] };
    const [north, south, both] = (await run(text, [link, { type: "resample", step: "6h" }])).columns;
    expect(both).toEqual(north.map((value, row) => value + south[row]));
  });
});

test("the export keeps the file's style, order, ids and labels, and works its calendar out again", async () => {
  const days = Array.from({ length: 21 }, (_, i) => 21 - i);
  const names = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
  const lines = days.flatMap((day) =>
    ["A", "B"].map(
      (shop) =>
        `${`${day}`.padStart(2, "0")}.01.2024;"${shop}";${names[(day - 1) % 7]};EUR;1.${200 + 2 * ((day * day) % 17)},50`,
    ),
  );
  const text = `Bericht\r\n\r\nDatum;Filiale;Tag;Einheit;Umsatz\r\n${lines.join("\r\n")}\r\n`;
  const { textOf } = await run(text, [
    { type: "move", year: 2025 },
    { type: "resample", step: "12h", mode: "likely" },
  ]);
  expect(textOf()).toMatch(
    /^Bericht\r\n\r\nDatum;Filiale;Tag;Einheit;Umsatz\r\n21\.01\.2025 12:00;"A";Tue;EUR;6\d\d,\d\d\r\n21\.01\.2025 12:00;"B";Tue/,
  );
});

test("a layout without a place for the rows gives a plain table, and says so", async () => {
  const { lines, written } = await run(
    "item,2024-01,2024-02,2024-03,2024-04,2024-05\nA,31,29,31,30,31\nB,62,58,62,60,62\n",
    [{ type: "resample", step: "1d", as: "sum", mode: "likely" }],
  );
  expect(lines.slice(0, 2)).toEqual(["date,A,B", "2024-01-01,1,2"]);
  expect(written().warnings).toEqual([expect.stringMatching(/plain table/)]);
});

test("months across the page move in their own layout", async () => {
  const across = (year) =>
    `item,${[1, 2, 3, 4, 5].map((month) => `${year}-0${month}`)}\nA,3,9,1,7,4\nB,8,2,6,5,9\n`;
  expect((await run(across(2024), [{ type: "move", year: 2027 }])).textOf()).toBe(across(2027));
});

test("a workbook keeps its other sheets when its rows move or get finer", async () => {
  const table = readTable(readFileSync("fixtures/faults/summary_sheet.xlsx"));
  const list = checkEditList({
    version: 2,
    edits: [
      { type: "move", year: 2031 },
      { type: "resample", step: "12h", mode: "likely" },
    ],
  });
  const evaluator = new Evaluator(table, {});
  const [result, dataset] = [await evaluator.evaluate(list), await evaluator.datasetFor(list)];
  const { bytes, valuesOnly } = exportResult(table, dataset, list, result, { format: "xlsx" });
  const reopened = readTable(bytes);
  expect([valuesOnly, reopened.sheets]).toEqual([undefined, table.sheets]);
  expect(sameSeries(reopened.series, withValues(dataset, result.series).series)).toBe(true);
});

test.each([
  ["v\n1\n2\n3\n", { step: "1h" }, /no time column/],
  [sales, { step: "7h" }, /neither divide a day/],
  [sales, { step: "1s" }, /the limit is 1,000,000/],
  [sales, { step: "hourly" }, /such as "15min"/],
  [sales, { step: "1h", like: [0, 0] }, /other than 0/],
])("what cannot be resampled is refused with its cause (%#)", async (text, fields, cause) => {
  await expect(run(text, [{ type: "resample", ...fields }])).rejects.toThrow(cause);
});

test.each([
  [[{ type: "move", year: 2025, from: "2024-01" }], {}, /acts on the whole file/],
  [[{ type: "scale", by: 2, when: { weekdays: ["Monday"] } }], {}, /Write "mon"/],
  [[], { holidays: "UK" }, /Write "GB"/],
  [[], { holidays: "germany" }, /Write "DE"/],
  [[], { zone: "Melbourne" }, /Write "Australia\/Melbourne"/],
])("a near miss is told what to write: %j %j", async (edits, calendar, hint) => {
  await expect(run(sales, edits, { calendar })).rejects.toThrow(hint);
});

test("the calendar settles the reader's doubts about the clock", () => {
  const hours = fileOf("time,a", "2024-03-30T01:00Z", HOUR, 72, (i) => i % 5);
  const { warnings } = readTable(new TextEncoder().encode(hours.replace(/2024-03-31T02.*\n/, "")));
  const left = [undefined, { zone: "Europe/Berlin" }, { zone: "Europe/Berlin", stamps: "end" }];
  expect(left.map((calendar) => openWarnings(warnings, calendar).length)).toEqual([2, 1, 0]);
});
