import type { Numbering } from "../edits/list.ts";
import { EditError } from "../edits/placing.ts";
import type { Edit } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { isLimit } from "../edits/standing.ts";
import { InputError } from "../errors.ts";
import { Clash } from "../solve/clash.ts";
import type { Refusal, State } from "./state.ts";
import { withoutLosers } from "./state.ts";
import type { Run } from "./step.ts";
import { applyStep } from "./step.ts";

/** After this many of a step's edits have been passed over one by one, the rest of it is too. */
const MOST_RETRIES = { clash: 8, placing: 200 };

/** Applies a step without the edits that must be refused. If it is `strict`, it gives up at the first. */
export async function applyWhatHolds(
  before: State,
  all: ReadonlyMap<number, Edit>,
  run: Run,
  numberOf: Numbering,
  strict: boolean,
): Promise<State> {
  const edits = new Map(all);
  const refusals = [...before.refusals];
  for (let retries = 0; edits.size > 0; retries++) {
    try {
      return await applyOverriding({ ...before, refusals }, edits, run);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof Clash)) throw error;
      const refusal = refusalFor(error, edits, numberOf);
      const givesUp = retries >= MOST_RETRIES[error instanceof Clash ? "clash" : "placing"];
      for (const edit of new Set([refusal.edit, ...(givesUp ? edits.keys() : [])])) {
        refusals.push({ ...refusal, edit });
        edits.delete(edit);
      }
      if (strict) break;
    }
  }
  return { ...before, refusals };
}

/** Applies a step, releasing one by one the earlier targets that clash with an edit that has `override`. */
async function applyOverriding(before: State, edits: ReadonlyMap<number, Edit>, run: Run): Promise<State> {
  for (let state = before; ; ) {
    try {
      return await applyStep(state, edits, run);
    } catch (error) {
      if (!(error instanceof Clash)) throw error;
      const winner =
        error.winner ?? error.edits.findLast((index) => Reflect.get(edits.get(index) ?? {}, "override"));
      const freed = winner !== undefined && withoutLosers(state, error, winner);
      if (!freed) throw error;
      state = freed;
    }
  }
}

/** An error that names none of the step's edits is put down to the last that adds rows, or else to the last. */
function refusalFor(
  error: InputError | Clash,
  edits: ReadonlyMap<number, Edit>,
  numberOf: Numbering,
): Refusal {
  const { edits: clashing = [], mends = [], constraints = [] } = error instanceof Clash ? error : {};
  const named = error instanceof EditError ? [error.edit] : clashing;
  const own = [...edits];
  const [fallback] = own.findLast(([, edit]) => kindOf(edit).grow) ?? own[own.length - 1];
  return {
    edit: named.findLast((index) => edits.has(index)) ?? fallback,
    message: error instanceof Clash || error instanceof EditError ? error.worded(numberOf) : error.message,
    clashing,
    limits: constraints.filter(isLimit).map(({ edit }) => edit),
    targets: constraints.filter(({ kept }) => kept).map(({ edit }) => edit),
    mends,
  };
}
