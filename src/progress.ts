/** Takes the share of some work that is done, from 0 to 1. */
export type Progress = (share: number) => void;

const LEAST_RISE = 0.02;

/** Passes on the end, and otherwise only rises large enough to show. */
export function inSteps(report: Progress | undefined): Progress {
  let reported = 0;
  return (share) => {
    if (share < Math.min(1, reported + LEAST_RISE)) return;
    reported = share;
    report?.(share);
  };
}

/** The progress of a stage that takes the whole from one share to another. */
export function stageOf(whole: Progress, from: number, to: number): Progress {
  return (share) => whole(from + share * (to - from));
}
