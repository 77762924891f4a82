export { type Applied, applyEdits } from "./apply.ts";
export type { Edit, EditList } from "./edits/schema.ts";
export type { Report } from "./engine/report.ts";
export { AmbiguityError, ConflictError, InputError } from "./errors.ts";
export { readAnyTable as readTable } from "./files/read.ts";
export type { ReadOptions, Table } from "./table/table.ts";
