"""CSDI and SAITS from PyPOTS, trained on the start of one series and asked about gaps in the rest.

Usage: imputers.py JOB.json. bench/peers.ts writes the job and reads the JSON that this prints. Weights are kept
beside the job, so a second run skips the training. Without cases in the job, it only trains.
"""

import contextlib
import json
import sys
import time
from pathlib import Path

import torch
from torch import Tensor, nn

# PyPOTS prints a banner when it loads.
with contextlib.redirect_stdout(sys.stderr):
    from pypots.imputation import CSDI, SAITS

WINDOW = 144
BATCH = 16
TAKES = 19
CPU_MINUTES = {"CSDI": 20, "SAITS": 5}


def build(name: str) -> nn.Module:
    """Both at the sizes of their papers' smaller experiments."""
    shape = {"n_steps": WINDOW, "n_features": 1, "device": "cpu"}
    if name == "CSDI":
        embeddings = {"d_time_embedding": 128, "d_feature_embedding": 16, "d_diffusion_embedding": 128}
        model: nn.Module = CSDI(**shape, n_layers=4, n_heads=8, n_channels=64, **embeddings).model
    else:
        model = SAITS(**shape, n_layers=2, d_model=128, n_heads=4, d_k=32, d_v=32, d_ffn=128).model
    return model


def inputs_for(name: str, windows: Tensor, known: Tensor) -> dict[str, Tensor]:
    shape = (-1, 1, WINDOW) if name == "CSDI" else (-1, WINDOW, 1)
    windows, known = windows.reshape(shape), known.reshape(shape)
    return {
        "X": windows * known,
        "X_ori": windows,
        "cond_mask": known,
        "missing_mask": known,
        "indicating_mask": 1 - known,
        "observed_tp": torch.arange(WINDOW).float().expand(len(windows), -1),
    }


def known_around(gap: int, count: int) -> Tensor:
    known = torch.ones(count, WINDOW)
    known[:, (WINDOW - gap) // 2 :][:, :gap] = 0
    return known


def train(name: str, history: Tensor, gap: int, weights: Path) -> nn.Module:
    """Trains on gaps of the very length and place that will be tested, rather than PyPOTS's scattered points."""
    torch.manual_seed(0)
    model = build(name)
    if weights.exists():
        model.load_state_dict(torch.load(weights))
        return model.eval()
    optimiser = torch.optim.Adam(model.parameters())
    windows = history.unfold(0, WINDOW, 1)
    started = time.process_time()
    while (spent := (time.process_time() - started) / 60 / CPU_MINUTES[name]) < 1:
        optimiser.param_groups[0]["lr"] = 1e-3 * min(1, 2 * (1 - spent))
        batch = inputs_for(name, windows[torch.randint(len(windows), (BATCH,))], known_around(gap, BATCH))
        optimiser.zero_grad()
        model.train()(batch, calc_criterion=True)["loss"].backward()
        optimiser.step()
    torch.save(model.state_dict(), weights)
    return model.eval()


@torch.no_grad()
def impute(name: str, model: nn.Module, window: Tensor, gap: int, takes: int) -> Tensor:
    known = known_around(gap, takes)
    filled: Tensor = model(inputs_for(name, window.expand(takes, -1), known))["imputation"].reshape(takes, WINDOW)
    return filled[:, known[0] == 0]


def main(path: Path) -> None:
    job = json.loads(path.read_text())
    history, gap = torch.tensor(job["history"]).float(), job["gap"]
    centre, spread = history.mean(), history.std()
    answers = {}
    for name in CPU_MINUTES:
        model = train(name, (history - centre) / spread, gap, path.with_suffix(f".{name}.pt"))
        windows = [
            (torch.tensor(case["values"])[case["first"] - (WINDOW - gap) // 2 :][:WINDOW] - centre) / spread
            for case in job["cases"]
        ]
        count = TAKES if name == "CSDI" else 1
        takes = [(impute(name, model, window, gap, count) * spread + centre).tolist() for window in windows]
        timed = windows[:5]
        started = time.perf_counter()
        for window in timed:
            impute(name, model, window, gap, 1)
        answers[name] = {"takes": takes, "milliseconds": 1000 * (time.perf_counter() - started) / max(1, len(timed))}
    print(json.dumps(answers))


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    main(Path(sys.argv[1]))
