"""Trains CGFM's flow on the files that refiner-examples.ts writes, and exports it."""

import argparse
from pathlib import Path

import torch
from forecaster_network import soften
from loop import batches, fit, pick, read_records
from network import PATCH, TOKENS, WINDOW, Block, previous
from onnx_files import MODELS, write_onnx
from torch import Tensor, nn

# src/model/forecast/flow.ts has the list of channels. The first six are the source's distances from other forecasts.
CHANNELS = 12
DISTANCES = 6
PRESENT = 11
WIDTH = 48
BATCH = 64
SOURCE_NOISE = 1.0


class Refiner(nn.Module):
    """Predicts the true rows from a point on the path to them. It also sees the source itself, so cannot lose it."""

    def __init__(self) -> None:
        super().__init__()
        self.embed = nn.Linear((CHANNELS + DISTANCES + 1) * PATCH, WIDTH)
        self.overall = nn.Linear(3 * DISTANCES, WIDTH)
        self.blocks = nn.ModuleList(Block(WIDTH) for _ in range(3))
        self.norm = nn.LayerNorm(WIDTH)
        self.head = nn.Linear(WIDTH, (DISTANCES + 2) * PATCH)
        nn.init.zeros_(self.head.weight)

    def forward(self, state: Tensor, time: Tensor, side: Tensor) -> Tensor:
        present, distances = side[:, PRESENT : PRESENT + 1], side[:, :DISTANCES]
        share = time**3
        # What the path has gained of the truth, apart from the source's own part in it.
        gained = (state - (1 - share) * side[:, 0]) * present[:, 0]
        steps = (distances - previous(distances.flatten(0, 1)).view_as(distances)).abs() * present
        rows = torch.cat([soften(side), (steps + 0.02).log() / 3, soften(gained)[:, None]], 1).transpose(1, 2)
        means = [part.sum(2) / present.sum(2) for part in (distances, distances.abs(), steps.sqrt())]
        overall = torch.cat([soften(means[0]), (means[1] + 0.02).log() / 2, (means[2] + 0.05).log()], 1)
        tokens = self.embed(rows.reshape(-1, TOKENS, self.embed.in_features)) + self.overall(overall)[:, None]
        levels = torch.stack([share, 1 - share, (1.02 - share).log() / 2], -1)
        for block in self.blocks:
            tokens = block(tokens, levels)
        terms = torch.cat([distances, gained[:, None], present], 1).transpose(1, 2)
        weights: Tensor = self.head(self.norm(tokens)).view(-1, WINDOW, DISTANCES + 2)
        return 0.5 * (weights * terms).sum(-1) + share * gained


def error_of(network: Refiner, records: Tensor, time: Tensor, noise: Tensor) -> Tensor:
    side, truth = records[:, :CHANNELS], records[:, CHANNELS]
    state = time**3 * truth + (1 - time**3) * (side[:, 0] + SOURCE_NOISE * noise)
    errors: Tensor = ((network(state, time, side) - truth).abs() * side[:, PRESENT]).sum(1) / side[:, PRESENT].sum(1)
    return errors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--model", type=Path, default=MODELS / "refiner.onnx")
    args = parser.parse_args()
    examples, validation = (read_records([path], CHANNELS + 1, WINDOW) for path in (args.examples, args.validation))
    torch.manual_seed(0)
    network = Refiner()

    def loss(generator: torch.Generator) -> Tensor:
        time, noise = 0.9 * torch.rand(BATCH, 1, generator=generator), torch.randn(BATCH, WINDOW, generator=generator)
        return (error_of(network, pick(examples, BATCH, generator), time, noise) / 3).log1p().mean()

    @torch.no_grad()
    def report() -> str:
        each = [
            error_of(network, batch, torch.zeros(len(batch), 1), torch.zeros(len(batch), WINDOW))
            for batch in batches(validation, 256)
        ]
        return f"validation {torch.cat(each).log1p().mean():.4f}"

    fit(network, loss, report, args.checkpoint, args.steps, 3e-3)
    inputs = {"state": torch.zeros(3, WINDOW), "time": torch.zeros(3, 1), "side": torch.ones(3, CHANNELS, WINDOW)}
    write_onnx(network, inputs, "clean", args.model)


if __name__ == "__main__":
    main()
