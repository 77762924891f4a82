"""MiniLM's token vectors for the texts of note-examples.ts, from the same file that users fetch."""

import json
import math
from pathlib import Path
from typing import TypedDict

import numpy as np
import onnxruntime
import torch
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer
from torch import Tensor

MODEL = "Xenova/all-MiniLM-L6-v2"
TOKENS = 32
ENCODED_TOKENS = 48
WIDTH = 384


class Option(TypedDict):
    size: float


class Revision(TypedDict):
    text: str
    series: list[float]
    errors: list[float]
    meant: int


class Note(TypedDict):
    text: str
    relevant: int
    place: list[float]
    shapes: list[list[float]]


class Filling(TypedDict):
    notes: list[Note]
    series: list[float]
    wanted: list[float]


class Examples(TypedDict):
    options: list[Option]
    revisions: list[Revision]
    fillings: list[Filling]


def read_examples(path: Path) -> tuple[Examples, dict[str, int], Tensor]:
    """The examples, each text's place, and the vectors, padded with zeros; place 0 is no text. They are cached."""
    examples: Examples = json.loads(path.read_text())
    texts = {revision["text"] for revision in examples["revisions"]}
    texts |= {note["text"] for filling in examples["fillings"] for note in filling["notes"]}
    places = {text: index + 1 for index, text in enumerate(sorted(texts))}
    cache = path.with_suffix(".tokens")
    if not cache.exists() or cache.stat().st_mtime < path.stat().st_mtime:
        torch.save(encode(list(places)), cache)
    return examples, places, torch.load(cache)


def encode(texts: list[str]) -> Tensor:
    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.padding = None
    encoder = tokenizer.compile()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(hf_hub_download(MODEL, "onnx/model_quantized.onnx"), options)
    vectors = torch.zeros(len(texts) + 1, TOKENS, WIDTH, dtype=torch.float16)
    # One at a time, as in use: quantisation makes a text's vectors depend on its batch.
    for index, text in enumerate(texts):
        *body, end = encoder.encode(text).ids
        ids = np.array([[*body[: ENCODED_TOKENS - 1], end]])
        feeds = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
        states = torch.from_numpy(session.run(None, feeds)[0][0, :TOKENS])
        vectors[index + 1, : len(states)] = states
    return vectors


def presence(tokens: Tensor) -> Tensor:
    return (tokens.abs().sum(-1) > 0).float()


def sentence_vector(tokens: Tensor) -> Tensor:
    """MiniLM's own pooling, at a variance of 1."""
    return torch.nn.functional.normalize(tokens.sum(-2), dim=-1) * math.sqrt(WIDTH)
