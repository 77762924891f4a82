"""Goes on training the shipped denoiser on the examples that fine-tune.ts writes into a folder."""

import argparse
import json
import logging
import warnings
from pathlib import Path

import torch
from export import INPUTS, probe_batch
from loop import fit, pick, read_records
from network import WINDOW
from onnx_files import MODELS, read_denoiser, write_onnx
from train import PLANES, losses, validate

BATCH = 64
# A fifth of the rate that trained it, so that it keeps most of what it knows.
PEAK_RATE = 5e-4


def fine_tune(folder: Path, steps: int) -> None:
    examples, held_out = (read_records([folder / f"{split}.bin"], PLANES, WINDOW) for split in ("train", "validation"))
    network = read_denoiser(MODELS / "denoiser.onnx")
    history = [validate(network, held_out)]

    def loss(generator: torch.Generator) -> torch.Tensor:
        return losses(network, pick(examples, BATCH, generator), generator)[0]

    def report() -> str:
        history.append(validate(network, held_out))
        return f"held-out loss {history[-1]:.4f}, from {history[0]:.4f}"

    fit(network, loss, report, folder / "checkpoint.pt", steps, PEAK_RATE)
    write_onnx(network, dict(zip(INPUTS, probe_batch(2), strict=True)), "velocity", folder / "model.onnx")
    (folder / "losses.json").write_text(json.dumps({"shipped": history[0], "tuned": history[-1]}))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--steps", type=int, required=True)
    args = parser.parse_args()
    # The exporter remarks on its own insides, which a user can do nothing about.
    logging.getLogger("torch.onnx").setLevel(logging.ERROR)
    warnings.simplefilter("ignore")
    fine_tune(args.folder, args.steps)
