"""MiniLM's token vectors for the texts of note-examples.ts, from the same file that users fetch."""

import json
from pathlib import Path
from typing import Any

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


def read_examples(path: Path) -> tuple[dict[str, Any], dict[str, int], Tensor]:
    """The examples, each text's place, and the vectors, padded with zeros; place 0 is no text. They are cached."""
    examples: dict[str, Any] = json.loads(path.read_text())
    notes = [*examples["revisions"], *(note for filling in examples["fillings"] for note in filling["notes"])]
    places = {text: index + 1 for index, text in enumerate(sorted({note["text"] for note in notes}))}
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
    return torch.nn.functional.normalize(tokens.sum(-2), dim=-1) * WIDTH**0.5  # type: ignore[no-any-return]
