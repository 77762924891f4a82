import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";

const FOLDER = ".cache/bench";

/** Hands a job to a script in bench/peers and returns what it prints. $PYTHON names the interpreter. */
export function runPython<Answer>(script: string, jobName: string, job: object): Answer {
  const path = `${FOLDER}/${jobName}.json`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(
    path,
    JSON.stringify(job, (_, value: unknown) => (value instanceof Float64Array ? [...value] : value)),
  );
  const printed = execFileSync(process.env.PYTHON ?? "python3", ["-B", `bench/peers/${script}.py`, path], {
    env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", NUMBA_CACHE_DIR: FOLDER },
    maxBuffer: 2 ** 30,
    encoding: "utf8",
  });
  return JSON.parse(printed) as Answer;
}

/** Classifiers and peers need Python; without it their figures are left out. */
export function hasPython(): boolean {
  return process.env.PYTHON !== undefined;
}

export interface WindowSets {
  readonly real: readonly Float64Array[];
  readonly made: readonly Float64Array[];
  readonly gru?: boolean;
}

/** Each classifier's accuracy, minus 0.5, in telling the made windows of each set from the real. */
export function classify(sets: Record<string, WindowSets>): Record<string, Record<string, number>> {
  return hasPython() ? runPython("classify", "classify", sets) : {};
}
