import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Series } from "../../src/data/series.ts";
import { InputError } from "../../src/errors.ts";
import { writeOwnExamples } from "./own-examples.ts";

export const USUAL_STEPS = 250;
const EXAMPLES_PER_STEP = 12;
const HELD_OUT_EXAMPLES_PER_STEP = 3;

export interface FineTuned {
  readonly model: Uint8Array;
  /** On the held-out rows, as shares of the prior's. */
  readonly losses: { readonly shipped: number; readonly tuned: number };
}

/** Trains the shipped denoiser further on some series, saying how it goes on standard error. */
export function fineTune(series: readonly Series[], steps: number): FineTuned {
  const findsPackages =
    "import importlib.util as u; assert all(map(u.find_spec, ['torch', 'onnx', 'onnxscript']))";
  if (!runsInPython(["-c", findsPackages], "ignore")) {
    throw new InputError(
      'Fine-tuning needs Python with PyTorch. Run "pip install -r models/training/requirements.txt", or set PYTHON to an interpreter that has them.',
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "reweave-"));
  try {
    console.error("Making examples.");
    writeOwnExamples(series, "train", EXAMPLES_PER_STEP * steps, join(folder, "train.bin"));
    writeOwnExamples(
      series,
      "validation",
      HELD_OUT_EXAMPLES_PER_STEP * steps,
      join(folder, "validation.bin"),
    );
    console.error(`Training for ${steps} steps.`);
    const script = fileURLToPath(new URL("fine_tune.py", import.meta.url));
    if (!runsInPython([script, folder, "--steps", `${steps}`], process.stderr.fd))
      throw new Error("Training failed. See Python's message above.");
    return {
      model: readFileSync(join(folder, "model.onnx")),
      losses: JSON.parse(readFileSync(join(folder, "losses.json"), "utf8")),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function runsInPython(args: readonly string[], output: "ignore" | number): boolean {
  const python = process.env.PYTHON ?? "python3";
  return spawnSync(python, ["-B", ...args], { stdio: ["ignore", output, output] }).status === 0;
}
