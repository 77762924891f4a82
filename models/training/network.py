"""The denoiser: a small transformer that predicts how real data departs from the fitted Gaussian prior."""

import torch
from torch import Tensor, nn
from torch.nn import functional

WINDOW = 128
PATCH = 4
TOKENS = WINDOW // PATCH
HEADS = 4
# Positions in the side input; src/model/networks/denoiser.ts has the full list.
CHANNELS = 21
LEVEL, SPREAD, FREE, FLOOR_ROOM, CEILING_ROOM, STEP, SPREAD_IN_STEPS = 0, 1, 2, 4, 5, 9, 10
ROW_FEATURES = CHANNELS + 12
HEAD_TERMS = 5


def previous(rows: Tensor) -> Tensor:
    return torch.cat([rows[:, :1], rows[:, :-1]], 1)


def following(rows: Tensor) -> Tensor:
    return torch.cat([rows[:, 1:], rows[:, -1:]], 1)


class Block(nn.Module):
    """Attention with a learned bias for each distance, then an MLP steered by each patch's noise level."""

    distances: Tensor

    def __init__(self, width: int) -> None:
        super().__init__()
        self.attention_norm = nn.LayerNorm(width)
        self.mlp_norm = nn.LayerNorm(width)
        self.qkv = nn.Linear(width, 3 * width, bias=False)
        self.merge = nn.Linear(width, width, bias=False)
        self.up = nn.Linear(width, 2 * width)
        self.down = nn.Linear(2 * width, width, bias=False)
        self.steer = nn.Linear(3, width)
        offsets = torch.arange(1 - TOKENS, TOKENS)
        # The first two heads start out looking at the patch before and the patch after.
        foci = torch.tensor([[-0.7], [0.7], [0.0], [0.0]])
        self.bias = nn.Parameter(-(offsets - foci).abs() * torch.tensor([[1.5], [1.5], [0.25], [0.03]]))
        positions = torch.arange(TOKENS)
        self.register_buffer("distances", positions - positions[:, None] + TOKENS - 1, persistent=False)
        for weight in (self.merge.weight, self.down.weight, self.steer.weight, self.steer.bias):
            nn.init.zeros_(weight)

    def forward(self, tokens: Tensor, levels: Tensor) -> Tensor:
        width = tokens.shape[-1]
        size = width // HEADS
        projected = self.qkv(self.attention_norm(tokens)).view(-1, TOKENS, 3 * HEADS, size).transpose(1, 2)
        query, key, value = projected.split(HEADS, 1)
        scores = query @ key.transpose(-1, -2) * size**-0.5 + self.bias[:, self.distances]
        tokens = tokens + self.merge((scores.softmax(-1) @ value).transpose(1, 2).reshape(-1, TOKENS, width))
        hidden = functional.relu(self.up(self.mlp_norm(tokens) * (1 + self.steer(levels))))
        updated: Tensor = tokens + self.down(hidden * hidden)
        return updated


class Denoiser(nn.Module):
    """Predicts velocity. It starts at zero, which is the exact sampler for the prior."""

    def __init__(self, width: int = 128, depth: int = 4) -> None:
        super().__init__()
        self.embed = nn.Linear(ROW_FEATURES * PATCH, width)
        self.blocks = nn.ModuleList(Block(width) for _ in range(depth))
        self.norm = nn.LayerNorm(width)
        self.head = nn.Linear(width, HEAD_TERMS * PATCH)
        nn.init.zeros_(self.head.weight)
        nn.init.zeros_(self.head.bias)

    def forward(self, state: Tensor, angle: Tensor, side: Tensor) -> Tensor:
        tokens, levels, terms = self.encode(state, angle, side)
        for block in self.blocks:
            tokens = block(tokens, levels)
        return self.decode(tokens, terms) * side[:, FREE]

    def decode(self, tokens: Tensor, terms: Tensor) -> Tensor:
        weights: Tensor = self.head(self.norm(tokens)).view(-1, WINDOW, HEAD_TERMS)
        return (weights * terms).sum(-1)

    def encode(self, state: Tensor, angle: Tensor, side: Tensor) -> tuple[Tensor, Tensor, Tensor]:
        """Each patch's token and noise level, and each row's terms for the head to weigh."""
        free = side[:, FREE]
        cos, sin = angle.cos(), angle.sin()
        log_sin = (sin + 0.02).log() / 2
        # The prior's own guess at the clean series, seen in several ways.
        guess = cos * state
        floor_room = side[:, FLOOR_ROOM] + guess
        ceiling_room = side[:, CEILING_ROOM] - guess
        in_steps = state * side[:, SPREAD_IN_STEPS]
        state_step = in_steps - previous(in_steps)
        step = side[:, STEP] + cos * state_step
        derived = [
            side[:, LEVEL] + guess * side[:, SPREAD],
            state.clamp(-8, 8),
            state.tanh(),
            floor_room.tanh() - 1,
            (floor_room / (sin + 0.05)).tanh() - 1,
            ceiling_room.tanh() - 1,
            state_step.clamp(-6, 6),
            (step / (sin + 0.1)).tanh(),
            (step.abs() + 0.1).log(),
            cos * free,
            sin * free,
            log_sin * free,
        ]
        softened = side / (1 + side.abs() / 4)
        rows = torch.cat([softened.transpose(1, 2), torch.stack(derived, -1)], -1)
        tokens = self.embed(rows.reshape(-1, TOKENS, ROW_FEATURES * PATCH))
        levels = torch.stack([cos, sin, log_sin], -1).view(-1, TOKENS, PATCH, 3).mean(2)

        # The head weighs terms that pull towards the prior's mean, the floor, and each neighbour.
        per_step = 1 / side[:, SPREAD_IN_STEPS].clamp(min=0.3)
        terms = [
            torch.ones_like(state),
            state,
            floor_room.clamp(-3, 3) * (3 - floor_room).clamp(0, 1),
            step.clamp(-4, 4) * per_step,
            following(step).clamp(-4, 4) * per_step,
        ]
        return tokens, levels, torch.stack(terms, -1)
