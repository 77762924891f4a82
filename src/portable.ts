// The exports that are the same in Node and in a page.
export type { Applied, ApplyOptions } from "./apply.ts";
export type { Edit, EditList } from "./edits/schema.ts";
export type { Report } from "./engine/report.ts";
export { AmbiguityError, ConflictError, InputError } from "./errors.ts";
export { readAnyTable as readTable } from "./files/read.ts";
export type { ReadOptions, Table } from "./table/table.ts";
