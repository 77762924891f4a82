"""Writes networks to ONNX, and reads the denoiser's weights back so that training can go on from them."""

from pathlib import Path

import onnx
import torch
from network import TOKENS, Denoiser
from torch import Tensor, nn

MODELS = Path(__file__).parents[1]


def write_onnx(
    network: nn.Module, inputs: dict[str, Tensor], output: str, path: Path, free_axes: dict[str, int] | None = None
) -> None:
    """Every input's first axis may have any size; `free_axes` names one more such axis for some inputs."""
    first, further = torch.export.Dim("count"), torch.export.Dim("further")
    axes = free_axes or {}
    program = torch.onnx.export(
        network.eval(),
        tuple(inputs.values()),
        input_names=list(inputs),
        output_names=[output],
        dynamic_shapes=[{0: first, **({axes[name]: further} if name in axes else {})} for name in inputs],
        verbose=False,
    )
    assert program is not None
    model = program.model_proto
    # The exporter records source paths and stack traces on every node.
    graph = model.graph
    parts: list[onnx.ModelProto | onnx.GraphProto | onnx.NodeProto | onnx.ValueInfoProto | onnx.TensorProto]
    parts = [model, graph, *graph.node, *graph.input, *graph.output, *graph.value_info, *graph.initializer]
    for part in parts:
        part.ClearField("metadata_props")
    onnx.save(model, path)


def read_denoiser(path: Path) -> Denoiser:
    """The exporter transposes matrices and drops their names, but keeps them in the order of their use."""
    stored = {one.name: torch.tensor(onnx.numpy_helper.to_array(one)) for one in onnx.load(path).graph.initializer}
    network = Denoiser()
    matrices = [value.T for name, value in stored.items() if value.ndim == 2 and value.numel() > 2 * TOKENS]
    biases = [value for value in stored.values() if value.shape[1:] == (TOKENS, TOKENS)]
    layers = ("qkv", "merge", "steer", "up", "down")
    inner = [f"blocks.{index}.{layer}" for index in range(len(network.blocks)) for layer in layers]
    weights = {name: stored[name] for name in network.state_dict() if name in stored}
    weights |= {f"{name}.weight": matrix for name, matrix in zip(["embed", *inner, "head"], matrices, strict=True)}
    for index, bias in enumerate(biases):
        weights[f"blocks.{index}.bias"] = torch.cat([bias[:, 1:, 0].flip(1), bias[:, 0]], 1)
    network.load_state_dict(weights)
    return network
