"""Exports a checkpoint to ONNX, with PyTorch's answers on a made-up batch for the tests to compare against."""

import argparse
import json
import math
from pathlib import Path

import torch
from network import CHANNELS, FREE, SPREAD_IN_STEPS, WINDOW, Denoiser
from onnx_files import write_onnx
from torch import Tensor

INPUTS = ["state", "angle", "side"]


def probe_batch(count: int) -> tuple[Tensor, Tensor, Tensor]:
    """Inputs from a formula that src/model/onnx/onnx.test.ts repeats, so that only the answers need storing."""

    def wave(pace: float, *shape: int) -> Tensor:
        return (torch.arange(math.prod(shape), dtype=torch.float64) * pace).sin().float().view(shape)

    side = wave(0.37, count, CHANNELS, WINDOW)
    side[:, FREE] = 1
    side[:, SPREAD_IN_STEPS] += 1.5
    return wave(0.9, count, WINDOW), 0.8 + 0.7 * wave(0.01, count, WINDOW), side


def export(checkpoint: Path, model_path: Path, answers_path: Path) -> None:
    network = Denoiser().eval()
    network.load_state_dict(torch.load(checkpoint)["network"])
    batch = probe_batch(2)
    write_onnx(network, dict(zip(INPUTS, batch, strict=True)), "velocity", model_path)
    with torch.no_grad():
        answers = network(*batch).flatten().tolist()
    answers_path.write_text(json.dumps([round(answer, 6) for answer in answers]) + "\n")


if __name__ == "__main__":
    root = Path(__file__).parents[2]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkpoint", type=Path)
    parser.add_argument("--model", type=Path, default=root / "models/denoiser.onnx")
    parser.add_argument("--answers", type=Path, default=root / "fixtures/denoiser-answers.json")
    args = parser.parse_args()
    export(args.checkpoint, args.model, args.answers)
