import { rowsIn } from "../../data/spans.ts";
import { bridgeGaps, clamp, minus, movingAverage, rootMeanSquare } from "../../math/vector.ts";
import type { TransferFunction } from "../link/transfer-function.ts";
import { SeasonalMeans } from "../link/whitening.ts";
import { WINDOW } from "../networks/denoiser.ts";
import type { Seasonality } from "../prior/prior.ts";

/** Planes of one window's evidence; models/whatif.md defines each. */
const EVIDENCE_PLANES = 3;
/** Where the drivers rest, their swings elsewhere set the scale, at this share. */
const LEAST_DRIVE = 0.3;

/** A stretch as the what-if network sees it, without its season and its slow level. */
export interface Anomalies {
  /** What the transfer function leaves unexplained. */
  readonly rest: Float64Array;
  /** The drivers' effect by that transfer function. However many they are, the network sees this one series. */
  readonly drive: Float64Array;
}

/** The sizes in which a window is measured. */
export interface Units {
  readonly rest: number;
  readonly drive: number;
}

export function anomaliesOf(
  target: Float64Array,
  drivers: readonly Float64Array[],
  transfer: TransferFunction,
  seasonality: Seasonality,
): Anomalies {
  const seasons = new SeasonalMeans(rowsIn({ first: 0, last: target.length - 1 }), seasonality);
  const swingsOf = (values: Float64Array): Float64Array => {
    const level = movingAverage(seasons.remove(values), 2 * WINDOW + 1);
    return minus(values, level);
  };
  const effect = transfer.effect(drivers);
  const rest = bridgeGaps(target.map((value, row) => transfer.scale.to(value) - effect[row]));
  return { rest: swingsOf(rest), drive: swingsOf(effect) };
}

export function unitsAt({ rest, drive }: Anomalies, start: number): Units {
  const driveUnit =
    Math.hypot(rootMeanSquare(drive.subarray(start, start + WINDOW)), LEAST_DRIVE * rootMeanSquare(drive)) ||
    1;
  return {
    rest: Math.hypot(rootMeanSquare(rest.subarray(start, start + WINDOW)), driveUnit / 100),
    drive: driveUnit,
  };
}

/** The window from `start`: [EVIDENCE_PLANES, WINDOW]. */
export function evidenceAt({ rest, drive }: Anomalies, start: number, units: Units): Float32Array {
  const planes = new Float32Array(EVIDENCE_PLANES * WINDOW);
  for (let i = 0; i < WINDOW; i++) {
    planes[i] = clamp(rest[start + i] / units.rest, -10, 10);
    planes[WINDOW + i] = clamp(drive[start + i] / units.drive, -10, 10);
  }
  return planes.fill(Math.log(units.drive / units.rest), 2 * WINDOW);
}
