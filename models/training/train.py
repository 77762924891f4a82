"""Trains the denoiser on the files that examples.ts writes. Run it again to resume from the checkpoint."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

import torch
from loop import batches, fit, pick, read_records
from network import CHANNELS, FREE, PATCH, SPREAD_IN_STEPS, TOKENS, WINDOW, Denoiser, previous
from torch import Tensor

NOISES = 3
BATCH = 128
PEAK_RATE = 2.5e-3
PLANES = CHANNELS + 1 + NOISES

Network = Callable[[Tensor, Tensor, Tensor], Tensor]


def draw_angles(count: int, generator: torch.Generator) -> Tensor:
    """A noise level for each row: mostly one for the window, else a plateau, a ramp, or one for each patch."""

    def uniform(columns: int = 1) -> Tensor:
        return torch.rand(count, columns, generator=generator)

    position = torch.linspace(0, 1, WINDOW)
    # Sampling always starts from pure noise, so that level gets extra weight.
    flat = (uniform() * 1.1).clamp(max=1).expand(-1, WINDOW)
    half_width = 0.04 + 0.5 * uniform() ** 2
    plateau = flat * ((half_width - (position - 0.5).abs()) / (half_width * (0.1 + 0.5 * uniform()))).clamp(0.1, 1)
    ramp = flat + (position - 0.5) * (uniform() - 0.5) * 4
    patches = uniform(TOKENS).repeat_interleave(PATCH, 1)
    kind = uniform()
    share = torch.where(kind < 0.84, flat, torch.where(kind < 0.92, plateau, torch.where(kind < 0.97, ramp, patches)))
    return share.clamp(0.01, 1) * math.pi / 2


def score(error: Tensor, side: Tensor) -> Tensor:
    """Error in levels and in steps. The logarithm keeps a few wild windows from drowning the rest."""
    free = side[:, FREE]
    counts = free.sum(1).clamp(min=1)
    in_steps = error * side[:, SPREAD_IN_STEPS]
    steps = ((in_steps - previous(in_steps)) * free).clamp(-30, 30)
    losses = ((error**2).sum(1) / counts).log1p() + 0.5 * ((steps**2).sum(1) / counts).log1p()
    return (losses * counts.sqrt()).sum() / counts.sqrt().sum()


def draw_noise(records: Tensor, generator: torch.Generator) -> Tensor:
    """Any unit mixture of the stored draws is another draw from the same Gaussian."""
    mixture = torch.nn.functional.normalize(torch.randn(len(records), NOISES, 1, generator=generator), dim=1)
    return (records[:, CHANNELS + 1 : PLANES] * mixture).sum(1)


def losses(network: Network, records: Tensor, generator: torch.Generator) -> tuple[Tensor, Tensor]:
    """The network's loss and the prior's, on the same noise."""
    side, clean = records[:, :CHANNELS], records[:, CHANNELS]
    noise = draw_noise(records, generator)
    angle = draw_angles(len(records), generator)
    velocity = angle.cos() * noise - angle.sin() * clean
    predicted = network(angle.cos() * clean + angle.sin() * noise, angle, side.contiguous())
    return score(predicted - velocity, side), score(velocity, side)


@torch.no_grad()
def validate(network: Network, records: Tensor) -> float:
    """The loss as a share of the prior's."""
    generator = torch.Generator().manual_seed(0)
    totals = torch.tensor([losses(network, batch, generator) for batch in batches(records, BATCH)]).sum(0)
    return float(totals[0] / totals[1])


def train(examples: Tensor, validation: Tensor, checkpoint: Path, steps: int, fast: bool) -> None:
    torch.manual_seed(0)
    network = Denoiser()
    forward: Network = torch.compile(network, dynamic=False) if fast else network

    def loss(generator: torch.Generator) -> Tensor:
        with torch.autocast("cpu", torch.bfloat16, enabled=fast):
            return losses(forward, pick(examples, BATCH, generator), generator)[0]

    def report() -> str:
        return f"training {validate(network, examples[::300]):.4f}, validation {validate(network, validation):.4f}"

    fit(network, loss, report, checkpoint, steps, PEAK_RATE)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path, nargs="+")
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--fast", action="store_true", help="needs a C++ compiler and a CPU with bfloat16")
    args = parser.parse_args()
    sets = [read_records(paths, PLANES, WINDOW) for paths in (args.examples, [args.validation])]
    train(sets[0], sets[1], args.checkpoint, args.steps, args.fast)
