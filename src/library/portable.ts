// The exports that are the same in Node and in a page.

export type { StoredEdit as Edit, StoredList as EditList } from "../edits/list.ts";
export type { Report } from "../edits/report.ts";
export { AmbiguityError, ConflictError, InputError } from "../errors.ts";
export { readTable } from "../io/read.ts";
export type { ReadOptions, Table } from "../io/table.ts";
export type { Applied, ApplyOptions } from "./apply.ts";
export { checkTable } from "./check.ts";
export type { HolidaySuggestion } from "./suggest-holidays.ts";
export { suggestHolidays } from "./suggest-holidays.ts";
export { summariseTable } from "./summary.ts";
