import { CHANNELS, WINDOW } from "../networks/denoiser.ts";

type Shapes = Record<string, (number | string)[]>;

export const DENOISER_INPUTS: Shapes = {
  state: ["count", WINDOW],
  angle: ["count", WINDOW],
  side: ["count", CHANNELS.length, WINDOW],
};

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) + 128, ...varint(value >> 7)];

/** A protobuf field: a whole number, a text or a message. */
function field(number: number, value: number | string | number[]): number[] {
  if (typeof value === "number") return [8 * number, ...varint(value)];
  const bytes = typeof value === "string" ? [...new TextEncoder().encode(value)] : value;
  return [8 * number + 2, ...varint(bytes.length), ...bytes];
}

/** An ONNX file of one operation. By default `state − state`: a denoiser that always answers zero. */
export function constantModel({
  inputs = DENOISER_INPUTS,
  output = "velocity",
  operation = "Sub",
  of = "state",
} = {}) {
  const tensor = (name: string, shape: Shapes[string]) => {
    const axes = shape.flatMap((axis) => field(1, field(typeof axis === "number" ? 1 : 2, axis)));
    return [...field(1, name), ...field(2, field(1, [...field(1, 1), ...field(2, axes)]))];
  };
  const graph = [
    ...field(1, [...field(1, of), ...field(1, of), ...field(2, output), ...field(4, operation)]),
    ...field(2, "test"),
    ...Object.entries(inputs).flatMap(([name, shape]) => field(11, tensor(name, shape))),
    ...field(12, tensor(output, inputs[of])),
  ];
  return Uint8Array.from([...field(1, 8), ...field(7, graph), ...field(8, field(2, 17))]);
}
