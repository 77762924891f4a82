"""What every training script shares: fixed-point records, and a resumable loop."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import torch
from muon import Muon
from torch import Tensor, nn

FIXED_POINT = 1024
WARM_UP = 100
REPORT_EVERY = 500
# Muon suits the matrices inside a network, not its narrow inputs and outputs.
LEAST_MUON_SIDE = 32


def read_records(paths: list[Path], *shape: int) -> Tensor:
    """The int16 records that records.ts writes."""
    return torch.from_numpy(np.concatenate([np.fromfile(path, np.int16) for path in paths])).view(-1, *shape)


def pick(records: Tensor, count: int, generator: torch.Generator) -> Tensor:
    return records[torch.randint(len(records), (count,), generator=generator)].float() / FIXED_POINT


def batches(records: Tensor, size: int) -> Iterator[Tensor]:
    return (batch.float() / FIXED_POINT for batch in torch.split(records, size))


def fit(
    network: nn.Module,
    loss: Callable[[torch.Generator], Tensor],
    report: Callable[[], str],
    checkpoint: Path,
    steps: int,
    peak_rate: float,
) -> None:
    """Trains with Muon and AdamW, from the checkpoint if there is one. Each step's randomness follows its number."""
    torch.set_flush_denormal(True)
    weights = dict(network.named_parameters())
    inner = {
        name: weight
        for name, weight in weights.items()
        if weight.ndim == 2 and min(weight.shape) >= LEAST_MUON_SIDE and "head" not in name
    }
    muon = Muon(inner.values())
    others = [weight for name, weight in weights.items() if name not in inner]
    adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0, fused=True)
    done = 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        network.load_state_dict(saved["network"])
        adam.load_state_dict(saved["adam"])
        muon.velocities, done = saved["muon"], saved["step"]
    spent = 0.0

    for step in range(done + 1, steps + 1):
        started = time.process_time()
        network.zero_grad()
        torch.autograd.backward(loss(torch.Generator().manual_seed(step)))
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        rate = peak_rate * min(step / WARM_UP, 1, (steps + 1 - step) / (0.6 * steps))
        adam.param_groups[0]["lr"] = rate
        adam.step()
        muon.step(rate)
        # The first step may compile the network.
        spent += time.process_time() - started if step > done + 1 else 0
        if step % REPORT_EVERY == 0 or step == steps:
            state = {"network": network.state_dict(), "adam": adam.state_dict(), "muon": muon.velocities}
            torch.save({**state, "step": step}, checkpoint.with_suffix(".partial"))
            checkpoint.with_suffix(".partial").replace(checkpoint)
            print(f"step {step}, {spent / 60:.1f} processor minutes: {report()}", flush=True)
