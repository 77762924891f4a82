"""The denoiser with CCDM's attention across columns, for any number of them in any order."""

import torch
from network import FREE, PATCH, TOKENS, WINDOW, Denoiser
from torch import Tensor, nn
from torch.nn import functional

# src/model/networks/denoiser.ts has the list of channels.
PARTNER_CHANNELS = 7
PRESENT, SURPRISE, PULL = 0, 5, 6
WIDTH = 32
HEADS = 2
# Columns meet after these blocks of the trunk.
MEETINGS = (0, 2)


class ColumnBlock(nn.Module):
    """Attention among the columns' tokens of one patch. No token knows its column's place, so order cannot matter."""

    def __init__(self, trunk_width: int) -> None:
        super().__init__()
        self.trunk_norm = nn.LayerNorm(trunk_width)
        self.narrow = nn.Linear(trunk_width, WIDTH)
        self.norm = nn.LayerNorm(WIDTH)
        self.query = nn.Linear(WIDTH, WIDTH, bias=False)
        self.key = nn.Linear(WIDTH, WIDTH, bias=False)
        self.value = nn.Linear(WIDTH, WIDTH, bias=False)
        self.up = nn.Linear(WIDTH, 2 * WIDTH)
        self.down = nn.Linear(2 * WIDTH, WIDTH, bias=False)
        self.widen = nn.Linear(WIDTH, trunk_width, bias=False)
        nn.init.zeros_(self.widen.weight)

    def forward(self, own: Tensor, others: Tensor, absence: Tensor) -> tuple[Tensor, Tensor]:
        """`others` is [windows, patches, columns, WIDTH]; `absence` is very negative for padding."""
        tokens = torch.cat([self.narrow(self.trunk_norm(own))[:, :, None], others], 2)
        normed = self.norm(tokens)
        query, key, value = (
            layer(normed).unflatten(-1, (HEADS, -1)).transpose(2, 3) for layer in (self.query, self.key, self.value)
        )
        # With so few columns, broadcasting is quicker than a batch of tiny matrix products.
        scores = (query[..., None, :] * key[..., None, :, :]).sum(-1) * (WIDTH // HEADS) ** -0.5 + absence
        attended = (scores.softmax(-1)[..., None] * value[..., None, :, :]).sum(-2)
        tokens = tokens + attended.transpose(2, 3).flatten(3)
        tokens = tokens + self.down(functional.relu(self.up(tokens)))
        return own + self.widen(tokens[:, :, 0]), tokens[:, :, 1:]


class LinkedDenoiser(nn.Module):
    """Starts out giving the trunk's own answer."""

    def __init__(self, trunk: Denoiser) -> None:
        super().__init__()
        self.trunk = trunk
        self.embed = nn.Linear(PARTNER_CHANNELS * PATCH, WIDTH)
        self.meetings = nn.ModuleList(ColumnBlock(trunk.embed.out_features) for _ in MEETINGS)
        self.head = nn.Linear(WIDTH, 2 * PATCH)
        nn.init.zeros_(self.head.weight)
        nn.init.zeros_(self.head.bias)

    def forward(self, state: Tensor, angle: Tensor, side: Tensor, partners: Tensor) -> Tensor:
        tokens, levels, terms = self.trunk.encode(state, angle, side)
        softened = partners / (1 + partners.abs() / 4)
        others = self.embed(torch.unflatten(softened, 3, (TOKENS, PATCH)).permute(0, 3, 1, 2, 4).flatten(3))
        absence = functional.pad((partners[:, :, PRESENT, 0] - 1) * 1e4, (1, 0))[:, None, None, None]
        for index, block in enumerate(self.trunk.blocks):
            tokens = block(tokens, levels)
            if index in MEETINGS:
                tokens, others = self.meetings[MEETINGS.index(index)](tokens, others, absence)

        # Each column may pull the rows along with its own surprise, or undo some of its linear effect.
        weights = self.head(others).unflatten(3, (2, PATCH)).permute(0, 2, 3, 1, 4).flatten(3, 4)
        pulls = (weights * partners[:, :, SURPRISE : PULL + 1].clamp(-6, 6)).sum((1, 2)).view(-1, WINDOW)
        velocity: Tensor = (self.trunk.decode(tokens, terms) + pulls) * side[:, FREE]
        return velocity
