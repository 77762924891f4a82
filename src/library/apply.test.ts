import { expect, test } from "vitest";
import { edited, weather } from "../evaluate/examples.test-support.ts";
import { applyEdits, type EditList, InputError, readTable } from "../index.ts";
import { constantModel } from "../model/onnx/models.test-support.ts";

const values = [...weather(6000, 0.9)].map((noise) => (100 + 10 * noise).toFixed(1));
const table = readTable(new TextEncoder().encode(`n\n${values.join("\n")}\n`));
const redraw = (to: number): EditList => ({ version: 1, edits: [{ type: "regenerate", from: 0, to }] });

test.each<EditList>([redraw(40), { version: 1, edits: [] }])("progress rises to 1", async (list) => {
  const shares: number[] = [];
  await applyEdits(table, list, { onProgress: (share) => void shares.push(share) });
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

test("a timer can abort work that is under way, and an aborted signal starts none", async () => {
  const stop = new AbortController();
  const shares: number[] = [];
  const onProgress = (share: number) => {
    shares.push(share);
    setTimeout(() => stop.abort("enough"));
  };
  await expect(applyEdits(table, redraw(5999), { signal: stop.signal, onProgress })).rejects.toBe("enough");
  expect(shares.at(-1)).toBeLessThan(1);
  await expect(applyEdits(table, { version: 1, edits: [] }, { signal: stop.signal })).rejects.toBe("enough");
});

test("`model` takes a path or bytes, and refuses what is no denoiser", async () => {
  const withModel = async (model?: string | Uint8Array) =>
    (await applyEdits(table, redraw(40), { model })).series;
  expect(await withModel("models/denoiser.onnx")).toEqual(await withModel());
  const silent = async ({ state }) => new Float32Array(state.length);
  const [own] = await withModel(constantModel());
  expect(own.values).toEqual((await edited(table.series[0], redraw(40).edits, silent)).values);
  expect([own]).not.toEqual(await withModel());
  for (const wrong of ["models/bands.onnx", "nowhere.onnx"])
    await expect(withModel(wrong)).rejects.toThrow(InputError);
});

test("a buffer in place of bytes, or bytes in place of a table, is named as the fault", async () => {
  expect(() => readTable(new ArrayBuffer(8) as never)).toThrow(/Uint8Array/);
  await expect(applyEdits(new Uint8Array(8) as never, redraw(1))).rejects.toThrow(/from readTable/);
});
