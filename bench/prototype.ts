import { standardDeviation } from "../src/math/vector.ts";
import { runPython } from "./python.ts";
import { type Scores, withOverall } from "./scores.ts";
import { casesOf, type Subject } from "./suite.ts";

type Answers = Record<string, { means: Scores; takes: number[][] }>;

function run(folder: string, task: "fill" | "edit", subjects: readonly Subject[], count: number): Answers {
  const entries = subjects.map((subject) => [
    subject.label,
    {
      span: subject.span,
      period: subject.period,
      spread: standardDeviation(subject.series.values),
      cases: casesOf(subject, count).map(({ series, first }) => ({ values: series.values, first })),
    },
  ]);
  return runPython("prototype", `prototype-${task}`, { folder, task, subjects: Object.fromEntries(entries) });
}

function tableOf(answers: Answers, scoresOf: (means: Scores) => Scores): Record<string, Scores> {
  return withOverall(
    Object.fromEntries(Object.entries(answers).map(([label, { means }]) => [label, scoresOf(means)])),
    /cover/,
  );
}

/** The prototype's scores on our fill cases, and its first take of each. */
export function prototypeFill(
  folder: string,
  subjects: readonly Subject[],
  count: number,
): { table: Record<string, Scores>; takes: Record<string, Float64Array[]> } {
  const answers = run(folder, "fill", subjects, count);
  const takes = subjects.map(({ label, series }) => {
    const spread = standardDeviation(series.values);
    return [label, answers[label].takes.map((take) => Float64Array.from(take, (value) => value * spread))];
  });
  return {
    takes: Object.fromEntries(takes),
    table: tableOf(answers, (means) => ({
      line: means.linear / means.seasonal,
      MAE: means["net8 mae"] / means.seasonal,
      CRPS: means["net8 crps"] / means.seasonal,
      "cover of 16": means["net8 cover"],
      "against best naive": means["net8 mae"] / Math.min(means.seasonal, means.linear),
    })),
  };
}

export function prototypeStale(
  folder: string,
  subjects: readonly Subject[],
  count: number,
): Record<string, Scores> {
  return tableOf(run(folder, "edit", subjects, count), (means) => ({
    points: means["pts net"] / means["pts tent"],
    total: means["sum net"] / means["sum prorata"],
  }));
}
