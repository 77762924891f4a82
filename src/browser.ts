// What a bundler gets in place of index.ts, whose declarations describe both.

import type * as library from "./index.ts";
import { applyOn } from "./library/apply.ts";
import { browserHost } from "./model/onnx/browser.ts";

export * from "./library/portable.ts";

export const applyEdits: typeof library.applyEdits = (table, edits, options = {}) =>
  applyOn(browserHost, table, edits, options);
