"""Forecasts the benchmark's cut-offs with statsforecast and, if its folder is named, the design's prototype.

Usage: forecasters.py JOB.json, where the job lists the histories of one series.
"""

import importlib
import json
import sys
from pathlib import Path
from types import ModuleType
from typing import NotRequired, TypedDict

import numpy as np
import torch
from statsforecast.models import AutoETS, AutoTheta


class Job(TypedDict):
    histories: list[list[float]]
    horizon: int
    period: int
    prototype: NotRequired[str]


def prototype_forecast(prototype: ModuleType, history: list[float], horizon: int) -> list[float]:
    """The prototype's fill of the rows after the history: the median of 16 takes in 8 steps, as it scores itself."""
    spread = float(np.std(history)) or 1.0
    values = np.r_[history, np.full(horizon, history[-1])] / spread
    problem = prototype.Problem(values, max(0, len(values) - prototype.L), np.arange(len(history), len(values)))
    none = np.zeros(0)
    takes = prototype.flow(problem, none, problem.noise(np.random.default_rng(1), 16), prototype.angles(8))
    forecast: list[float] = (spread * np.median(prototype.bound(problem, problem.mean(none) + takes, none), 0)).tolist()
    return forecast


def main(job: Job) -> None:
    histories, horizon = job["histories"], job["horizon"]
    answers: dict[str, list[list[float]]] = {}
    for model in (AutoETS, AutoTheta):
        answers[model.__name__] = []
        for history in histories:
            forecast = model(season_length=job["period"]).forecast(np.array(history, float), horizon)["mean"]
            answers[model.__name__].append((forecast if min(history) < 0 else forecast.clip(0)).tolist())
    if "prototype" in job:
        sys.path.insert(0, job["prototype"])
        prototype = importlib.import_module("evaluate")
        prototype.net.load_state_dict(torch.load(Path(job["prototype"]) / "net.pt"))
        answers["prototype"] = [prototype_forecast(prototype, history, horizon) for history in histories]
    print(json.dumps(answers))


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
