"""Trains the linked denoiser on the files that linked-examples.ts writes, and exports it."""

import argparse
from collections.abc import Callable
from pathlib import Path

import torch
from linked_network import PARTNER_CHANNELS, LinkedDenoiser
from loop import batches, fit, pick, read_records
from network import CHANNELS, FREE, LEVEL, PATCH, SPREAD, TOKENS, WINDOW
from onnx_files import MODELS, read_denoiser, write_onnx
from torch import Tensor
from train import PLANES, draw_angles, draw_noise, losses

PARTNERS = 4
BATCH = 64
NEGATIVES = 4
TEMPERATURE = 0.1
CONTRAST_WEIGHT = 0.01

Linked = Callable[[Tensor, Tensor, Tensor, Tensor], Tensor]


def partners_of(records: Tensor) -> Tensor:
    return records[:, PLANES:].reshape(-1, PARTNERS, PARTNER_CHANNELS, WINDOW)


def plain_losses(network: Linked, records: Tensor, generator: torch.Generator) -> tuple[Tensor, Tensor]:
    partners = partners_of(records).contiguous()
    return losses(lambda state, angle, side: network(state, angle, side, partners), records, generator)


def false_departures(records: Tensor, shuffle: bool, generator: torch.Generator) -> Tensor:
    """CCDM's negatives: the hidden values with their patches shuffled, or scaled by under 0.5 or over 1.5."""
    level, spread, free = records[:, LEVEL], records[:, SPREAD], records[:, FREE]
    values = level + records[:, CHANNELS] * spread
    if shuffle:
        hidden = free.view(-1, TOKENS, PATCH).amin(2) > 0
        places = torch.arange(TOKENS).float()
        keys = torch.rand(len(records), TOKENS, generator=generator)
        sources, targets = (torch.where(hidden, order, TOKENS + places).argsort(1) for order in (keys, places))
        order = torch.empty_like(sources).scatter_(1, targets, sources)
        values = values.view(-1, TOKENS, PATCH).take_along_dim(order[..., None], 1).flatten(1)
    else:
        share = torch.rand(len(records), 1, generator=generator)
        values = values * torch.where(share < 0.5, share, share + 1)
    return ((values - level) / spread.clamp(min=1e-3)).clamp(-15, 15) * free


def contrastive_loss(network: Linked, records: Tensor, generator: torch.Generator) -> Tensor:
    """Under the same noise, the true rows should be easier to denoise than false ones."""
    side, partners = records[:, :CHANNELS].contiguous(), partners_of(records).contiguous()
    noise, angle = draw_noise(records, generator), draw_angles(len(records), generator)
    negatives = [false_departures(records, index % 2 == 0, generator) for index in range(NEGATIVES)]
    errors = []
    for clean in (records[:, CHANNELS], *negatives):
        state = angle.cos() * clean + angle.sin() * noise
        guessed = angle.sin() * state + angle.cos() * network(state, angle, side, partners)
        errors.append(((guessed - noise) ** 2).sum(1) / side[:, FREE].sum(1).clamp(min=1))
    return -(-torch.stack(errors, 1) / TEMPERATURE).log_softmax(1)[:, 0].mean()


@torch.no_grad()
def validate(network: Linked, records: Tensor) -> float:
    generator = torch.Generator().manual_seed(0)
    totals = torch.tensor([plain_losses(network, batch, generator) for batch in batches(records, BATCH)]).sum(0)
    return float(totals[0] / totals[1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--rate", type=float, default=8e-4)
    parser.add_argument("--start", type=Path, help="a checkpoint to fine-tune, in place of the shipped denoiser")
    parser.add_argument("--contrastive", action="store_true")
    parser.add_argument("--model", type=Path, default=MODELS / "linked.onnx")
    args = parser.parse_args()
    planes = PLANES + PARTNERS * PARTNER_CHANNELS
    examples, validation = (read_records([path], planes, WINDOW) for path in (args.examples, args.validation))
    torch.manual_seed(0)
    network = LinkedDenoiser(read_denoiser(MODELS / "denoiser.onnx"))
    if args.start:
        network.load_state_dict(torch.load(args.start)["network"])

    def loss(generator: torch.Generator) -> Tensor:
        records = pick(examples, BATCH, generator)
        total = plain_losses(network, records, generator)[0]
        return total + CONTRAST_WEIGHT * contrastive_loss(network, records, generator) if args.contrastive else total

    def report() -> str:
        return f"training {validate(network, examples[::50]):.4f}, validation {validate(network, validation):.4f}"

    print(f"before: {report()}", flush=True)
    fit(network, loss, report, args.checkpoint, args.steps, args.rate)
    probe = next(batches(validation, 3))
    inputs = {"state": probe[:, CHANNELS], "angle": probe[:, FREE], "side": probe[:, :CHANNELS]}
    inputs["partners"] = partners_of(probe)
    write_onnx(
        network, {name: value.clone() for name, value in inputs.items()}, "velocity", args.model, {"partners": 1}
    )


if __name__ == "__main__":
    main()
