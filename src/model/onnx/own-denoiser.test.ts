import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ModelError } from "../../errors.ts";
import { WINDOW } from "../networks/denoiser.ts";
import { constantModel, DENOISER_INPUTS } from "./models.test-support.ts";
import { loadRuntime } from "./node.ts";
import { openDenoiser } from "./own-denoiser.ts";
import { blankBatch } from "./session.ts";

const SHIPPED = readFileSync("models/denoiser.onnx");
const open = async (bytes: Uint8Array) => openDenoiser(await loadRuntime(), { name: "mine.onnx", bytes });
const withInputs = (inputs: typeof DENOISER_INPUTS) =>
  constantModel({ inputs: { ...DENOISER_INPUTS, ...inputs } });

test.each([
  [/not a whole ONNX model/, new Uint8Array()],
  [/not a whole ONNX model/, SHIPPED.subarray(0, 1e6)],
  [/inputs are \[features\], and must be \[state, angle, side\]/, readFileSync("models/bands.onnx")],
  [/inputs are \[state, angle, side, partners\]/, readFileSync("models/linked.onnx")],
  [
    /side is float32 \[any, 20, 128\], and must be float32 \[any, 21, 128\]/,
    withInputs({ side: ["n", 20, 128] }),
  ],
  [/state is float32 \[1, 128\]/, withInputs({ state: [1, 128] })],
  [/output is not named velocity/, constantModel({ output: "noise" })],
  [/128 numbers for each window/, constantModel({ of: "side" })],
  [/not finite/, constantModel({ operation: "Div" })],
])("a wrong file is refused: %s", async (fault, bytes) => {
  const error = await open(bytes).catch((error) => error);
  expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(fault) });
  expect(error.message).toMatch(/^mine.onnx is not a denoiser/);
});

test("runs may overlap, and releasing waits for them", async () => {
  const { denoiser, release } = await open(SHIPPED);
  const runs = [1, 2].map((count) => denoiser(blankBatch(count)));
  await release();
  expect((await Promise.all(runs)).map(({ length }) => length)).toEqual([WINDOW, 2 * WINDOW]);
  await expect(denoiser(blankBatch(1))).rejects.toThrow(ModelError);
});
