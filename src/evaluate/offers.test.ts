import { expect, test } from "vitest";
import { datasetOf } from "../data/dataset.ts";
import { Random } from "../math/random.ts";
import { Evaluator } from "./evaluator.ts";
import { HOUR, randomEdit, seriesOf, shops, weather } from "./examples.test-support.ts";
import { applied, clashOf, faultFile, on } from "./order.test-support.ts";

const [sales, five] = [faultFile("sales"), faultFile("five")];
const MAY = on("2024-05");

/** Applies an offer as an outside program would. */
function taken(edits, { changes }) {
  const copy = structuredClone(edits);
  for (const { edit, inner, set } of changes)
    Object.assign(inner === undefined ? copy[edit] : copy[edit].edits[inner], set);
  return copy;
}

async function offersFor(dataset, edits, version = 2) {
  const error = await clashOf(dataset, edits, {}, version);
  for (const offer of error.offers) await applied(dataset, taken(edits, offer), {}, version);
  for (const { edit, field, value } of error.nearest)
    await applied(dataset, edits.with(edit, { ...edits[edit], [field]: value }), {}, version);
  return { error, texts: error.offers.map(({ text }) => text) };
}

test.each([1, 2])(
  "in version %i, a ceiling is offered that clears both a lock and a total",
  async (version) => {
    const edits = [
      { type: "lock", ...on("2024-05-06", "2024-05-10") },
      { type: "total", ...MAY, value: "+8%" },
      { type: "bounds", ...MAY, max: 1200 },
    ];
    const { error, texts } = await offersFor(sales, edits, version);
    expect(error.nearest).toEqual([{ edit: 2, field: "max", value: 1256 + 25 }]);
    expect(texts).toEqual(["Set ceiling to 1281", "Switch off edit 3"]);
    expect(error.message).toMatch(/nearest ceiling that would work for edit 3 is 1281\.$/);
  },
);

test("anchors are offered the one value at which all of them hold", async () => {
  const edits = [
    { type: "average", ...on(0, 3), value: 12 },
    { type: "anchors", ...on(0, 4), every: 1, value: 10 },
  ];
  expect((await offersFor(five, edits, 1)).error.nearest).toEqual([{ edit: 1, field: "value", value: 12 }]);
  expect((await offersFor(five, [{ type: "together", edits }])).error.offers[0].changes).toEqual([
    { edit: 0, inner: 1, set: { value: 12 } },
  ]);
});

test("a note has no number to set, so it is offered to be switched off", async () => {
  const { error, texts } = await offersFor(
    five,
    [
      { type: "lock", ...on(0, 4) },
      { type: "note", text: "20% more", ...on(1, 2) },
    ],
    1,
  );
  expect([error.nearest, texts]).toEqual([[], ["Switch off edit 2"]]);
});

test("a pasted period total is offered the value that the message names", async () => {
  const edits = [
    { type: "bounds", max: 2000 },
    { type: "totals", from: "2024-04", period: "month", values: [40_000, 90_000] },
  ];
  const { error } = await offersFor(sales, edits);
  expect(error.offers[0]).toEqual({
    text: "Set total 2 to 62000",
    changes: [{ edit: 1, set: { values: [40_000, 62_000] } }],
  });
  expect(error.message).toMatch(/for edit 2 is 62000\./);
});

test("one offer mends two clashes", async () => {
  const high = (at) => ({ type: "anchor", at, value: 3000 });
  const { texts } = await offersFor(sales, [{ type: "bounds", max: 2000 }, high(20), high(200)]);
  expect([texts[0], texts.at(-1)]).toEqual([
    "Set value of edit 2 to 2000 and value of edit 3 to 2000",
    "Switch off edits 2 and 3",
  ]);
});

test("a thousand totals that clash make a short message, in plain words", async () => {
  const series = seriesOf(
    weather(1000, 0.3).map((noise) => 100 + 10 * noise),
    0,
    24 * HOUR,
  );
  const edits = [
    { type: "totals", from: 0, period: "day", values: new Array(1000).fill(90) },
    { type: "total", ...on(0, 999), value: 5 },
  ];
  expect((await offersFor(datasetOf([series]), edits, 1)).error.message.length).toBeLessThan(300);
  const { error } = await offersFor(sales, [
    { type: "anchor", at: 3, value: 900 },
    { type: "total", ...on(0, 9), value: 5 },
  ]);
  expect(error.message).toMatch(/a floor below zero allows that/);
  expect(error.message).not.toMatch(/bounds|"min"/);
});

test.each([1, 2])("in version %i, every random clash has offers, and every offer works", async (version) => {
  const dataset = shops(70);
  const types = [
    "anchor",
    "anchors",
    "total",
    "average",
    "totals",
    "bounds",
    "bounds",
    "lock",
    "note",
    "scale",
  ];
  let clashes = 0;
  for (let seed = 0; seed < 120 * Number(process.env.RUNS ?? 1); seed++) {
    const random = new Random(seed);
    const all = Array.from({ length: 5 }, () => ({ ...randomEdit(random, dataset, types), column: "north" }));
    const { refusals } = await new Evaluator(dataset, {}).evaluate(
      { version, edits: all },
      { lenient: true },
    );
    const edits = all.filter(
      (_, index) => !refusals.some(({ edit, clashing }) => edit === index && clashing.length === 0),
    );
    if (refusals.every(({ clashing }) => clashing.length === 0)) continue;
    clashes++;
    expect((await offersFor(dataset, edits, version)).texts.length).toBeGreaterThan(0);
  }
  expect(clashes).toBeGreaterThan(25);
});
