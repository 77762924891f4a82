"""The rows that a Hampel filter and each of SaQC's tests flag, at every setting, as runs."""

import json
import sys
import warnings

import numpy as np
import pandas as pd
import saqc
from numpy.typing import ArrayLike, NDArray

Runs = list[dict[str, int]]
Values = NDArray[np.float64]

warnings.filterwarnings("ignore")


def runs(flagged: ArrayLike) -> Runs:
    edges = np.flatnonzero(np.diff(np.r_[0, np.asarray(flagged, dtype=int), 0])).reshape(-1, 2)
    return [{"first": int(first), "last": int(end - 1)} for first, end in edges]


def hampel(values: Values, reach: int) -> Values:
    """Each value's distance from its window's median, in robust standard deviations."""
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(values, reach, mode="reflect"), 2 * reach + 1)
    middle = np.median(windows, axis=1)
    distances: Values = np.abs(values - middle) / (1.4826 * np.median(np.abs(windows - middle[:, None]), axis=1))
    return distances


def check(cells: list[float]) -> dict[str, dict[str, Runs]]:
    values = np.array(cells, dtype=float)
    # In units of the series' own steps, so that one threshold suits every series.
    scaled = values / np.sqrt(np.mean(np.diff(values) ** 2))
    qc = saqc.SaQC(pd.DataFrame({"v": scaled}, index=pd.date_range("2000", periods=len(values), freq="h")))

    def flagged(result: object) -> Runs:
        assert isinstance(result, saqc.SaQC)
        return runs(result.flags["v"] > 0)

    distances = {reach: hampel(values, reach) for reach in (3, 6, 12, 24, 48)}
    return {
        "hampel": {
            f"reach {reach}, {bar} deviations": runs(distance > bar)
            for reach, distance in distances.items()
            for bar in (3, 4, 6, 8, 12, 16, 24)
        },
        "spikes": {f"flagUniLOF {bar}": flagged(qc.flagUniLOF("v", thresh=bar)) for bar in (1.5, 2, 3, 5)},
        "flats": {
            f"flagConstants {rows}": flagged(qc.flagConstants("v", thresh=0, window=rows)) for rows in (6, 12, 24, 36)
        },
        "jumps": {
            f"flagJumps {bar} over {rows}": flagged(qc.flagJumps("v", thresh=bar, window=f"{rows}h"))
            for rows in (1, 2, 4)
            for bar in (3, 4, 5, 7)
        },
    }


with open(sys.argv[1]) as job:
    print(json.dumps([check(values) for values in json.load(job)]))
