// What a bundler gets in place of index.ts, whose declarations describe both.
import { applyOn } from "./apply.ts";
import type * as library from "./index.ts";
import { browserHost } from "./runtime/browser.ts";

export * from "./portable.ts";

export const applyEdits: typeof library.applyEdits = (table, edits, options = {}) =>
  applyOn(browserHost, table, edits, options);
