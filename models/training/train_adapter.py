"""Trains the fill adapter, CaT-Diff's cascade from notes to a shift of a gap, and exports it."""

import argparse
from pathlib import Path

import torch
from loop import fit
from note_tokens import TOKENS, WIDTH, Note, presence, read_examples, sentence_vector
from onnx_files import MODELS, write_onnx
from torch import Tensor, nn
from torch.nn import functional

BATCH = 48
HIDDEN = 24
EXPERTS, KEPT_EXPERTS = 4, 2
NOTES, KEPT_NOTES = 4, 3
KEPT_TOKENS = 12
BALANCE_WEIGHT = 0.01
RELEVANCE_WEIGHT = 0.3
# A scorer that is free to memorise wordings is sure of itself on new ones, and wrong.
SCORER_DECAY = 0.008


def best_only(scores: Tensor, count: int) -> Tensor:
    """Sends all but the best scores of the last axis far below zero."""
    return scores - 1e4 * (scores < scores.topk(count, -1).values[..., -1:]).float()


class Adapter(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.dropout = nn.Dropout(0.4)
        self.router = nn.Linear(WIDTH, EXPERTS)
        self.experts = nn.Linear(WIDTH, EXPERTS * HIDDEN)
        self.sentence = nn.Linear(WIDTH, 2 * HIDDEN)
        self.setting = nn.Sequential(nn.Linear(7, HIDDEN), nn.SiLU(), nn.Linear(HIDDEN, 4 * HIDDEN))
        self.note_layer = nn.Linear(WIDTH, HIDDEN)
        self.note_head = nn.Linear(HIDDEN, 1)
        self.fuse = nn.Linear(5 * HIDDEN, 2 * HIDDEN)
        self.head = nn.Linear(2 * HIDDEN, 2)
        nn.init.zeros_(self.head.weight)

    def read(self, tokens: Tensor, places: Tensor, series: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Each note's score and its two amounts, and the experts' balance loss."""
        present, dropped = presence(tokens), self.dropout(tokens)
        routes = self.router(dropped)
        shares = best_only(routes, KEPT_EXPERTS).softmax(-1)
        projected = (shares[..., None] * self.experts(dropped).unflatten(-1, (EXPERTS, HIDDEN))).sum(-2)
        projected = functional.relu(projected) * present[..., None]
        loads = [(part * present[..., None]).sum((0, 1, 2)) / present.sum() for part in (shares, routes.softmax(-1))]

        setting = self.setting(torch.cat([places, series[:, None] + torch.zeros_like(places[..., :1])], -1))
        gain, bias, query, features = setting.chunk(4, -1)
        gist = self.sentence(self.dropout(sentence_vector(tokens))).tanh()
        summary = self.note_layer(self.dropout(sentence_vector(tokens)))
        scores = self.note_head(((1 + 0.3 * gain.tanh()) * summary + 0.3 * bias).tanh())[..., 0] - 1e4 * (
            1 - present.amax(2)
        )

        attention = best_only((projected * query[:, :, None]).sum(-1) - 1e4 * (1 - present), KEPT_TOKENS).softmax(-1)
        fused = torch.cat([(attention[..., None] * projected).sum(2), projected.amax(2), gist, features], -1)
        return scores, 0.3 * self.head(functional.silu(self.fuse(fused))), EXPERTS * (loads[0] * loads[1]).sum()

    def forward(self, tokens: Tensor, places: Tensor, series: Tensor) -> Tensor:
        scores, amounts, _ = self.read(tokens, places, series)
        weights = best_only(scores, KEPT_NOTES).sigmoid()[..., None]
        return torch.cat([weights, weights * amounts], -1)


def tensors_of(path: Path) -> list[Tensor]:
    examples, places, vectors = read_examples(path)
    rows = len(examples["fillings"][0]["wanted"])
    blank: Note = {"text": "", "relevant": -1, "place": [0.0] * 3, "shapes": [[0.0] * rows] * 2}
    notes = [(one["notes"] + [blank] * NOTES)[:NOTES] for one in examples["fillings"]]
    texts = torch.tensor([[places.get(note["text"], 0) for note in each] for each in notes])
    own = [torch.tensor([[note[name] for note in each] for each in notes]) for name in ("place", "shapes", "relevant")]
    gaps = [torch.tensor([one[name] for one in examples["fillings"]]) for name in ("series", "wanted")]
    return [vectors, texts, *(part.float() for part in (*own, *gaps))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", type=Path)
    parser.add_argument("--validation", type=Path, required=True)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--model", type=Path, default=MODELS / "adapter.onnx")
    args = parser.parse_args()
    training, validation = tensors_of(args.examples), tensors_of(args.validation)
    torch.manual_seed(0)
    adapter = Adapter()

    def errors(tensors: list[Tensor], chosen: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """With notes and without, and the rest of the objective."""
        texts, places, shapes, relevant, series, wanted = (part[chosen] for part in tensors[1:])
        scores, amounts, balance = adapter.read(tensors[0][texts].float(), places, series)
        shift = (best_only(scores, KEPT_NOTES).sigmoid()[..., None, None] * amounts[..., None] * shapes).sum((1, 2))
        labelled = relevant >= 0
        relevance = functional.binary_cross_entropy_with_logits(scores[labelled], relevant[labelled])
        rest = BALANCE_WEIGHT * balance + RELEVANCE_WEIGHT * relevance
        rest = rest + SCORER_DECAY * sum(
            layer.weight.square().sum() for layer in (adapter.note_layer, adapter.note_head)
        )
        return (shift - wanted).abs().mean(1), wanted.abs().mean(1), rest

    def loss(generator: torch.Generator) -> Tensor:
        adapter.train()
        error, _, rest = errors(training, torch.randint(len(training[1]), (BATCH,), generator=generator))
        return error.log1p().mean() + rest

    @torch.no_grad()
    def report() -> str:
        adapter.eval()
        error, plain, _ = errors(validation, torch.arange(len(validation[1])))
        kinds = {"relevant": 1, "irrelevant": 0, "Time-MMD": -1}
        ratios = ((error + 0.1) / (plain + 0.1)).log()
        return ", ".join(
            f"{name} {ratios[validation[4][:, 0] == kind].mean().exp():.3f}" for name, kind in kinds.items()
        )

    fit(adapter, loss, report, args.checkpoint, args.steps, 2e-3)
    inputs = {"tokens": torch.ones(2, 5, TOKENS, WIDTH), "places": torch.ones(2, 5, 3), "series": torch.ones(2, 4)}
    write_onnx(adapter, inputs, "effects", args.model, {"tokens": 1, "places": 1})


if __name__ == "__main__":
    main()
