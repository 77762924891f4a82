import type { Denoiser } from "./denoiser.ts";
import type { TextEncoder } from "./encoder.ts";

/** A network that takes a batch of `count` examples, with these inputs. Its model card defines each. */
type NetworkOf<Input extends string> = (
  batch: { readonly count: number } & Readonly<Record<Input, Float32Array>>,
) => Promise<Float32Array>;

/** A small network that maps each row of features to a row of outputs. */
export type Perceptron = NetworkOf<"features">;
export type WhatIfNetwork = NetworkOf<"state" | "angle" | "drive" | "evidence" | "guidance">;
export type ForecastNetwork = NetworkOf<"history" | "words" | "facts" | "future">;
export type Refiner = NetworkOf<"state" | "time" | "side">;
export type PolicyNetwork = NetworkOf<"tokens" | "series">;
export type AdapterNetwork = NetworkOf<"tokens" | "places" | "series">;

/** The trained networks that an engine may call on. Each is models/NAME.onnx, described by models/NAME.md. */
export interface Networks {
  readonly denoiser?: Denoiser;
  readonly linked?: Denoiser;
  readonly whatif?: WhatIfNetwork;
  readonly forecaster?: ForecastNetwork;
  readonly potentials?: Perceptron;
  readonly refiner?: Refiner;
  readonly bands?: Perceptron;
  readonly policy?: PolicyNetwork;
  readonly adapter?: AdapterNetwork;
  /** MiniLM, which is fetched and not shipped. */
  readonly text?: TextEncoder;
}

export type NetworkName = Exclude<keyof Networks, "text">;
export const NETWORK_NAMES: readonly NetworkName[] = [
  "denoiser",
  "linked",
  "whatif",
  "forecaster",
  "potentials",
  "refiner",
  "bands",
  "policy",
  "adapter",
];

/** Any of them. Beside `count`, a batch holds a Float32Array for each of the model's inputs, by name. */
export type Network = (batch: { readonly count: number }) => Promise<Float32Array>;

/** Every network, each loaded when it is first called, so that no list pays for one that it does not need. */
export function onDemand(load: (name: NetworkName) => Promise<Network>): Record<NetworkName, Network> {
  const lazily = (name: NetworkName): Network => {
    let loading: Promise<Network> | undefined;
    return async (batch) => {
      loading ??= load(name).catch((error) => {
        // A fetch that failed once may work for the next caller.
        loading = undefined;
        throw error;
      });
      return (await loading)(batch);
    };
  };
  const entries = NETWORK_NAMES.map((name) => [name, lazily(name)]);
  return Object.fromEntries(entries) as Record<NetworkName, Network>;
}

/** Large values are squeezed, so that an outlier cannot throw a small network off. */
export function soften(value: number): number {
  return value / (1 + Math.abs(value) / 6) || 0;
}
