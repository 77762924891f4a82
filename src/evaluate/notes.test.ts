import { describe, expect, test } from "vitest";
import type { Edit } from "../edits/registry.ts";
import { InputError } from "../errors.ts";
import { Random } from "../math/random.ts";
import { gather, mean, rowsWhere } from "../math/vector.ts";
import type { Networks } from "../model/networks/networks.ts";
import { nodeHost, shippedNetworks } from "../model/onnx/node.ts";
import { textEncoderFor } from "../model/onnx/text-model.ts";
import {
  changedRows,
  edited,
  exactSum,
  HOUR,
  model,
  seriesOf,
  together,
  weather,
} from "./examples.test-support.ts";

const reading: Networks = { ...shippedNetworks, text: await textEncoderFor(nodeHost) };
const sales = seriesOf(
  weather(365, 0.5).map((noise, day) => 1000 + 150 * Math.sin((2 * Math.PI * day) / 7) + 40 * noise),
  0,
  24 * HOUR,
);
/** 3 to 7 March. */
const [FIRST, LAST] = [61, 65];
const DAYS = [61, 62, 63, 64, 65];
const totalOf = (values: Float64Array) => Number(exactSum(values, 0, FIRST, LAST));
const before = totalOf(sales.values);

async function noted(text: string, others: Edit[] = [], networks = reading, series = sales) {
  const { values, report } = await together([series], [{ type: "note", text }, ...others], networks);
  return { values: values.value, outcome: report.edits[0] };
}

describe("a note with an amount, and no text model", () => {
  test.each([
    ["closed 3–7 March", 0],
    ["promotion 3–7 March, expect about 20% more", Math.round(1.2 * before)],
    ["3 to 7 March: a quarter less", Math.round(0.75 * before)],
    ["total of 4,000 over 3–7 March", 4000],
  ])("%s is honoured exactly, on its own days", async (text, total) => {
    const { values, outcome } = await noted(text, [], shippedNetworks);
    expect([totalOf(values), outcome.met]).toEqual([total, true]);
    expect(changedRows(sales.values, values)).toEqual(DAYS);
  });

  test("its proposal, as ordinary edits, gives the same values", async () => {
    const { values, outcome } = await noted("20% more 3–7 March");
    expect((await together([sales], [...(outcome.proposal ?? [])])).values.value).toEqual(values);
  });

  test("it holds together with a lock", async () => {
    const { values } = await noted("20% more 3–7 March", [{ type: "lock", from: 63, to: 63 }]);
    expect([totalOf(values), values[63]]).toEqual([Math.round(1.2 * before), sales.values[63]]);
  });

  test("it revises an extension", async () => {
    const series = { ...sales, values: sales.values.slice().fill(NaN, -31), appended: 31 };
    const { values } = await noted("closed 24–26 December", [{ type: "extend", steps: 31 }], reading, series);
    expect(rowsWhere(365, (row) => !(values[row] > 0))).toEqual(Int32Array.of(357, 358, 359));
  });

  test.each([
    ["20% more", /When is this\?/],
    ["20% more in March 2031", /outside the series/],
  ])("%s is asked about", async (text, message) => {
    await expect(noted(text)).rejects.toThrow(InputError);
    await expect(noted(text)).rejects.toThrow(message);
  });
});

describe("a note without an amount", () => {
  test.each([
    ["Big discount campaign", 1],
    ["A snowstorm keeps customers at home", -1],
  ])("%s moves its days the right way", async (text, sign) => {
    const { values } = await noted(`${text} 3–7 March`);
    expect(Math.sign(totalOf(values) - before)).toBe(sign);
    expect(values.subarray(0, FIRST)).toEqual(sales.values.subarray(0, FIRST));
  });

  test.each(["The promotion of 3–7 March is cancelled", "Team meeting to review the slides on 3 March"])(
    "%s changes nothing",
    async (text) => {
      expect(await noted(text)).toMatchObject({ values: sales.values, outcome: { summary: "No change" } });
    },
  );

  test("says what is missing when there is no text model", async () => {
    const { values, outcome } = await noted("Big discount campaign 3–7 March", [], shippedNetworks);
    expect([values, outcome.met]).toEqual([sales.values, false]);
    expect(outcome.warning).toContain("text model");
  });
});

describe("fills", () => {
  const gappy = {
    ...sales,
    values: sales.values
      .slice()
      .fill(NaN, FIRST, LAST + 1)
      .fill(NaN, 200, 205),
  };
  const fill: Edit = { type: "fill", mode: "likely" };

  test("a note informs the gap that it falls on, and says so; an irrelevant one is passed over", async () => {
    const plain = (await together([gappy], [fill])).values.value;
    const storm = await noted("A snowstorm keeps customers at home 3–7 March", [fill], reading, gappy);
    expect(totalOf(storm.values)).toBeLessThan(0.92 * totalOf(plain));
    expect(changedRows(plain, storm.values)).toEqual(DAYS);
    expect(storm.outcome.informed).toEqual([{ first: FIRST, last: LAST }]);
    const idle = await noted("Team meeting to review the slides on 3 March", [fill], reading, gappy);
    expect([idle.values, idle.outcome.informed]).toEqual([plain, []]);
  });

  const level = seriesOf(weather(1000, 0.8), 3);
  async function fillsOf(isLost: (value: number) => boolean) {
    const values = level.values.map((value) => (isLost(value) ? NaN : value));
    const lost = rowsWhere(values.length, (row) => Number.isNaN(values[row]));
    const filled = async (dropout: boolean) =>
      gather((await edited({ ...level, values }, [fill], model, 0, { dropout })).values, lost);
    return { truth: gather(level.values, lost), aware: await filled(true), unaware: await filled(false) };
  }

  test.each([1, -1])("a sensor that drops out beyond %i is filled beyond it", async (limit) => {
    const { truth, aware, unaware } = await fillsOf((value) => value / limit > 1);
    const bias = (guess: Float64Array) => Math.abs(mean(guess) - mean(truth));
    expect(bias(aware)).toBeLessThan(0.6 * bias(unaware));
  });

  test("a fill says which way it leans, and can be told not to", async () => {
    const series = { ...level, values: level.values.map((value) => (value > 1 ? NaN : value)) };
    const leaningOf = async (edit: Edit) => (await edited(series, [edit])).report.edits[0].leaning;
    expect(await leaningOf({ type: "fill" })).toBe("high");
    expect(await leaningOf({ type: "fill", dropout: false })).toBeUndefined();
  });

  test("values that went missing at random are filled as ever", async () => {
    const random = new Random(2);
    const { aware, unaware } = await fillsOf(() => random.chance(0.1));
    expect(aware).toEqual(unaware);
  });
});
