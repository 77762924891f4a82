import type { Denoiser } from "../diffusion/denoiser.ts";
import type { EditList } from "../edits/schema.ts";
import { insertsRows } from "../edits/terms.ts";
import { ModelError } from "../errors.ts";
import { insertAbsentRows } from "../table/insert-rows.ts";
import type { Table } from "../table/table.ts";
import { Engine, type Memory, type Result, type RunOptions } from "./engine.ts";

interface Version {
  readonly table: Table;
  engine: Engine;
}

/** One open file. Its rows depend on the edit list, which may insert those that are absent. */
export class Editor {
  private readonly versions = new Map<boolean, Version>();

  constructor(
    /** As it was opened. */
    readonly table: Table,
    private denoiser: Denoiser | null,
    /** Called once if the model fails. The fitted prior does the work from then on. */
    private readonly onModelLost?: (error: ModelError) => void,
  ) {}

  tableFor(list: EditList): Table {
    return this.versionFor(list).table;
  }

  async apply(list: EditList, options?: RunOptions): Promise<Result> {
    try {
      return await this.versionFor(list).engine.apply(list, options);
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (this.denoiser) this.onModelLost?.(error);
      this.denoiser = null;
      for (const version of this.versions.values()) {
        const { memory } = version.engine;
        version.engine = Object.assign(new Engine(version.table.series, null), { memory });
      }
      return this.versionFor(list).engine.apply(list, options);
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
    const inserting = insertsRows(list);
    const known = this.versions.get(inserting);
    if (known) return known;
    const table = inserting ? insertAbsentRows(this.table) : this.table;
    const version = { table, engine: new Engine(table.series, this.denoiser) };
    this.versions.set(inserting, version);
    return version;
  }
}
