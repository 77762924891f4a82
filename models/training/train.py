"""Trains the denoiser on the files that examples.ts writes. Run it again to resume from the checkpoint."""

import argparse
import math
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from muon import Muon
from network import CHANNELS, FREE, PATCH, SPREAD_IN_STEPS, TOKENS, WINDOW, Denoiser, previous
from torch import Tensor

NOISES = 3
FIXED_POINT = 1024
BATCH = 128
PEAK_RATE = 2.5e-3
WARM_UP = 100
REPORT_EVERY = 500

Network = Callable[[Tensor, Tensor, Tensor], Tensor]


def read_examples(paths: list[Path]) -> Tensor:
    records = np.concatenate([np.fromfile(path, np.int16) for path in paths])
    return torch.from_numpy(records).view(-1, CHANNELS + 1 + NOISES, WINDOW)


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


def losses(network: Network, records: Tensor, generator: torch.Generator) -> tuple[Tensor, Tensor]:
    """The network's loss and the prior's, on the same noise."""
    side, real, noises = torch.split(records.float() / FIXED_POINT, [CHANNELS, 1, NOISES], 1)
    # Any unit mixture of the stored draws is another draw from the same Gaussian.
    mixture = torch.nn.functional.normalize(torch.randn(len(records), NOISES, 1, generator=generator), dim=1)
    clean, noise = real[:, 0], (noises * mixture).sum(1)
    angle = draw_angles(len(records), generator)
    velocity = angle.cos() * noise - angle.sin() * clean
    predicted = network(angle.cos() * clean + angle.sin() * noise, angle, side.contiguous())
    return score(predicted - velocity, side), score(velocity, side)


@torch.no_grad()
def validate(network: Network, records: Tensor) -> float:
    """The loss as a share of the prior's."""
    generator = torch.Generator().manual_seed(0)
    totals = torch.tensor([losses(network, batch, generator) for batch in torch.split(records, BATCH)]).sum(0)
    return float(totals[0] / totals[1])


def train(examples: Tensor, validation: Tensor, checkpoint: Path, steps: int, fast: bool) -> None:
    torch.manual_seed(0)
    network = Denoiser()
    hidden = {
        name: weight
        for name, weight in network.named_parameters()
        if name.endswith(("qkv.weight", "merge.weight", "up.weight", "down.weight", "embed.weight"))
    }
    muon = Muon(hidden.values())
    others = [weight for name, weight in network.named_parameters() if name not in hidden]
    adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0, fused=True)
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        adam.load_state_dict(saved["adam"])
        muon.velocities, done = saved["muon"], saved["step"]
    forward: Network = torch.compile(network, dynamic=False) if fast else network
    started = time.monotonic()

    for step in range(done + 1, steps + 1):
        generator = torch.Generator().manual_seed(step)
        batch = examples[torch.randint(len(examples), (BATCH,), generator=generator)]
        network.zero_grad()
        with torch.autocast("cpu", torch.bfloat16, enabled=fast):
            loss = losses(forward, batch, generator)[0]
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        rate = PEAK_RATE * min(step / WARM_UP, 1, (steps + 1 - step) / (0.6 * steps))
        adam.param_groups[0]["lr"] = rate
        adam.step()
        muon.step(rate)
        if step % REPORT_EVERY == 0 or step == steps:
            state = {"network": network.state_dict(), "adam": adam.state_dict(), "muon": muon.velocities}
            torch.save({**state, "step": step}, checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)
            seen, unseen = validate(network, examples[::300]), validate(network, validation)
            minutes = (time.monotonic() - started) / 60
            print(f"step {step}, {minutes:.1f} min: training {seen:.4f}, validation {unseen:.4f}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path, nargs="+")
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--fast", action="store_true", help="needs a C++ compiler and a CPU with bfloat16")
    args = parser.parse_args()
    torch.set_flush_denormal(True)
    train(read_examples(args.examples), read_examples([args.validation]), args.checkpoint, args.steps, args.fast)
