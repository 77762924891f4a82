import { unzipSync } from "fflate";
import { afterAll, afterEach, expect, test } from "vitest";
import { changedRows } from "../src/data/spans.ts";
import { solar, weather } from "../src/evaluate/examples.test-support.ts";
import { readTable } from "../src/index.ts";
import { correlation, countPresent, extent, mean, sum } from "../src/math/vector.ts";
import { csvOf, SALES, UNITS } from "../src/workspace/files.test-support.ts";
import { DESKTOP, EditorPage, launch, TABLET, valuesIn } from "./harness.ts";

const { browser, address, close } = await launch();
let editor: EditorPage;
afterAll(close);
afterEach(async () => {
  await editor.page.close();
  expect(editor.errors).toEqual([]);
});

async function start(device: typeof DESKTOP, colorScheme: "light" | "dark", name: string, content: string) {
  editor = await EditorPage.visit(browser, address, undefined, { ...device, colorScheme });
  await editor.open(name, content);
}

const hourOf = (hour: number) => new Date(Date.UTC(2024, 5, 1, hour)).toISOString().slice(0, 16);
const monthOf = (month: number) => new Date(Date.UTC(2019, month)).toISOString().slice(0, 7);

test("a planner spreads a month's total in whole units around a locked week (desktop, light)", async () => {
  await start(DESKTOP, "light", "sales.csv", SALES);
  await editor.field("Snap selections").selectOption("week");
  const week = await editor.at(0.43, 0.2);
  await editor.page.mouse.click(week.x, week.y);
  await editor.button("Lock").click();
  await editor.field("Snap selections").selectOption("month");
  await editor.page.mouse.click(week.x - 30, week.y + 20);
  await editor.type("Total", "+8%");
  await editor.page.getByRole("tab", { name: "Table" }).click();
  await editor.field("Show").selectOption("month");
  await editor.type("2023-05", "9,001");

  const values = await editor.exported();
  expect(await editor.edits()).toMatchObject([
    { type: "lock", from: "2023-03-13", to: "2023-03-19" },
    { type: "total", from: "2023-03-01", to: "2023-03-31" },
    { type: "total", from: "2023-05-01", to: "2023-05-31" },
  ]);
  expect(sum(values.subarray(59, 90))).toBe(Math.round(1.08 * sum(UNITS.subarray(59, 90))));
  expect(sum(values.subarray(120, 151))).toBe(9001);
  expect(values.every(Number.isInteger)).toBe(true);
  const free = (row: number) =>
    (row >= 59 && row < 71) || (row >= 78 && row < 90) || (row >= 120 && row < 151);
  expect([...changedRows(UNITS, values)].filter((row) => !free(row))).toEqual([]);
  expect(await editor.status()).toContain("WASM");
});

test("a hydrologist removes a spike, fills one gap, corrects drift and can defend it (tablet, dark)", async () => {
  const missing = (row: number) => (row >= 90 && row < 98) || row === 200;
  const cells = [...weather(240, 0.95)].map((noise, row) =>
    missing(row) ? "-9999" : row === 40 ? "19.50" : (12 + noise).toFixed(2),
  );
  const file = csvOf("time,stage", cells, hourOf);
  const raw = valuesIn(Buffer.from(file));
  await start(TABLET, "dark", "gauge.csv", file);

  await editor.select(hourOf(40), hourOf(40));
  await editor.button("Remove and fill").tap();
  await editor.type("Reason", "=debris on the sensor");
  await editor.button("Close").tap();
  await editor.touch([await editor.at(0.35, 0.3), await editor.at(0.55, 0.3)]);
  await editor.button("Fill gaps").tap();
  await editor.button("Close").tap();
  await editor.select(hourOf(180), hourOf(239));
  await editor.page.getByText("Scale, offset, drift, trend").tap();
  await editor.type("Drift by", "-0.59");
  await editor.press("Add original values and flags");
  await editor.keys("Escape");

  const exported = await editor.download("Export CSV");
  const values = valuesIn(exported);
  const lines = exported.toString().trim().split("\n").slice(1);
  expect(Math.abs(values[40] - (raw[39] + raw[41]) / 2)).toBeLessThan(1.5);
  expect(countPresent(values)).toBe(239);
  expect([values[210] - raw[210], values[239] - raw[239]]).toEqual([
    expect.closeTo(-0.3, 1),
    expect.closeTo(-0.59, 6),
  ]);
  expect(values.subarray(98, 180)).toEqual(raw.subarray(98, 180));
  expect(lines[40]).toMatch(/,19\.50,filled$/);
  expect(lines[93]).toMatch(/,-9999,filled$/);
  expect(lines[200]).toBe(`${hourOf(200)},-9999,-9999,`);
  const log = (await editor.download("Change log")).toString().trim().split("\n");
  expect(log).toHaveLength(1 + changedRows(raw, values).length);
  expect(log[1]).toMatch(/^stage,2024-06-02T16:00,19\.5,[\d.]+,filled,1\. fill.*,'=debris on the sensor\s*$/);
});

test("an energy modeller raises a solar profile's energy under a peak cap (desktop, dark)", async () => {
  const { values: before } = solar(14);
  const lines = [...before].map((value, row) => `${hourOf(row)};${value.toFixed(2).replace(".", ",")}\r\n`);
  await start(DESKTOP, "dark", "pv.csv", `Zeit;kW\r\n${lines.join("")}`);
  const energy = Math.round(1.15 * sum(before));
  await editor.type("Total", `${energy}`);
  await editor.type("Ceiling", "48");
  await editor.settled();
  await editor.drag(await editor.find(0.5, "limit"), 0, 40);

  const exported = await editor.download("Export CSV");
  const values = valuesIn(exported);
  const [, { max }] = await editor.edits();
  expect(max).toBeLessThan(46);
  expect(extent(values)).toEqual([0, max]);
  expect(sum(values)).toBeCloseTo(energy, 6);
  expect(values.filter((value, row) => before[row] === 0 && value !== 0)).toHaveLength(0);
  expect(exported.toString()).toMatch(/^Zeit;kW\r\n([\d:T-]+;\d+,\d\d\r\n){336}$/);
});

test("a statistician makes months agree with annual figures, earlier years frozen (tablet, light)", async () => {
  const before = weather(60, 0.5).map((noise, month) =>
    Number((100 + 25 * Math.sin((month * Math.PI) / 6) + 2 * noise).toFixed(1)),
  );
  await start(TABLET, "light", "index.csv", csvOf("month,output", before, monthOf));
  await editor.select("2019", "2020");
  await editor.button("Lock").tap();
  await editor.select("2021", "2023");
  await editor.page.getByText("Paste period totals").tap();
  await editor.page.getByLabel("One on each line").fill("1250.5\n1310\n1290.3");
  await editor.field("Period").selectOption("year");
  await editor.button("Set totals").tap();

  const values = await editor.exported();
  expect(values.subarray(0, 24)).toEqual(before.subarray(0, 24));
  expect([24, 36, 48].map((first) => sum(values.subarray(first, first + 12)).toFixed(6))).toEqual([
    "1250.500000",
    "1310.000000",
    "1290.300000",
  ]);
  const steps = (series: Float64Array) => series.subarray(24).map((value, i) => value - series[23 + i]);
  const [was, now] = [before, values].map(steps);
  expect(mean(now.map((step, i) => Math.abs(step - was[i])))).toBeLessThan(0.3 * mean(was.map(Math.abs)));
});

test("an ML engineer builds labelled anomalies on identical noise, and variants (desktop, light)", async () => {
  const stamp = (row: number) => new Date(Date.UTC(2024, 0, 1) + 250 * row + 7).toISOString();
  const clean = weather(200, 0.3).map((noise, row) => Number((Math.sin(row / 4) + noise / 10).toFixed(4)));
  await start(DESKTOP, "light", "signal.csv", csvOf("timestamp,signal", clean, stamp));
  await editor.drag(await editor.find(0.3), 0, -120);
  await editor.type("Reach in rows", "0");
  await editor.type("Value", "4");
  await editor.press("Add original values and flags");
  await editor.keys("Escape");
  const spiked = await editor.download("Export CSV");
  const [spike, ...others] = changedRows(clean, valuesIn(spiked));
  expect([valuesIn(spiked)[spike], others]).toEqual([4, []]);
  expect(valuesIn(spiked, 1)).toEqual(clean);
  expect(spiked.toString().match(/.*edited/g)).toEqual([expect.stringContaining(stamp(spike))]);

  await editor.press("Duplicate");
  await editor.drag(await editor.at(0.6, 0.2), 100, 0);
  await editor.button("Regenerate").click();
  await editor.type("Variants", "2");
  const zipped = await editor.download("Export variants");
  const [one, two] = Object.values(unzipSync(zipped)).map((variant) => valuesIn(variant));
  expect(changedRows(one, two).length).toBeGreaterThan(15);
  const redrawn = (values: Float64Array) => Float64Array.from(changedRows(one, two), (row) => values[row]);
  for (const take of [one, two]) expect(correlation(redrawn(take), redrawn(clean))).toBeGreaterThan(0.7);
  expect(one.subarray(0, 100)).toEqual(valuesIn(spiked).subarray(0, 100));
  expect(unzipSync(await editor.download("Export variants"))).toEqual(unzipSync(zipped));

  await editor.open("labelled.csv", spiked);
  expect(await editor.download("Export CSV")).toEqual(spiked);
  expect(readTable(spiked).series[0].time?.instants[1]).toBe(Date.parse(stamp(1)));
});
