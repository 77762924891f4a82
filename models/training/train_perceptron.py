"""Fits a small MLP by least squares to records of features and outputs, and exports it."""

import argparse
from pathlib import Path

import torch
from loop import FIXED_POINT, fit, pick, read_records
from onnx_files import write_onnx
from torch import Tensor, nn

BATCH = 512
WIDTH = 96


class Perceptron(nn.Module):
    def __init__(self, inputs: int, outputs: int) -> None:
        super().__init__()
        self.hidden = nn.Sequential(nn.Linear(inputs, WIDTH), nn.SiLU(), nn.Linear(WIDTH, WIDTH), nn.SiLU())
        self.head = nn.Linear(WIDTH + inputs, outputs)
        nn.init.zeros_(self.head.weight)

    def forward(self, features: Tensor) -> Tensor:
        outputs: Tensor = self.head(torch.cat([self.hidden(features), features], 1))
        return outputs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--shape", type=int, nargs=2, metavar=("FEATURES", "OUTPUTS"), required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--model", type=Path, required=True)
    args = parser.parse_args()
    examples, validation = (read_records([path], sum(args.shape)) for path in (args.examples, args.validation))
    torch.manual_seed(0)
    network = Perceptron(*args.shape)

    def error(records: Tensor) -> Tensor:
        features, wanted = torch.split(records, args.shape, 1)
        return nn.functional.mse_loss(network(features), wanted)

    @torch.no_grad()
    def report() -> str:
        records = validation.float() / FIXED_POINT
        return f"validation {error(records) / (records[:, args.shape[0] :] ** 2).mean():.4f} of answering zero"

    fit(network, lambda generator: error(pick(examples, BATCH, generator)), report, args.checkpoint, args.steps, 5e-3)
    write_onnx(network, {"features": torch.zeros(3, args.shape[0])}, "outputs", args.model)


if __name__ == "__main__":
    main()
