"""Trains the note policy by PostTime's recipe: imitation of proposals that proved right, then GRPO."""

import argparse
import copy
from pathlib import Path

import torch
from loop import fit
from note_tokens import TOKENS, WIDTH, presence, read_examples, sentence_vector
from onnx_files import MODELS, write_onnx
from torch import Tensor, nn
from torch.nn import functional

BATCH = 128
HIDDEN = 64
PROPOSALS, KEPT_PROPOSALS = 5, 3
TEACHER_SKILL = 0.7
GROUP, KL_WEIGHT = 4, 0.04


class Policy(nn.Module):
    def __init__(self, options: int, dropout: float) -> None:
        super().__init__()
        self.dropout = nn.Dropout(dropout)
        self.words = nn.Linear(WIDTH, HIDDEN // 2)
        self.sentence = nn.Linear(WIDTH, HIDDEN)
        self.mix = nn.Linear(HIDDEN + HIDDEN // 2 + 3, HIDDEN)
        self.head = nn.Linear(HIDDEN, options)

    def logits(self, tokens: Tensor, series: Tensor) -> Tensor:
        # A sentence's vector blurs words such as "not" and "rival", so the strongest single tokens are read too.
        words = (functional.relu(self.words(self.dropout(tokens))) * presence(tokens)[..., None]).amax(1)
        gist = self.sentence(self.dropout(sentence_vector(tokens))).tanh()
        logits: Tensor = self.head(functional.silu(self.mix(torch.cat([words, gist, series], 1))))
        return logits

    def forward(self, tokens: Tensor, series: Tensor) -> Tensor:
        return self.logits(tokens, series).softmax(1)


def verified(errors: Tensor, meant: Tensor, generator: torch.Generator) -> Tensor:
    """What to imitate: the best few of a blind teacher's proposals that beat the prior, or else "keep"."""
    shape, options = (len(errors), PROPOSALS), errors.shape[1]
    nearby = (meant[:, None] + torch.randint(-1, 2, shape, generator=generator) * (meant[:, None] > 2)).clamp(
        0, options - 1
    )
    informed = (torch.rand(shape, generator=generator) < TEACHER_SKILL) | (meant[:, None] == 0)
    proposals = torch.where(
        informed & (meant[:, None] >= 0), nearby, torch.randint(options, shape, generator=generator)
    )
    least, order = errors.gather(1, proposals).topk(KEPT_PROPOSALS, 1, largest=False)
    shares = torch.zeros_like(errors).scatter_add_(1, proposals.gather(1, order), (least < errors[:, :1]).float())
    shares[:, 0] += shares.sum(1) == 0
    return functional.normalize(shares, p=1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, nargs=2, metavar=("IMITATION", "GRPO"), required=True)
    parser.add_argument("--dropout", type=float, default=0.4)
    parser.add_argument("--model", type=Path, default=MODELS / "policy.onnx")
    args = parser.parse_args()
    sets = []
    for path in (args.examples, args.validation):
        examples, places, vectors = read_examples(path)
        columns = [[places[one["text"]], one["series"], one["errors"], one["meant"]] for one in examples["revisions"]]
        sets.append((vectors, *(torch.tensor(column) for column in zip(*columns, strict=True))))
    signs = torch.tensor([option["size"] for option in examples["options"]]).sign()
    torch.manual_seed(0)
    policy = Policy(len(signs), args.dropout)

    def draw(generator: torch.Generator) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        vectors, texts, series, errors, meant = sets[0]
        chosen = torch.randint(len(texts), (BATCH,), generator=generator)
        policy.train()
        return vectors[texts[chosen]].float(), series[chosen], errors[chosen], meant[chosen]

    def imitation(generator: torch.Generator) -> Tensor:
        tokens, series, errors, meant = draw(generator)
        return functional.cross_entropy(policy.logits(tokens, series), verified(errors, meant, generator))

    def improvement(generator: torch.Generator) -> Tensor:
        """One update for each sample, so GRPO's ratio is 1 and its clip never acts."""
        tokens, series, errors, _ = draw(generator)
        logs = policy.logits(tokens, series).log_softmax(1)
        tried = torch.multinomial(logs.detach().exp(), GROUP, replacement=True, generator=generator)
        rewards = (0.5 + 0.5 * (1 - errors.gather(1, tried))).clamp(0, 1)
        advantages = (rewards - rewards.mean(1, keepdim=True)) / (rewards.std(1, keepdim=True) + 1e-3)
        divergence = (logs.exp() * (logs - imitator.logits(tokens, series).detach().log_softmax(1))).sum(1)
        return KL_WEIGHT * divergence.mean() - (advantages * logs.gather(1, tried)).mean()

    @torch.no_grad()
    def report() -> str:
        vectors, texts, series, errors, meant = sets[1]
        chances = policy.eval()(vectors[texts].float(), series)
        said = torch.stack([chances[:, signs == sign].sum(1) for sign in (-1, 0, 1)], 1).argmax(1) - 1
        right, events = (said == signs[meant]).float(), (signs[meant] != 0) & (meant >= 0)
        error = errors.gather(1, chances.argmax(1, keepdim=True))[:, 0].clamp(min=0.05).log()
        return (
            f"direction {right[events].mean():.3f}, no change {right[meant == 0].mean():.3f}, "
            f"error {error[events].mean().exp():.3f} on events and {error[meant < 0].mean().exp():.3f} on Time-MMD"
        )

    fit(policy, imitation, report, args.checkpoint, args.steps[0], 2e-3)
    imitator = copy.deepcopy(policy).eval()
    fit(policy, improvement, report, args.checkpoint.with_suffix(".grpo"), args.steps[1], 2e-4)
    write_onnx(policy, {"tokens": torch.ones(2, TOKENS, WIDTH), "series": torch.zeros(2, 3)}, "chances", args.model)


if __name__ == "__main__":
    main()
