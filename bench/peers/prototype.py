"""Runs the design's Python prototype, unchanged, on the cases that the TypeScript benchmarks use.

Usage: prototype.py JOB.json, where the job names the prototype's folder and lists each subject's cases.
"""

import importlib
import json
import sys
from pathlib import Path
from typing import TypedDict

import numpy as np
import torch


class Case(TypedDict):
    values: list[float]
    first: int


class Subject(TypedDict):
    span: int
    period: int
    spread: float
    cases: list[Case]


class Job(TypedDict):
    folder: str
    task: str
    subjects: dict[str, Subject]


def main(job: Job) -> None:
    sys.path.insert(0, job["folder"])
    prototype = importlib.import_module("evaluate")
    prototype.net.load_state_dict(torch.load(Path(job["folder"]) / "net.pt"))
    answers = {}
    for label, subject in job["subjects"].items():
        span = subject["span"]
        cases = []
        for case in subject["cases"]:
            values, first = np.array(case["values"]) / subject["spread"], case["first"]
            start = np.clip(first + span // 2 - prototype.L // 2, 0, max(0, len(values) - prototype.L))
            cases.append((values, int(start), np.arange(first, first + span)))
        vars(prototype)["cases"] = lambda *_, chosen=cases: chosen
        rows = list(getattr(prototype, job["task"])(None, subject["period"], span, 0, np.random.default_rng(1)))
        means = {name: float(np.mean([row[name] for row in rows])) for name in rows[0] if not name.startswith("_")}
        answers[label] = {"means": means, "takes": [row["_net8"].tolist() for row in rows if "_net8" in row]}
    print(json.dumps(answers))


if __name__ == "__main__":
    main(json.loads(Path(sys.argv[1]).read_text()))
