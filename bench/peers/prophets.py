"""Forecasts the benchmark's cut-offs with Prophet, given the same holidays.

Usage: prophets.py JOB.json, where the job has one series on its local clock, and the rows at which to cut it.
"""

import json
import sys
from pathlib import Path
from typing import TypedDict

import pandas as pd
from prophet import Prophet

YEARS = 3


class Day(TypedDict):
    day: int
    name: str


class Job(TypedDict):
    clocks: list[float]
    values: list[float | None]
    days: list[Day]
    windows: list[tuple[int, int]]


def main(job: Job) -> None:
    frame = pd.DataFrame({"ds": pd.to_datetime(job["clocks"], unit="ms"), "y": job["values"]})
    holidays = pd.DataFrame(
        {
            "holiday": [one["name"] for one in job["days"]],
            "ds": pd.to_datetime([one["day"] for one in job["days"]], unit="D"),
            "lower_window": -1,
            "upper_window": 1,
        }
    )
    answers: list[list[float]] = []
    for first, end in job["windows"]:
        history = frame[:first]
        history = history[history["ds"] >= history["ds"].max() - pd.DateOffset(years=YEARS)]
        model = Prophet(holidays=holidays, seasonality_mode="multiplicative", uncertainty_samples=0).fit(history)
        future = frame[first:end][["ds"]]
        # Prophet sorts its rows, and the local clock goes back in autumn.
        forecast = model.predict(future.drop_duplicates()).set_index("ds")["yhat"]
        answers.append(forecast.loc[future["ds"]].clip(lower=0).tolist())
    print(json.dumps(answers))


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
