"""MiniLM's frozen input embeddings for a few words."""

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from tokenizers import Tokenizer
from torch import Tensor

MODEL = "sentence-transformers/all-MiniLM-L6-v2"


def word_vectors(words: list[str]) -> Tensor:
    """A word of several pieces gets their mean. The vectors are centred and scaled to a variance of 1."""
    table = load_file(hf_hub_download(MODEL, "model.safetensors"))["embeddings.word_embeddings.weight"]
    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.padding = None
    encoder = tokenizer.compile()
    vectors = torch.stack([table[encoder.encode(word, add_special_tokens=False).ids].mean(0) for word in words])
    centred = vectors - vectors.mean(0)
    return centred / centred.std()
