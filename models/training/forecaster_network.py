"""STELLA at our size: components, their descriptions and a gated sum, with Diffusion-LLM's prototypes and loss."""

import math

import torch
from torch import Tensor, nn
from torch.nn import functional

# src/model/forecast/inputs.ts has the list of channels.
HISTORY = 256
PATCH = 16
TOKENS = HISTORY // PATCH
WORDS = 12
FACTS = 4
CHANNELS = 22
COMPONENT_TERMS = (10, 6, 3)
PROFILE, AUTOREGRESSION, SPREAD = 10, 16, 20
WIDTH = 64
HEADS = 4
PROTOTYPES = 16


class Attention(nn.Module):
    """Attention to other tokens, or to the same ones, then an MLP."""

    def __init__(self) -> None:
        super().__init__()
        self.norms = nn.ModuleList(nn.LayerNorm(WIDTH) for _ in range(3))
        self.query = nn.Linear(WIDTH, WIDTH, bias=False)
        self.key_value = nn.Linear(WIDTH, 2 * WIDTH, bias=False)
        self.merge = nn.Linear(WIDTH, WIDTH, bias=False)
        self.up = nn.Linear(WIDTH, 2 * WIDTH)
        self.down = nn.Linear(2 * WIDTH, WIDTH, bias=False)
        nn.init.zeros_(self.merge.weight)
        nn.init.zeros_(self.down.weight)

    def forward(self, tokens: Tensor, others: Tensor) -> Tensor:
        parts = (self.query(self.norms[0](tokens)), *self.key_value(self.norms[1](others)).chunk(2, -1))
        query, key, value = (part.unflatten(-1, (HEADS, -1)).transpose(1, 2) for part in parts)
        tokens = tokens + self.merge(
            functional.scaled_dot_product_attention(query, key, value).transpose(1, 2).flatten(2)
        )
        updated: Tensor = tokens + self.down(functional.relu(self.up(self.norms[2](tokens))) ** 2)
        return updated


class PatchEncoder(nn.Module):
    """A causal convolution over a component's patches, each then retold in prototypes mixed from word embeddings."""

    def __init__(self) -> None:
        super().__init__()
        self.embed = nn.Linear(3 * PATCH, WIDTH)
        self.earlier = nn.Linear(WIDTH, WIDTH, bias=False)

    def forward(self, rows: Tensor, present: Tensor, prototypes: Tensor) -> Tensor:
        patches = torch.unflatten(rows, 1, (-1, PATCH))
        swings = patches - patches.mean(2, keepdim=True)
        features = [soften(patches), (swings.abs() + 0.1).log() / 2, torch.unflatten(present, 1, (-1, PATCH))]
        tokens: Tensor = self.embed(torch.cat(features, 2))
        tokens = tokens + self.earlier(functional.pad(functional.relu(tokens), (0, 0, 1, -1)))
        informed: Tensor = tokens + (tokens @ prototypes.T / math.sqrt(WIDTH)).softmax(-1) @ prototypes
        return informed


def soften(values: Tensor) -> Tensor:
    return values / (1 + values.abs() / 3)


class Forecaster(nn.Module):
    """Starts out giving the prior's forecast. Returns each row's 10%, 50% and 90% points."""

    embeddings: Tensor
    start: Tensor

    def __init__(self, embeddings: Tensor) -> None:
        super().__init__()
        self.register_buffer("embeddings", embeddings)
        self.start = torch.zeros(sum(COMPONENT_TERMS))
        self.start[[PROFILE, AUTOREGRESSION]] = 1
        self.word_input = nn.Linear(embeddings.shape[1], WIDTH, bias=False)
        self.mixtures = nn.Parameter(torch.randn(PROTOTYPES, len(embeddings)) / math.sqrt(len(embeddings)))
        self.word_places = nn.Parameter(0.3 * torch.randn(1, WORDS, WIDTH))
        self.word_layer = nn.Linear(WIDTH, WIDTH)
        self.queries = nn.Parameter(0.1 * torch.randn(2, WIDTH))
        self.facts = nn.Linear(FACTS, WIDTH)
        self.shift_head = nn.Linear(3 * PATCH, 2 * PATCH, bias=False)
        self.encoders = nn.ModuleList(PatchEncoder() for _ in COMPONENT_TERMS)
        self.places = nn.Parameter(0.3 * torch.randn(3, 1, TOKENS, WIDTH))
        self.backbone = nn.ModuleList(Attention() for _ in range(2))
        self.rows = nn.Linear(CHANNELS, 24)
        self.ask = nn.Linear(24 * PATCH, WIDTH)
        self.readers = nn.ModuleList(Attention() for _ in range(2))
        self.norm = nn.LayerNorm(WIDTH)
        self.spread_out = nn.Linear(WIDTH, WIDTH)
        self.row_layer = nn.Linear(24, WIDTH)
        self.row_places = nn.Parameter(torch.zeros(1, PATCH, WIDTH))
        self.head = nn.Linear(WIDTH, sum(COMPONENT_TERMS) + 5)
        self.gate = nn.Linear(1, 8)
        self.gate_head = nn.Linear(8, 3)
        for weight in (*self.shift_head.parameters(), *self.head.parameters(), *self.gate_head.parameters()):
            nn.init.zeros_(weight)

    def prototypes(self) -> Tensor:
        mixed: Tensor = self.mixtures @ self.word_input(self.embeddings)
        return mixed

    def encode(self, history: Tensor) -> list[Tensor]:
        """The learned decomposition moves amounts between the classical components, so they still add up."""
        trend, season, rest, present = history.unbind(1)
        patches = torch.unflatten(history[:, :3], 2, (TOKENS, PATCH)).transpose(1, 2).flatten(2)
        to_trend, to_season = (part.flatten(1) for part in (0.3 * self.shift_head(patches)).chunk(2, 2))
        parts = (trend + to_trend, season + to_season, rest - to_trend - to_season)
        prototypes = self.prototypes()
        return [encoder(part, present, prototypes) for encoder, part in zip(self.encoders, parts, strict=True)]

    def prompts(self, words: Tensor) -> Tensor:
        """Learned queries read each component's description into two tokens."""
        vectors = self.word_input(self.embeddings)[words.long()] + self.word_places
        sentences = torch.unflatten(functional.relu(self.word_layer(vectors)), 1, (3, -1))
        prompts: Tensor = (self.queries @ sentences.transpose(2, 3)).softmax(-1) @ sentences
        return prompts

    def predict(self, encoded: list[Tensor], words: Tensor, facts: Tensor, future: Tensor) -> Tensor:
        prompts, setting = self.prompts(words), self.facts(facts)[:, None]
        parts = [part for k in range(3) for part in (prompts[:, k], encoded[k] + self.places[k])]
        memory = torch.cat([setting, *parts], 1)
        for block in self.backbone:
            memory = block(memory, memory)

        terms = future.transpose(2, 3)
        rows = functional.relu(self.rows(soften(terms)))
        asked = self.ask(rows.flatten(2)) + memory[:, :1]
        for block in self.readers:
            asked = block(asked, memory)
        hidden = functional.relu(self.spread_out(self.norm(asked))[:, :, None] + self.row_layer(rows) + self.row_places)
        weights, free, widths = (0.3 * self.head(hidden)).split([sum(COMPONENT_TERMS), 3, 2], -1)
        weighed = ((weights + self.start) * terms[..., : sum(COMPONENT_TERMS)]).split(COMPONENT_TERMS, -1)
        components = torch.stack([part.sum(-1) for part in weighed], -1) + free
        gates = 1 + 0.1 * self.gate_head(self.gate(soften(components.sum(-1, keepdim=True))).tanh())
        middle = (gates * components).sum(-1)
        below, above = (0.7 * terms[..., SPREAD, None].clamp(max=3) + 3 * widths).clamp(max=5).exp().unbind(-1)
        return torch.stack([middle - below, middle, middle + above], 2)

    def forward(self, history: Tensor, words: Tensor, facts: Tensor, future: Tensor) -> Tensor:
        return self.predict(self.encode(history), words, facts, future)


class LatentDenoiser(nn.Module):
    """Diffusion-LLM's helper for training: finds the noise on the encoded future, given the mean encoded history."""

    def __init__(self) -> None:
        super().__init__()
        self.noisy = nn.Linear(WIDTH, WIDTH)
        self.given = nn.Linear(WIDTH, WIDTH)
        self.level = nn.Linear(2, WIDTH)
        self.layers = nn.ModuleList(nn.Linear(WIDTH, WIDTH) for _ in range(2))
        self.head = nn.Linear(WIDTH, WIDTH)

    def forward(self, noisy: Tensor, angle: Tensor, history: Tensor) -> Tensor:
        hidden = self.noisy(noisy) + self.given(history.mean(1, keepdim=True))
        hidden = hidden + self.level(torch.cat([angle.cos(), angle.sin()], -1))
        for layer in self.layers:
            hidden = hidden + functional.gelu(layer(hidden))
        noise: Tensor = self.head(hidden)
        return noise
