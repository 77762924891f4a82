"""Trains the one-pass forecaster on the files that forecast-examples.ts writes, and exports it."""

import argparse
import math
from pathlib import Path

import torch
from forecaster_network import CHANNELS, FACTS, HISTORY, PATCH, PROFILE, WORDS, Forecaster, LatentDenoiser
from loop import batches, fit, pick, read_records
from onnx_files import MODELS, write_onnx
from torch import Tensor, nn
from word_vectors import word_vectors

PATCHES = 6
BATCH = 64
SIZES = [4 * HISTORY, WORDS, FACTS, PATCHES * (CHANNELS + 2) * PATCH]
QUANTILES = torch.tensor([0.1, 0.5, 0.9])[:, None]
# The median is what is scored; the band only has to have the right shape.
QUANTILE_WEIGHTS = torch.tensor([0.5, 2, 0.5])[:, None]


def unpack(records: Tensor, descriptions: str) -> tuple[Tensor, Tensor, Tensor, Tensor, Tensor, Tensor]:
    history, words, facts, patches = torch.split(records, SIZES, 1)
    planes = patches.view(-1, PATCHES, CHANNELS + 2, PATCH)
    words = {"true": words, "shuffled": words.roll(7, 0), "absent": torch.zeros_like(words)}[descriptions]
    truth, present = planes[:, :, CHANNELS:].unbind(2)
    return history.view(-1, 4, HISTORY), words.round(), facts, planes[:, :, :CHANNELS], truth, present


def forecast_loss(forecast: Tensor, truth: Tensor, present: Tensor) -> Tensor:
    """The pinball loss. The logarithm keeps a few wild patches from drowning the rest."""
    error = truth[:, :, None] - forecast
    pinball = (torch.maximum(QUANTILES * error, (QUANTILES - 1) * error) * QUANTILE_WEIGHTS).sum(2)
    counts = present.sum(2)
    return (((pinball * present).sum(2) / counts.clamp(min=1) / 2).log1p() * counts).sum() / counts.sum()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--descriptions", choices=["true", "shuffled", "absent"], default="true")
    parser.add_argument("--auxiliary", type=float, default=0.1, help="the weight of the denoising loss")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--model", type=Path, default=MODELS / "forecaster.onnx")
    parser.add_argument("--no-export", action="store_true")
    args = parser.parse_args()
    examples, validation = (read_records([path], sum(SIZES)) for path in (args.examples, args.validation))
    torch.manual_seed(args.seed)
    network = Forecaster(word_vectors(Path(f"{args.examples}.words").read_text().split()))
    helper = LatentDenoiser()

    def loss(generator: torch.Generator) -> Tensor:
        history, words, facts, future, truth, present = unpack(pick(examples, BATCH, generator), args.descriptions)
        encoded = network.encode(history)
        # The future goes through the history's own encoder, so that the denoising loss shapes it too.
        target = network.encoders[2](
            (truth - future[:, :, PROFILE]).flatten(1), present.flatten(1), network.prototypes()
        )
        angle = torch.rand(BATCH, 1, 1, generator=generator) * math.pi / 2
        noise = torch.randn(target.shape, generator=generator)
        guessed = helper(angle.cos() * target + angle.sin() * noise, angle, torch.cat(encoded, 1))
        denoising: Tensor = (((guessed - noise) ** 2).mean(2) * present[:, :, 0]).mean()
        total: Tensor = forecast_loss(network.predict(encoded, words, facts, future), truth, present)
        return total + float(args.auxiliary) * denoising

    @torch.no_grad()
    def score(records: Tensor) -> str:
        """The geometric mean of the median's error against the prior's, on near and on far patches."""
        ratios: list[Tensor] = []
        for batch in batches(records, 256):
            history, words, facts, future, truth, present = unpack(batch, args.descriptions)
            prior = (network.start[:, None] * future[:, :, : len(network.start)]).sum(2)
            guesses = torch.stack([network(history, words, facts, future)[:, :, 1], prior])
            errors = torch.unflatten((guesses - truth).abs() * present, 2, (2, -1)).sum((3, 4))
            ratios.append(torch.where(errors[1] > 0, ((errors[0] + 0.5) / (errors[1] + 0.5)).log(), math.nan))
        near, far = torch.cat(ratios).nanmean(0).exp()
        return f"{near:.4f} near, {far:.4f} far"

    def report() -> str:
        return f"training {score(examples[::100])}; validation {score(validation)}"

    fit(nn.ModuleList([network, helper]), loss, report, args.checkpoint, args.steps, 3e-3)
    if not args.no_export:
        probe = [part.clone() for part in unpack(next(batches(validation, 5)), "true")[:4]]
        inputs = dict(zip(["history", "words", "facts", "future"], probe, strict=True))
        write_onnx(network, inputs, "quantiles", args.model, {"future": 1})


if __name__ == "__main__":
    main()
