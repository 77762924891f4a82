"""Times the shipped model in native onnxruntime, on one thread.

Usage: native.py JOB.json, where the job names the model and the batch sizes. Prints milliseconds for each window.
"""

import json
import statistics
import sys
import timeit
from functools import partial
from pathlib import Path

import numpy as np
import onnxruntime

if __name__ == "__main__":
    job = json.loads(Path(sys.argv[1]).read_text())
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(job["model"], options)
    answers = []
    for count in job["batches"]:
        inputs = {one.name: np.ones([count, *one.shape[1:]], np.float32) for one in session.get_inputs()}
        answers.append(
            1000 * statistics.median(timeit.repeat(partial(session.run, None, inputs), number=1, repeat=100)) / count
        )
    print(json.dumps(answers))
