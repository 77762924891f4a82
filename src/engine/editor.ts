import type { Denoiser } from "../diffusion/denoiser.ts";
import { type EditList, insertsRows } from "../edits/schema.ts";
import { insertAbsentRows } from "../table/insert-rows.ts";
import type { Table } from "../table/table.ts";
import { writeTable } from "../table/write.ts";
import { Engine, type Memory, type Result, type RunOptions } from "./engine.ts";

interface Version {
  readonly table: Table;
  readonly engine: Engine;
}

/** One open file. Its rows depend on the edit list, which may insert those that are absent. */
export class Editor {
  private readonly versions = new Map<boolean, Version>();

  constructor(
    private readonly table: Table,
    private readonly denoiser: Denoiser | null,
  ) {}

  tableFor(list: EditList): Table {
    return this.versionFor(list).table;
  }

  async apply(list: EditList, options?: RunOptions): Promise<Result> {
    return this.versionFor(list).engine.apply(list, options);
  }

  write(list: EditList, { series }: Pick<Result, "series">): Uint8Array<ArrayBuffer> {
    return writeTable(this.tableFor(list), series);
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
