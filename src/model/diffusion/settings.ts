/** How the engine runs. Only benchmarks and tests depart from the defaults. */
export interface Settings {
  /** Steps for a new take. */
  readonly drawSteps: number;
  /** Steps each way for an edit. */
  readonly editSteps: number;
  /** Rows that neighbouring windows share. */
  readonly overlap: number;
  /** How a take's windows are made to agree: by WaveStitch's loss on states of their own, or by sharing one state. */
  readonly stitching: "loss" | "average";
  /** Whether a regenerated span's noise level fades at its edges. */
  readonly fade: boolean;
  readonly relax: boolean;
  readonly masks: boolean;
  readonly guidance: boolean;
  /** Whether guidance pulls hardest at the start of a redraw, and masks at its end. */
  readonly timeWeights: boolean;
  /** Whether fills allow for a sensor that drops out at high or low values. */
  readonly dropout: boolean;

  /** CaTSG's ω: how far a what-if is pushed beyond the sum over environments. */
  readonly backdoorGuidance: number;
  /** EADiff's γ; the wavelet denoiser must have been trained with the same. */
  readonly bandAdaptation: number;
}

export const DEFAULT_SETTINGS: Settings = {
  drawSteps: 5,
  editSteps: 4,
  overlap: 32,
  stitching: "average",
  fade: true,
  relax: true,
  masks: true,
  guidance: true,
  timeWeights: true,
  dropout: true,

  backdoorGuidance: 0,
  bandAdaptation: 0.7,
};
