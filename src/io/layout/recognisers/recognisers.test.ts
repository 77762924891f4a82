import { describe, expect, it } from "vitest";
import { withValues } from "../../../data/dataset.ts";
import { withAbsentRows, withAppendedRows } from "../../../data/new-rows.ts";
import { inspectTable } from "../../inspect.ts";
import { readTable } from "../../read.ts";
import type { ReadOptions, Table } from "../../table.ts";
import { writtenTable } from "../../write/write.ts";
import {
  asWorkbook,
  fixture,
  readText,
  timesOf,
  valuesOf,
  withFlag,
} from "../../xlsx/samples.test-support.ts";

const read = (lines: string, options?: ReadOptions) => readText(lines.replaceAll("|", "\n"), options);
const namesOf = ({ series }: Table) => series.map(({ name }) => name);
const cells = (count: number, spell: (n: number) => unknown) =>
  Array.from({ length: count }, (_, i) => spell(i + 1)).join();
const figures = (count: number, seed: number) => cells(count, (n) => (n * n + seed) % 17);
const minutesOf = (table: Table) => timesOf(table).map((time) => time.slice(0, 16));

/** The export with one value set, and what was said of it. */
function edit(table: Table, series: number, row: number, value: number) {
  const { name, values } = table.series[series];
  const remarks: string[] = [];
  const { layout } = writtenTable(
    table,
    withValues(table, [{ name, values: values.with(row, value) }]),
    undefined,
    remarks,
  );
  return { text: new TextDecoder().decode(layout.bytes).replaceAll("\n", "|"), remarks: remarks.join(" ") };
}

it.each([
  ["anaplan_subtotals.csv", 24, "2024-12-01T00:00:00", { Bikes: 12043, Helmets: 12026, Locks: 11972 }],
  ["hobo.csv", 74, "2024-01-14T23:21:30", { Temp: 3602.09 }],
  ["m5_wide.csv", 90, null, { FOODS_1_001_CA_1: 101, FOODS_1_004_CA_1: 108 }],
  ["nem12.csv", 672, "2024-03-14T23:30:00", { E1: 335.982 }],
  ["weather.epw", 96, "2019-02-03T00:00:00", { "Column 7": 292, "Column 9": 6733 }],
  ["ga4_snapshot.csv", 28, null, { "Active users": 8417, "New users": 3367 }],
])("%s reads as reported, and so does a workbook of it", (file, rows, last, sums) => {
  const table = readTable(fixture(`reports/${file}`));
  const found = inspectTable(table);
  expect(found).toMatchObject({ rows, last });
  for (const [key, sum] of Object.entries(sums))
    expect(Object.entries(found.columns).find(([name]) => name.includes(key))?.[1].sum).toBe(sum);
  expect(valuesOf(readTable(asWorkbook(table, table.layout.bytes).bytes))).toEqual(valuesOf(table));
});

describe("numbered headings", () => {
  const wide = (heading: (n: number) => string, count = 12, first = "id") =>
    `${first},${cells(count, heading)}|a,${figures(count, 1)}|b,${figures(count, 2)}`;
  const daily = (heading: (n: number) => string, count: number) =>
    `Meter,Date,${cells(count, heading)}|M1,2024-03-01,${figures(count, 1)}|M1,2024-03-02,${figures(count, 2)}`;

  it.each(["d_#", "t#", "week_#", "F#", "Woche #", "Month #", "Tag#"])("%s beside names is time", (form) => {
    const text = wide((n) => form.replace("#", `${n}`));
    expect(namesOf(read(text))).toEqual(["a", "b"]);
    expect(edit(read(text), 1, 0, 40).text).toBe(text.replace("|b,3,", "|b,40,"));
    expect(read(text, { headings: "series" }).series).toHaveLength(12);
  });

  it.each([
    wide((n) => `sensor_${n}`),
    wide((n) => `store_${n}`),
    `${cells(12, (n) => `V${n}`)}|${figures(12, 1)}|${figures(12, 2)}`,
    `Time (s),${cells(12, (n) => `T${n}`)}|0.5,${figures(12, 1)}|1.5,${figures(12, 2)}`,
    daily((n) => `t${n}`, 12),
  ])("are series in %s", (text) => {
    expect(read(text).series.length).toBeGreaterThanOrEqual(12);
  });

  it.each([
    [wide((n) => `V${n + 1}`, 12, "V1"), 2, 12],
    [daily((n) => `X${n}`, 48), 1, 48],
  ])("are asked about in %s", (text, asTime, asSeries) => {
    expect(() => read(text)).toThrow(expect.objectContaining({ option: "headings" }));
    expect(read(text, { headings: "time" }).series).toHaveLength(asTime);
    expect(read(text, { headings: "series" }).series).toHaveLength(asSeries);
  });

  it.each([
    [(n: number) => `${n}`, 48, "00:30"],
    [(n: number) => `${n}`, 96, "00:15"],
    [(n: number) => `HH${`${n}`.padStart(2, "0")}`, 48, "00:30"],
    [(n: number) => `kwh_${n}`, 48, "00:30"],
    [(n: number) => `hh_${n - 1}`, 48, "00:30"],
    [(n: number) => `Period ${n}`, 288, "00:05"],
    [(n: number) => `hour_${n - 1}`, 24, "01:00"],
  ])("%s beside a date are the day's intervals", (heading, count, second) => {
    const table = read(daily(heading, count));
    expect(valuesOf(table).join()).toBe(`${figures(count, 1)},${figures(count, 2)}`);
    expect([1, count].map((row) => minutesOf(table)[row])).toEqual([
      `2024-03-01T${second}`,
      "2024-03-02T00:00",
    ]);
  });

  it("are put in order where they were sorted as text", () => {
    const table = read(
      "id,day_1,day_10,day_11,day_8,day_9,day_2,day_3,day_4,day_5,day_6,Total|a,1,10,11,8,9,2,3,4,5,6,59",
    );
    expect(valuesOf(table)).toEqual([[1, 2, 3, 4, 5, 6, 8, 9, 10, 11]]);
    expect(table.warnings.join()).toMatch(/leaving out "Total".*skip 1 number/);
    expect(edit(table, 0, 1, 20).text).toContain("9,20,3");
  });

  it("passes over the empty periods that are kept for a clock change", () => {
    const text = `Date,${cells(50, (n) => `SP${n}`)}|2024-03-01,${figures(48, 1)},,|2024-03-02,${figures(48, 2)},,`;
    expect(read(text).rows).toBe(96);
  });

  it("are intervals beside a packed date too", () => {
    expect(read(daily((n) => `${n}`, 48).replaceAll("-", "")).rows).toBe(96);
  });

  it("keeps 48 sensors beside a date apart", () => {
    expect(read(daily((n) => `sensor_${n}`, 48)).series).toHaveLength(48);
  });
});

describe("subtotals", () => {
  const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun"].map((month, i) => [
    `${month} 2023`,
    10 * (i + 1),
  ]);
  const [first, second] = [MONTHS.slice(0, 3), MONTHS.slice(3)];
  /** Labels with their values. Raising February by 5 must give those marked with a +. */
  const PLANS = [
    [...first, ["Q1 FY23", "60+"], ...second, ["Q2 FY23", 150], ["H1", "210+"]],
    [...first, ["Total Q1", "60+"], ...second, ["Total Q2", 150], ["Total 2023", "210+"]],
    [["2023", "210+"], ["2023 Q1", "60+"], ...first, ["2023 Q2", 150], ...second],
    [...MONTHS, ["Q1", "60+"], ["Q2", 150], ["YTD", "210+"]],
    [...first, ["1. Quartal", "60+"], ...second, ["2. Quartal", 150], ["Gesamt", "210+"]],
    [["Q2 2023", 150], ...second.toReversed(), ["Q1 2023", "60+"], ...first.toReversed()],
  ];
  const down = (plan) => `Month,Units|${plan.map((pair) => pair.join()).join("|")}`;
  const across = (plan) => `Item,${plan.map(([label]) => label)}|Units,${plan.map(([, value]) => value)}`;

  it.each([...PLANS.map(down), ...PLANS.map(across)])("are left out of %s, and follow an edit", (marked) => {
    const table = read(marked.replaceAll("+", ""));
    expect(valuesOf(table)).toEqual([[10, 20, 30, 40, 50, 60]]);
    const { text, remarks } = edit(table, 0, 1, 25);
    expect(text).toBe(
      marked.replace(/(\d+)\+/g, (_, value) => `${+value + 5}`).replace(/,20(?=[,|])/, ",25"),
    );
    expect(remarks).toMatch(/Brought \d subtotals? up to date/);
  });

  it("keep their style, and their id", () => {
    const lines = (id: string) =>
      `${id};Jan 23;1.000,50|${id};Feb 23;2,00|${id};Mär 23;3,00|${id};Q1 23;1.005,50`;
    const table = read(`Shop;Monat;Umsatz|${lines("A")}|${lines("B")}`);
    expect(edit(table, 1, 1, 1002).text).toBe(
      `Shop;Monat;Umsatz|${lines("A")}|${lines("B").replace(";2,00", ";1.002,00").replace("1.005", "2.005")}`,
    );
  });

  it("are told from months in a column of their own, and in a cross table", () => {
    const split = read("Year,Month,n|2023,Jan,1|2023,Feb,2|2023,Mar,4|2023,Q1,7|2023,Apr,8");
    expect(edit(split, 0, 0, 2).text).toContain("Q1,8");
    const cross = read("Year,Jan,Feb,Mar,Q1,Apr|2023,1,2,4,7,8|2024,2,3,5,10,9");
    expect(edit(cross, 0, 4, 3).text).toContain("|2023,1,2,4,7,8|2024,3,3,5,11,9");
  });

  it("stay as they are, with a warning, where they were no sums", () => {
    const { text, remarks } = edit(read(down([...first, ["Q1 2023", 21], ...second])), 0, 1, 25);
    expect([text.includes("Q1 2023,21|"), remarks]).toEqual([
      true,
      expect.stringContaining("1 subtotal out of date"),
    ]);
  });

  it("are matched to their periods by date, though a month is absent", () => {
    const months = (year) => cells(12, (n) => `${year}M${String(n).padStart(2, "0")};2`).replaceAll(",", "|");
    const table = read(`Period;n|2021;24|2022;24|${months(2021).replace("2021M06;2|", "")}|${months(2022)}`);
    const { text, remarks } = edit(table, 0, 11, 3);
    expect([text.includes("|2021;24|2022;25|"), remarks.includes("out of date")]).toEqual([true, false]);
    const longer = withAppendedRows(table, 1);
    const said = [];
    const values = longer.series[0].values.with(-1, 5);
    writtenTable(table, withValues(longer, [{ name: "n", values }]), undefined, said);
    expect(said).toEqual([]);
  });

  it("keep a year's total to its year, and name a line of totals that stays", () => {
    const line = (label, value) => `${label},${cells(12, () => value)},${12 * value}`;
    const header = `Line,${cells(12, (n) => `2024-${String(n).padStart(2, "0")}`)},Total`;
    const table = read([header, line("a", 1), line("b", 2), line("Total Revenue", 3)].join("|"));
    expect(edit(table, 0, 0, 2).remarks).toContain('"Total Revenue" stays as it was');
    const { bytes } = writtenTable(table, withAppendedRows(table, 1)).layout;
    expect(new TextDecoder().decode(bytes)).toContain("2024-12,Total,2025-01\n");
  });

  it("follow an edit in a pivot table", () => {
    expect(edit(read("Row Labels,Sum|2023,18|Jan,5|Feb,7|Mar,6"), 0, 0, 6).text).toContain("2023,19|Jan,6");
  });

  it("are told from packed months", () => {
    expect(valuesOf(read("Period,n|202401,1|202402,2|202403,4|2024Q1,7|202404,8"))).toEqual([[1, 2, 4, 8]]);
  });

  it("are neither quarters on their own nor a footer", () => {
    expect(read("Item,Q1 2023,Q2 2023,Q3 2023,Q4 2023,FY2023|a,1,2,4,8,15").rows).toBe(4);
    const { text, remarks } = edit(read(down([...MONTHS, ["Total", 210]])), 0, 1, 25);
    expect(text).toContain("Total,210");
    expect(remarks).toContain('"Total" stays as it was');
  });
});

it.each([
  ["# time,flow|2024-01-01,5|2024-01-02,7", ["flow"]],
  ["# Gauge 7|# Columns: time,flow|# Raw data|2024-01-01,5|2024-01-02,7", ["flow"]],
  ["Title|#,Date,Temp,Event|1,2024-01-01,5,|2,2024-01-02,7,", ["Temp"]],
  ["# of orders,Date|5,2024-01-01|9,2024-01-02", ["# of orders"]],
  ["#Fields: date bytes hits|2024-01-01 5 3|2024-01-02 7 1", ["bytes", "hits"]],
  [
    "#YY MM DD hh mm WSPD GST|#yr mo dy hr mn m/s m/s|2024 01 01 00 50 5.1 6.2|2024 01 01 01 50 4.3 7.7",
    ["WSPD", "GST"],
  ],
  ["# Made by Ann, in May|time,flow|2024-01-01,5|2024-01-02,7", ["flow"]],
  ["# Made by Ann, Bo, and Cy|2024-01-01,5|2024-01-02,7", ["Column 2"]],
])("a line that starts with # in %s", (text, names) => {
  expect(namesOf(read(text))).toEqual(names);
});

it.each([
  String.raw`"{""msg"": ""said \""hi\"", 7""}"`,
  String.raw`"{""path"": ""C:\\"", ""n"": [1, 2, 3]}"`,
  String.raw`"said \"hi\" twice, 7"`,
  String.raw`"C:\"`,
  '"{|  ""a"": ""x\\"" y"",|  ""b"": 2|}"',
  '"[1; 2; 3; 4; 5; 6; 7; 8; 9; 10; 11; 12; 13; 14; 15; 16]"',
  '"{""a"": [ 1.25 , 2.25 , 3.25 , 4.25 , 5.25 , 6.25 , 7.25 ]}"',
])("%s is one cell", (cell) => {
  expect(valuesOf(read(`date,payload,value|2024-01-01,${cell},5|2024-01-02,${cell},7`))).toEqual([[5, 7]]);
});

describe("NEM12", () => {
  const channel = (nmi: string, suffix: string, unit: string, minutes: number) =>
    `200,${nmi},E1B1,1,${suffix},N1,S1,${unit},${minutes},`;
  const day = (date: number, count: number, quality = "A") =>
    `300,${date},${cells(count, () => "1.250")},${quality},,,20240401000000,`;
  const FILE = [
    "100,NEM12,202404010000,MDP,RET",
    channel("NMI0000001", "E1", "kWh", 30),
    day(20240302, 48, "V"),
    "400,1,20,A,,|400,21,48,S14,1,|500,O,S1,20240303000000,",
    channel("NMI0000001", "B1", "Wh", 15),
    day(20240301, 96),
    channel("NMI0000001", "E1", "KWH", 30),
    day(20240301, 48),
    channel("NMI0000002", "E1", "kWh", 30),
    day(20240301, 48),
    channel("NMI0000002", "E1", "kWh", 5),
    day(20240302, 288),
    "900",
  ].join("|");

  it("has a series for each channel and interval length", () => {
    const table = read(`sep=,|${FILE}`);
    expect(table.series.map(({ name, values }) => `${name}: ${values.length}`)).toEqual([
      "NMI0000001 E1 [kWh]: 96",
      "NMI0000001 B1 [Wh]: 96",
      "NMI0000002 E1 [kWh] 30 min: 48",
      "NMI0000002 E1 [kWh] 5 min: 288",
    ]);
    expect(table.warnings).toEqual([expect.stringMatching(/substituted.*line 6/)]);
  });

  it("takes edits in place, in any of a channel's blocks", () => {
    const { name, values } = read(FILE).series[0];
    const { layout } = writtenTable(
      read(FILE),
      withValues(read(FILE), [{ name, values: values.with(0, 2).with(48, 3) }]),
    );
    expect(new TextDecoder().decode(layout.bytes).replaceAll("\n", "|")).toBe(
      FILE.replace("20240302,1.250", "20240302,3.000").replace(
        "KWH,30,|300,20240301,1.250",
        "KWH,30,|300,20240301,2.000",
      ),
    );
  });

  it.each([
    [FILE.replace(",1.250", ""), /Line 3 .* 47 values/],
    [FILE.replace("20240302", "20240230"), /Line 3 .*"20240230"/],
    [FILE.replace("NEM12", "NEM13"), /NEM13/],
  ])("names the fault in a damaged file", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("takes absent and later days as whole records", () => {
    const file = (...days: string[]) =>
      `100,NEM12,1,A,B|${channel("N1", "E1", "kWh", 30)}|${days.join("|")}|500,O,,,|900`;
    const [first, third] = [`${day(20240301, 48, "V")}|400,1,48,A,,`, day(20240303, 48)];
    const table = read(file(first, third));
    const grown = withAppendedRows(withAbsentRows(table), 48);
    const filled = withValues(
      grown,
      grown.series.map(({ name, values }) => ({ name, values: values.map(() => 1.25) })),
    );
    const made = (date: number) => day(date, 48).replace("A,,", "S14,0,Generated by Reweave");
    expect(new TextDecoder().decode(writtenTable(table, filled).layout.bytes).replaceAll("\n", "|")).toBe(
      file(first, made(20240302), third, made(20240304)),
    );
  });

  it("refuses what would make it invalid", () => {
    expect(() => edit(read(FILE), 0, 0, Number.NaN)).toThrow(/no empty readings/);
    expect(() => withAppendedRows(read(FILE), 3)).toThrow(/whole days.*288/);
    expect(() => withFlag(read(FILE), 0, 1)).toThrow(/NEM12 has no place/);
  });
});

describe("EPW", () => {
  const lines = fixture("reports/weather.epw").toString().split(/\r?\n/);
  const rest = lines[8].split(",").slice(7).join();
  const file = (perHour: number, rows: readonly string[]) =>
    [...lines.slice(0, 7), `DATA PERIODS,1,${perHour},Data,Sunday, 1/ 1,12/31`]
      .concat(rows.map((row) => `${row.replace(" ", ",?9,")},${rest}`))
      .join("|");

  it.each([
    [1, ["2019,1,1,23,60 1", "2019,1,1,24,60 2"], ["2019-01-01T23:00", "2019-01-02T00:00"]],
    [2, ["2019,1,1,1,30 1", "2019,1,1,1,60 2"], ["2019-01-01T00:30", "2019-01-01T01:00"]],
    [2, ["2019,1,1,1,0 1", "2019,1,1,1,0 2"], ["2019-01-01T00:30", "2019-01-01T01:00"]],
  ])("with %i records an hour, stamps close their interval", (perHour, rows, times) => {
    const table = read(file(perHour, rows));
    expect([minutesOf(table), table.series[0].time?.closes]).toEqual([times, true]);
  });

  it("takes no new rows", () => {
    expect(() => withAppendedRows(read(lines.join("|")), 24)).toThrow(/EPW/);
  });

  it("keeps a typical year in order", () => {
    const rows = ["1999,1,31,23,0 1", "1999,1,31,24,0 2", "1985,2,1,1,0 3", "1985,2,1,2,0 4"];
    expect(valuesOf(read(file(1, rows)))[0]).toEqual([1, 2, 3, 4]);
  });

  it("reads and writes each field's own missing code", () => {
    const text = file(1, ["2019,1,1,1,0 99.9", "2019,1,1,2,0 2.5", "2019,1,1,3,0 3.5"]);
    expect(valuesOf(read(text))[0]).toEqual([Number.NaN, 2.5, 3.5]);
    expect(edit(read(text), 0, 0, 1).text).toBe(text.replace("?9,99.9", "?9,1.0"));
    expect(edit(read(text), 2, 0, Number.NaN).text).toBe(text.replace(",70,", ",999,"));
    expect(namesOf(read(text)).join()).not.toMatch(/Present weather|Minute/);
  });
});
