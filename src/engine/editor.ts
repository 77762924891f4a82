import type { Denoiser } from "../diffusion/denoiser.ts";
import type { EditList } from "../edits/schema.ts";
import type { Table } from "../table/table.ts";
import { writeTable } from "../table/write.ts";
import { Engine, type Result, type RunOptions } from "./engine.ts";

export class Editor {
  readonly engine: Engine;
  constructor(
    private readonly table: Table,
    denoiser: Denoiser | null,
  ) {
    this.engine = new Engine(table.series, denoiser);
  }
  apply(list: EditList, options?: RunOptions): Promise<Result> {
    return this.engine.apply(list, options);
  }
  write(_list: EditList, result: Result): Uint8Array<ArrayBuffer> {
    return writeTable(this.table, result.series);
  }
}
