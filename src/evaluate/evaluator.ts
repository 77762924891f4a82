import { WorkCache } from "../cache/cache.ts";
import type { Dataset } from "../data/dataset.ts";
import { changedRows } from "../data/spans.ts";
import type { Cause } from "../edits/draft.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import type { Report } from "../edits/report.ts";
import { ModelError } from "../errors.ts";
import type { Context } from "../model/context.ts";
import type { Settings } from "../model/diffusion/settings.ts";
import { DEFAULT_SETTINGS } from "../model/diffusion/settings.ts";
import type { Networks } from "../model/networks/networks.ts";
import type { Run, State } from "./step.ts";
import { applyStep, grown } from "./step.ts";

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
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Called with the share done, from 0 to 1, and a series as far as it has been drawn. Awaited if it is async. */
  readonly onProgress?: (share: number, partial?: Values) => void | Promise<void>;
}

interface Options {
  readonly settings?: Partial<Settings>;
  /** Called once for a network that fails. The fitted prior does its work from then on. */
  readonly onModelLost?: (error: ModelError) => void;
}

/** Works out edit lists on one dataset, redoing only what differs from the list before. */
export class Evaluator {
  /** Handing its pieces to an evaluator without networks lets that one's previews keep what is already settled. */
  readonly cache = new WorkCache();

  constructor(
    /** As it was read. */
    readonly dataset: Dataset,
    /** Where one is lacking, the fitted prior does its work. */
    private networks: Networks,
    private readonly options: Options = {},
  ) {}

  /** The file's own values, with the empty rows that the list adds. */
  datasetFor(list: EditList): Dataset {
    return stepsOf(list).reduce((dataset, edits) => grown(dataset, edits, this.cache), this.dataset);
  }

  /** Throws InputError if an edit cannot be placed, and ConflictError if the edits cannot all hold. */
  async evaluate(list: EditList, options: RunOptions & Pick<Context, "recall"> = {}): Promise<Result> {
    try {
      return await this.fold(list, options);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (error.network in this.networks) this.options.onModelLost?.(error);
      // The others share the denoiser's runtime, and would most likely fail with it.
      const kept = Object.entries(this.networks).filter(
        ([name]) => ![name, "denoiser"].includes(error.network),
      );
      this.networks = Object.fromEntries(kept);
      return this.evaluate(list, options);
    }
  }

  private async fold(
    list: EditList,
    { signal, onProgress, recall }: RunOptions & Pick<Context, "recall">,
  ): Promise<Result> {
    const { cache, networks } = this;
    const settings = { ...DEFAULT_SETTINGS, ...this.options.settings };
    const steps = stepsOf(list);
    cache.begin();
    let state: State = { dataset: this.dataset, causes: new Map(), reports: [] };
    for (const [done, edits] of steps.entries()) {
      signal?.throwIfAborted();
      const progress: Run["progress"] = async (share, partial) => {
        await onProgress?.((done + share) / steps.length, partial);
        signal?.throwIfAborted();
      };
      state = await applyStep(state, edits, {
        seed: list.seed ?? 0,
        networks,
        settings,
        cache,
        recall,
        progress,
      });
    }
    signal?.throwIfAborted();
    const originals = this.datasetFor(list).series;
    cache.sweep();

    const places = new Map(originals.map(({ name }, index) => [name, index]));
    let changed = 0;
    const series = [...state.causes].map(([name, causes]) => {
      const [{ values: before }, { values }] = [originals, state.dataset.series].map(
        (all) => all[places.get(name) ?? 0],
      );
      changed += changedRows(before, values).length;
      return { name, values, causes };
    });
    return { series, report: { changed, edits: state.reports } };
  }
}

/** The groups of edits that are solved together, in order. A version 1 list is one. */
function stepsOf({ edits }: EditList): (readonly Edit[])[] {
  return [edits];
}
