import { readFileSync, statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { ModelError } from "../../errors.ts";
import { CHANNELS, WINDOW } from "../networks/denoiser.ts";
import { type Network, onDemand } from "../networks/networks.ts";
import { loadNetwork } from "./node.ts";

test("the ONNX file gives PyTorch's answers, and is under 8 MB", async () => {
  // The same made-up batch as in models/training/export.py.
  const wave = (pace: number, length: number) => Float32Array.from({ length }, (_, i) => Math.sin(i * pace));
  const side = wave(0.37, 2 * CHANNELS.length * WINDOW).map((value, i) => {
    const channel = CHANNELS[Math.floor(i / WINDOW) % CHANNELS.length];
    return channel === "free" ? 1 : value + (channel === "spreadInSteps" ? 1.5 : 0);
  });
  const angle = wave(0.01, 2 * WINDOW).map((value) => 0.8 + 0.7 * value);
  const velocity = await (await loadNetwork("denoiser"))({
    count: 2,
    state: wave(0.9, 2 * WINDOW),
    angle,
    side,
  });

  const answers: number[] = JSON.parse(readFileSync("fixtures/denoiser-answers.json", "utf8"));
  expect(answers).toHaveLength(velocity.length);
  expect(Math.max(...answers.map(Math.abs))).toBeGreaterThan(0.1);
  expect(Math.max(...answers.map((answer, i) => Math.abs(answer - velocity[i])))).toBeLessThan(1e-4);
  expect(statSync("models/denoiser.onnx").size).toBeLessThan(8e6);
});

test("a file that is no model is refused as such", async () => {
  await expect(loadNetwork("denoiser", "package.json")).rejects.toThrow(ModelError);
});

test("a network is loaded once, but again if that failed", async () => {
  const load = vi
    .fn(async (): Promise<Network> => async () => new Float32Array(1))
    .mockRejectedValueOnce("offline");
  const { bands } = onDemand(load);
  await expect(bands({ count: 1 })).rejects.toBe("offline");
  await Promise.all([bands({ count: 1 }), bands({ count: 1 })]);
  expect(load).toHaveBeenCalledTimes(2);
});
