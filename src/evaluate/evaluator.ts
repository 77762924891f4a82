import type { Piece } from "../cache/cache.ts";
import { storedPiece, WorkCache } from "../cache/cache.ts";
import { hashOf } from "../cache/hash.ts";
import type { Dataset } from "../data/dataset.ts";
import { withPatches } from "../data/patch.ts";
import { changedRows } from "../data/spans.ts";
import type { Cause } from "../edits/draft.ts";
import { numberingOf, stepsOf, upgraded } from "../edits/list.ts";
import { seriesFor } from "../edits/placing.ts";
import type { EditList } from "../edits/registry.ts";
import type { Report } from "../edits/report.ts";
import { isDrawn } from "../edits/terms.ts";
import { InputError, ModelError } from "../errors.ts";
import { gather } from "../math/vector.ts";
import type { Context } from "../model/context.ts";
import type { Settings } from "../model/diffusion/settings.ts";
import { DEFAULT_SETTINGS } from "../model/diffusion/settings.ts";
import type { Networks } from "../model/networks/networks.ts";
import { withCalendar } from "./calendar.ts";
import type { Offer } from "./offers.ts";
import { conflictError, findOffers } from "./offers.ts";
import { applyWhatHolds } from "./refusing.ts";
import { regridOf } from "./regridding.ts";
import { reportOn } from "./report.ts";
import type { Refusal, SeriesState, State } from "./state.ts";
import { grown, initialState } from "./state.ts";
import type { Run } from "./step.ts";

export interface Values {
  readonly name: string;
  readonly values: Float64Array;
}

export interface EditedSeries extends Values {
  readonly causes: readonly Cause[];
}

export interface Result {
  /** Only the series that the edits address. Their arrays are shared with the cache, and must not be changed. */
  readonly series: readonly EditedSeries[];
  readonly report: Report;
  /** The edits that were passed over. All else is as if they were switched off. */
  readonly refusals: readonly Refusal[];
}

export type { Frame } from "../model/context.ts";

export interface RunOptions extends Pick<Context, "onStep"> {
  readonly signal?: AbortSignal;
  /** Called with the share done, from 0 to 1, and a series as far as it has been drawn. Awaited if it is async. */
  readonly onProgress?: (share: number, partial?: Values) => void | Promise<void>;
}

interface FoldOptions extends RunOptions, Pick<Context, "recall"> {
  /** Passes over an edit that cannot be placed, or the later of some that clash, in place of throwing. */
  readonly lenient?: boolean;
  /** For a list that is only being tried, whose work must not push that of the real one out of the cache. */
  readonly aside?: boolean;
  /** For the start of a list, so that the work of the rest must stay. */
  readonly partial?: boolean;
}

interface Options extends Pick<Context, "pool"> {
  readonly settings?: Partial<Settings>;
  /** Called once for a network that fails. The fitted prior does its work from then on. */
  readonly onModelLost?: (error: ModelError) => void;
}

/** Works out edit lists on one dataset, redoing only what differs from the list before. */
export class Evaluator {
  /** Handing its pieces to an evaluator without networks lets that one's previews keep what is already settled. */
  readonly cache = new WorkCache();
  private lastKeys: readonly string[] = [];
  private hasLostModel = false;

  constructor(
    /** As it was read. */
    readonly dataset: Dataset,
    /** Where one is lacking, the fitted prior does its work. */
    private networks: Networks,
    private readonly options: Options = {},
  ) {}

  /** The file's own values on the list's calendar, and grid, with the empty rows that it adds. */
  async datasetFor(list: EditList): Promise<Dataset> {
    let dataset = await withCalendar(this.dataset, list.calendar);
    const all = upgraded(list).edits;
    for (const step of stepsOf(list)) {
      const edits = step.map((index) => all[index]);
      for (const edit of edits)
        dataset = (await regridOf(dataset, edit, list.kinds, this.cache))?.dataset ?? dataset;
      dataset = grown(dataset, edits, this.cache);
    }
    return dataset;
  }

  /** Throws InputError if an edit cannot be placed, and ConflictError if the edits cannot all hold. */
  async evaluate(list: EditList, options: FoldOptions = {}): Promise<Result> {
    if (!options.lenient)
      for (const name of Object.keys(list.kinds ?? {})) seriesFor(name, this.dataset.series);
    const state = await this.attempt(list, options, !options.lenient);
    const [refusal] = state.refusals;
    if (refusal && !options.lenient) {
      if (refusal.clashing.length === 0) throw new InputError(refusal.message);
      throw conflictError(list, refusal, await this.offers(list, { signal: options.signal }));
    }
    if (!options.aside && !options.partial) this.cache.sweep();
    const series = [...state.edited].map(([name, { values, causes }]) => ({ name, values, causes }));
    return { series, report: reportOn(list, state), refusals: state.refusals };
  }

  /** Ways to make a list hold, each tried on the whole of it. None if it holds as it is. */
  async offers(list: EditList, options: RunOptions = {}): Promise<Offer[]> {
    const tried = { ...options, aside: true };
    const { refusals } = await this.attempt(list, tried, false);
    if (refusals.length === 0) return [];
    return findOffers(list, refusals, async (other) => (await this.attempt(other, tried, true)).refusals);
  }

  /** A result as pieces that put its values in place after the list's last step, whatever the models now make of it. */
  async piecesFor(list: EditList, series: readonly Values[]): Promise<Piece[]> {
    const originals = new Map((await this.datasetFor(list)).series.map(({ name, values }) => [name, values]));
    const key = keysOf(list, stepsOf(list)).at(-1);
    return series.map(({ name, values }) => {
      const rows = changedRows(originals.get(name) ?? values, values);
      return storedPiece(`${key} ${name}`, { rows, values: gather(values, rows), figures: [] });
    });
  }

  private async attempt(list: EditList, options: FoldOptions, strict: boolean): Promise<State> {
    try {
      return await this.fold(list, options, strict);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (error.network in this.networks) this.options.onModelLost?.(error);
      // The others share the denoiser's runtime, and would most likely fail with it.
      const kept = Object.entries(this.networks).filter(
        ([name]) => ![name, "denoiser"].includes(error.network),
      );
      this.networks = Object.fromEntries(kept);
      this.hasLostModel = true;
      return this.attempt(list, options, strict);
    }
  }

  /** If it is `strict`, it stops at the first refusal. */
  private async fold(
    list: EditList,
    { signal, onProgress, onStep, recall, aside }: FoldOptions,
    strict: boolean,
  ): Promise<State> {
    const { cache, networks } = this;
    const settings = { ...DEFAULT_SETTINGS, ...this.options.settings };
    const [{ edits }, steps, numberOf] = [upgraded(list), stepsOf(list), numberingOf(list.edits)];
    const keys = keysOf(list, steps);
    const dataset = await withCalendar(this.dataset, list.calendar);
    signal?.throwIfAborted();
    const start = cache.begin<State>(keys);
    let state = start?.value ?? initialState(dataset);
    // A drag changes one step again and again, so the state before that one is worth keeping.
    const changing = keys.findIndex((key, step) => key !== this.lastKeys[step]);
    if (!aside) this.lastKeys = keys;
    const first = (start?.step ?? -1) + 1;
    for (let step = first; step < steps.length && !(strict && state.refusals.length > 0); step++) {
      const progress: Run["progress"] = async (share, partial) => {
        await onProgress?.((step - first + share) / (steps.length - first), partial);
        signal?.throwIfAborted();
      };
      if (step > first) await progress(0);
      signal?.throwIfAborted();
      const run = {
        seed: list.seed ?? 0,
        kinds: list.kinds,
        networks,
        settings,
        cache,
        // Helpers would still have the network that was lost.
        pool: this.hasLostModel ? undefined : this.options.pool,
        recall,
        progress,
        onStep,
      };
      const own = new Map(steps[step].map((index) => [index, edits[index]]));
      state = withStoredValues(await applyWhatHolds(state, own, run, numberOf, strict), keys[step], cache);
      const isWhole = !(strict && state.refusals.length > 0);
      if (!aside && isWhole && (step >= steps.length - 2 || step === changing - 1))
        cache.checkpoint(keys[step], state);
    }
    signal?.throwIfAborted();
    return state;
  }
}

/** For each step, the hash of it and of all before it. */
function keysOf(list: EditList, steps: readonly (readonly number[])[]): string[] {
  const { edits } = upgraded(list);
  let key = [list.kinds, list.calendar]
    .map((settings) => (settings ? JSON.stringify(settings) : ""))
    .join("");
  return steps.map((indexes) => {
    // What an edit is called, and why it was made, changes no value.
    const own = indexes.map((index) => ({
      ...edits[index],
      reason: undefined,
      flag: undefined,
      together: undefined,
    }));
    const { together } = edits[indexes[0]];
    const seed = indexes.some((index) => isDrawn(edits[index])) && (list.seed ?? 0);
    key = hashOf([key, indexes, own, together && (together.version ?? 2), seed], -1).key;
    return key;
  });
}

/** Puts a stored result's values in place, if there is one for the steps so far and they came out otherwise. */
function withStoredValues(state: State, key: string, cache: WorkCache): State {
  let edited: Map<string, SeriesState> | undefined;
  for (const { name, values: source } of state.originals.series) {
    const own = state.edited.get(name);
    const piece = own && cache.stored(`${key} ${name}`);
    const values = piece && withPatches(source, [piece]);
    if (!values || changedRows(own.values, values).length === 0) continue;
    cache.use(piece);
    edited ??= new Map(state.edited);
    edited.set(name, { ...own, values });
  }
  return edited ? { ...state, edited } : state;
}
