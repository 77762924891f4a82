import type { Dataset } from "../data/dataset.ts";
import { withAbsentRows, withAppendedRows } from "../data/new-rows.ts";
import type { EditList } from "../edits/schema.ts";
import { appendedRows, insertsRows, rowsKey } from "../edits/terms.ts";
import { ModelError } from "../errors.ts";
import type { Networks } from "../model/networks/networks.ts";
import { Engine, type Memory, type Result, type RunOptions } from "./engine.ts";

/** Each holds a copy of the series, and every horizon that is tried makes another. */
const KEPT_VERSIONS = 3;

interface Version {
  readonly dataset: Dataset;
  readonly engine: Engine;
}

/** One dataset. Its rows depend on the edit list, which may insert absent ones and append new ones. */
export class Editor {
  private readonly versions = new Map<string, Version>();

  constructor(
    /** As it was opened. */
    readonly dataset: Dataset,
    private networks: Networks,
    /** Called once for a network that fails. The fitted prior does its work from then on. */
    private readonly onModelLost?: (error: ModelError) => void,
  ) {}

  datasetFor(list: EditList): Dataset {
    return this.versionFor(list).dataset;
  }

  async apply(list: EditList, options?: RunOptions): Promise<Result> {
    try {
      return await this.versionFor(list).engine.apply(list, options);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (error.network in this.networks) this.onModelLost?.(error);
      // The others share the denoiser's runtime, and would most likely fail with it.
      const kept = Object.entries(this.networks).filter(
        ([name]) => ![name, "denoiser"].includes(error.network),
      );
      this.networks = Object.fromEntries(kept);
      for (const { engine } of this.versions.values()) engine.networks = this.networks;
      return this.apply(list, options);
    }
  }

  memoryFor(list: EditList): Memory {
    return this.versionFor(list).engine.memory;
  }

  /** Takes over another editor's finished work on `list`. */
  adopt(list: EditList, memory: Memory): void {
    this.versionFor(list).engine.memory = memory;
  }

  private versionFor(list: EditList): Version {
    const key = rowsKey(list);
    const known = this.versions.get(key);
    this.versions.delete(key);
    const dataset =
      known?.dataset ??
      withAppendedRows(insertsRows(list) ? withAbsentRows(this.dataset) : this.dataset, appendedRows(list));
    const { series, dayFirst } = dataset;
    const version = known ?? { dataset, engine: new Engine(series, this.networks, { dayFirst }) };
    this.versions.set(key, version);
    if (this.versions.size > KEPT_VERSIONS) this.versions.delete(this.versions.keys().next().value ?? "");
    return version;
  }
}
