"""How well classifiers tell made windows from real ones: accuracy minus 0.5, so 0 is best.

Usage: classify.py JOB.json, where the job maps each name to its "real" and "made" windows, in pairs.
"""

import json
import sys
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.model_selection import GroupKFold, cross_val_score
from torch import nn

Windows = NDArray[np.float64]
QUANTILES = [0, 0.1, 0.25, 0.5, 0.75, 0.9, 1]
GRU_STEPS = 600


def forest_edge(real: Windows, made: Windows) -> float:
    """Extra trees on quantiles of values, steps and bends. A window and its pair always share a fold."""
    windows = np.concatenate([real, made])
    steps = np.diff(windows)
    columns = [
        *np.quantile(windows, QUANTILES, axis=1),
        *np.quantile(steps, QUANTILES, axis=1),
        *np.quantile(np.abs(np.diff(steps)), QUANTILES[2:], axis=1),
        steps.std(1) / (windows.std(1) + 1e-9),
    ]
    order = np.arange(len(windows))
    forest = ExtraTreesClassifier(60, min_samples_leaf=3, random_state=0)
    features = np.stack(columns, 1).round(2)
    scores = cross_val_score(forest, features, order >= len(real), groups=order % len(real), cv=GroupKFold(4))
    return float(scores.mean() - 0.5)


def gru_edge(real: Windows, made: Windows) -> float:
    """The discriminative score of the generation literature: a small GRU, scored on a held-out part."""
    torch.manual_seed(0)
    windows = torch.tensor((np.stack([real, made], 1) - real.mean()) / real.std()).float()
    cut = int(0.7 * len(real))
    gru, head = nn.GRU(1, 16, batch_first=True), nn.Linear(16, 1)

    def logits(pairs: torch.Tensor) -> torch.Tensor:
        result: torch.Tensor = head(gru(pairs.flatten(0, 1)[..., None])[1][0]).view(-1, 2)
        return result

    labels = torch.tensor([0.0, 1.0])
    optimiser = torch.optim.Adam([*gru.parameters(), *head.parameters()], 3e-3)
    for _ in range(GRU_STEPS):
        guesses = logits(windows[torch.randint(cut, (64,))])
        optimiser.zero_grad()
        torch.autograd.backward(nn.functional.binary_cross_entropy_with_logits(guesses, labels.expand_as(guesses)))
        optimiser.step()
    return abs(float(((logits(windows[cut:]) > 0) == labels.bool()).float().mean()) - 0.5)


if __name__ == "__main__":
    answers = {}
    for name, sets in json.loads(Path(sys.argv[1]).read_text()).items():
        real, made = np.array(sets["real"]), np.array(sets["made"])
        answers[name] = {"forest": forest_edge(real, made)} | ({"GRU": gru_edge(real, made)} if sets.get("gru") else {})
    print(json.dumps(answers))
