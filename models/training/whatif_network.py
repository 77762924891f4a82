"""CaTSG at our size: a bank of environments, a network that infers them, and a denoiser conditioned on each."""

import math

import torch
from network import PATCH, TOKENS, WINDOW, Block, previous
from torch import Tensor, nn
from torch.nn import functional

ENVIRONMENTS = 4
TEMPERATURE = 0.1
WIDTH = 32
TAPS = 16
BANDS = 6
ROW_FEATURES = 13


def earlier(rows: Tensor, lag: int) -> Tensor:
    return torch.cat([rows[:, :1].expand(-1, lag), rows[:, : WINDOW - lag]], 1)


def power(rows: Tensor) -> Tensor:
    return (rows * rows).mean(1, keepdim=True) + 1e-3


class EnvInfer(nn.Module):
    """A convolution over target and drive, pooled five ways into a unit vector."""

    waves: Tensor
    bands: Tensor

    def __init__(self) -> None:
        super().__init__()
        self.patches = nn.Linear(ROW_FEATURES * PATCH, WIDTH)
        self.neighbours = nn.Linear(2 * WIDTH, WIDTH)
        self.focus = nn.Linear(WIDTH, 1)
        self.mix = nn.Linear(4 * WIDTH + ROW_FEATURES + 2 * BANDS, 2 * WIDTH)
        self.head = nn.Linear(2 * WIDTH, WIDTH)
        cycles = torch.arange(1, WINDOW // 2).repeat(2)
        phases = 2 * math.pi * torch.arange(WINDOW)[:, None] * cycles / WINDOW
        sines = (torch.arange(len(cycles)) >= len(cycles) // 2) * math.pi / 2
        self.register_buffer("waves", (phases + sines).cos() / WINDOW, persistent=False)
        self.register_buffer("bands", functional.one_hot(cycles.log2().long(), BANDS).float(), persistent=False)

    def forward(self, evidence: Tensor) -> Tensor:
        rest, drive, ratio = evidence.unbind(1)
        rest_step, drive_step = rest - previous(rest), drive - previous(drive)
        rest_swing, drive_swing = rest - earlier(rest, 6), drive - earlier(drive, 6)
        # Products, scaled so that their means are slopes.
        slopes = [
            rest * drive / power(drive),
            rest_step * drive_step / power(drive_step),
            rest_step * previous(drive_step) / power(drive_step),
            rest_step * earlier(drive_step, 2) / power(drive_step),
            rest_swing * drive_swing / power(drive_swing),
        ]
        sizes = [power(rows).log().expand(-1, WINDOW) / 3 for rows in (drive, rest_step, drive_step)]
        rows = torch.stack([rest, drive, rest_step, drive_step, ratio / 2, *slopes, *sizes], -1)
        hidden = functional.relu(self.patches(rows.clamp(-8, 8).reshape(-1, TOKENS, ROW_FEATURES * PATCH)))
        hidden = functional.relu(self.neighbours(hidden.reshape(-1, TOKENS // 2, 2 * WIDTH)))
        centre = hidden.mean(1)
        deviation = (((hidden - centre[:, None]) ** 2).mean(1) + 1e-5).sqrt()
        attended = (self.focus(hidden).softmax(1) * hidden).sum(1)
        spectra = [((series @ self.waves) ** 2 @ self.bands + 1e-4).log() / 4 for series in (rest, drive)]
        pooled = torch.cat([centre, deviation, hidden.amax(1), attended, 3 * rows.mean(1), *spectra], 1)
        return functional.normalize(self.head(functional.silu(self.mix(pooled))), dim=1)


class Branch(nn.Module):
    """The denoiser under one environment, which sets how the drive filters into the mean and steers the rest."""

    def __init__(self) -> None:
        super().__init__()
        self.taps = nn.Linear(WIDTH, TAPS, bias=False)
        self.embed = nn.Linear(2 * PATCH, WIDTH)
        self.blocks = nn.ModuleList(Block(WIDTH) for _ in range(2))
        self.norm = nn.LayerNorm(WIDTH)
        self.head = nn.Linear(WIDTH, 4 * PATCH)
        for weight in (self.taps.weight, self.head.weight, self.head.bias):
            nn.init.zeros_(weight)

    def forward(self, state: Tensor, angle: Tensor, drive: Tensor, environment: Tensor) -> Tensor:
        cos, sin = angle.cos(), angle.sin()
        taps = self.taps(environment) / (1 + torch.arange(TAPS))
        mean = (torch.stack([earlier(drive, lag) for lag in range(TAPS)], -1) * taps[:, None]).sum(-1)
        swing = state - cos * mean
        step = swing - previous(swing)
        rows = torch.stack([swing, step], -1)
        tokens = self.embed(rows.reshape(-1, TOKENS, 2 * PATCH)) + environment[:, None]
        levels = torch.stack([cos, sin, (sin + 0.02).log() / 2], -1)
        for block in self.blocks:
            tokens = block(tokens, levels)
        ahead = torch.cat([step[:, 1:], step[:, -1:]], 1)
        terms = torch.stack([torch.ones_like(swing), swing, step, ahead], -1)
        weights: Tensor = self.head(self.norm(tokens) * (1 + levels[..., :1])).view(-1, WINDOW, 4)
        velocity: Tensor = (weights * terms).sum(-1) - sin * mean
        return velocity


class WhatIf(nn.Module):
    """With one environment it is the same network without a bank."""

    def __init__(self, environments: int = ENVIRONMENTS) -> None:
        super().__init__()
        self.bank = nn.Parameter(nn.init.orthogonal_(torch.empty(environments, WIDTH)))
        self.infer = EnvInfer()
        self.branch = Branch()

    def scores(self, evidence: Tensor) -> Tensor:
        scores: Tensor = self.infer(evidence) @ functional.normalize(self.bank, dim=1).T
        return scores

    def adjusted(self, state: Tensor, angle: Tensor, drive: Tensor, scores: Tensor) -> Tensor:
        """The backdoor sum: each environment's velocity, by its weight."""
        count = len(self.bank)
        repeated = [value[:, None].expand(-1, count, -1).flatten(0, 1) for value in (state, angle, drive)]
        environments = (self.bank + torch.zeros_like(scores)[..., None]).flatten(0, 1)
        velocities: Tensor = self.branch(*repeated, environments).view(-1, count, WINDOW)
        return ((scores / TEMPERATURE).softmax(1)[..., None] * velocities).sum(1)

    def unconditional(self, state: Tensor, angle: Tensor) -> Tensor:
        velocity: Tensor = self.branch(state, angle, torch.zeros_like(state), torch.zeros_like(state[:, :WIDTH]))
        return velocity

    def forward(self, state: Tensor, angle: Tensor, drive: Tensor, evidence: Tensor, guidance: Tensor) -> Tensor:
        adjusted = self.adjusted(state, angle, drive, self.scores(evidence))
        return (1 + guidance) * adjusted - guidance * self.unconditional(state, angle)
