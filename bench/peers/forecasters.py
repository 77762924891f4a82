"""Forecasts the benchmark's cut-offs with statsforecast.

Usage: forecasters.py JOB.json, where the job lists the histories of one series.
"""

import json
import sys
from pathlib import Path
from typing import TypedDict

import numpy as np
from statsforecast.models import AutoETS, AutoTheta


class Job(TypedDict):
    histories: list[list[float]]
    horizon: int
    period: int


def main(job: Job) -> None:
    histories, horizon = job["histories"], job["horizon"]
    answers: dict[str, list[list[float]]] = {}
    for model in (AutoETS, AutoTheta):
        answers[model.__name__] = []
        for history in histories:
            forecast = model(season_length=job["period"]).forecast(np.array(history, float), horizon)["mean"]
            answers[model.__name__].append((forecast if min(history) < 0 else forecast.clip(0)).tolist())
    print(json.dumps(answers))


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
