"""Trains the what-if network on the files that whatif-examples.ts writes, and exports it."""

import argparse
import math
from pathlib import Path

import torch
from loop import batches, fit, pick, read_records
from network import WINDOW, previous
from onnx_files import MODELS, write_onnx
from torch import Tensor
from torch.nn import functional
from whatif_network import ENVIRONMENTS, TEMPERATURE, WhatIf

BATCH = 64
# A fifth of the passes see neither drive nor environment.
UNCONDITIONAL = BATCH // 4
# The paper weighs swapped prediction at 0.5 or more, which hardens the weights into a choice of one environment.
SWAP_WEIGHT = 0.002
ORTHOGONALITY_WEIGHT = 0.5


@torch.no_grad()
def balanced(scores: Tensor) -> Tensor:
    """Sinkhorn's assignments, in which every environment gets an equal share of the batch."""
    shares = (scores / 0.05).softmax(1) + 1e-6
    for _ in range(3):
        shares = functional.normalize(functional.normalize(shares, p=1, dim=0), p=1, dim=1)
    return shares


def swapped_prediction(first: Tensor, second: Tensor) -> Tensor:
    pairs = ((first, second), (second, first))
    return torch.stack([functional.cross_entropy(one / TEMPERATURE, balanced(other)) for one, other in pairs]).mean()


def score(error: Tensor) -> Tensor:
    return ((error**2).mean(1).log1p() + 0.5 * ((error - previous(error)) ** 2).mean(1).log1p()).mean()


def losses(network: WhatIf, records: Tensor, generator: torch.Generator) -> tuple[Tensor, Tensor]:
    """The denoising loss under the inferred environment, and the rest of the objective."""
    seen, other = records.unbind(1)
    clean, drive = other[:, 0], other[:, 1]
    # The response to a driver is settled at high noise, so those levels get more of the batch.
    angle = (1.15 * torch.rand(len(records), 1, generator=generator) ** 0.6).clamp(0.02, 1) * math.pi / 2
    noise = torch.randn(clean.shape, generator=generator)
    state, velocity = angle.cos() * clean + angle.sin() * noise, angle.cos() * noise - angle.sin() * clean
    scores = network.scores(seen)
    denoising = score(network.adjusted(state, angle, drive, scores) - velocity)
    blind = score(network.unconditional(state[:UNCONDITIONAL], angle[:UNCONDITIONAL]) - velocity[:UNCONDITIONAL])
    overlap = ((network.bank @ network.bank.T - torch.eye(len(network.bank))) ** 2).sum()
    swapped = swapped_prediction(scores, network.scores(other))
    return denoising, blind / 4 + SWAP_WEIGHT * swapped + ORTHOGONALITY_WEIGHT * overlap


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--environments", type=int, default=ENVIRONMENTS, help="1 trains it without a bank")
    parser.add_argument("--model", type=Path, default=MODELS / "whatif.onnx")
    args = parser.parse_args()
    examples, validation = (read_records([path], 2, 3, WINDOW) for path in (args.examples, args.validation))
    torch.manual_seed(0)
    network = WhatIf(args.environments)

    def loss(generator: torch.Generator) -> Tensor:
        return torch.stack(losses(network, pick(examples, BATCH, generator), generator)).sum()

    @torch.no_grad()
    def report() -> str:
        generator = torch.Generator().manual_seed(0)
        each = [losses(network, batch, generator)[0] for batch in batches(validation, 256)]
        return f"validation {torch.stack(each).mean():.4f}"

    fit(network, loss, report, args.checkpoint, args.steps, 3e-3)
    shapes = {"state": [WINDOW], "angle": [1], "drive": [WINDOW], "evidence": [3, WINDOW], "guidance": [1]}
    write_onnx(network, {name: torch.rand(5, *shape) for name, shape in shapes.items()}, "velocity", args.model)


if __name__ == "__main__":
    main()
