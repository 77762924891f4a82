"""Forecasts many series with statsforecast's AutoETS, and reconciles them with hierarchicalforecast's MinT.

Usage: hierarchies.py JOB.json. Without `sums` the job only times AutoETS on the histories of its first case.
"""

import json
import sys
import time
from pathlib import Path
from typing import TypedDict

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from statsforecast import StatsForecast
from statsforecast.models import AutoETS


class Job(TypedDict, total=False):
    cases: list[list[list[float]]]
    sums: list[list[int]]
    horizon: int
    period: int
    cores: int


def timed(job: Job) -> dict[str, float]:
    histories = job["cases"][0]
    frame = pd.concat(pd.DataFrame({"unique_id": i, "ds": range(len(y)), "y": y}) for i, y in enumerate(histories))
    start = time.perf_counter()
    StatsForecast([AutoETS(season_length=job["period"])], 1, n_jobs=job["cores"]).forecast(job["horizon"], frame)
    return {"seconds": time.perf_counter() - start}


def reconciled(histories: NDArray[np.float64], job: Job) -> dict[str, list[list[float]]]:
    from hierarchicalforecast.methods import MinTrace

    count = len(histories)
    summing = np.vstack([[np.isin(range(count), members) for members in job["sums"]], np.eye(count)])
    nodes = summing @ histories
    fits = [AutoETS(season_length=job["period"]).forecast(y, job["horizon"], fitted=True) for y in nodes]
    base, fitted = (np.array([fit[part] for fit in fits], float) for part in ("mean", "fitted"))
    mint = MinTrace("mint_shrink").fit_predict(S=summing, y_hat=base, y_insample=nodes, y_hat_insample=fitted)
    return {"AutoETS": base[-count:].clip(0).tolist(), "MinT": mint["mean"][-count:].clip(0).tolist()}


def main(job: Job) -> None:
    print(
        json.dumps([reconciled(np.array(case, float), job) for case in job["cases"]] if "sums" in job else timed(job))
    )


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
