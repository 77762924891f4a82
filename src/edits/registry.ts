import type { CalendarSettings } from "../data/calendars/settings.ts";
import type { SeriesKinds } from "../data/kinds/kind.ts";
import type { Kind } from "./kind.ts";
import { anchor } from "./kinds/anchor.ts";
import { anchors } from "./kinds/anchors.ts";
import { bounds } from "./kinds/bounds.ts";
import { copy } from "./kinds/copy.ts";
import { extend } from "./kinds/extend.ts";
import { fill } from "./kinds/fill.ts";
import { insert } from "./kinds/insert.ts";
import { link } from "./kinds/link.ts";
import { lock } from "./kinds/lock.ts";
import { move } from "./kinds/move.ts";
import { note } from "./kinds/note.ts";
import { peak, peaks } from "./kinds/peak.ts";
import { refine } from "./kinds/refine.ts";
import { regenerate } from "./kinds/regenerate.ts";
import { release } from "./kinds/release.ts";
import { remove } from "./kinds/remove.ts";
import { resample } from "./kinds/resample.ts";
import { drift, offset, scale } from "./kinds/shift.ts";
import { together } from "./kinds/together.ts";
import { average, total } from "./kinds/total.ts";
import { totals } from "./kinds/totals.ts";
import { trend } from "./kinds/trend.ts";
import { whatif } from "./kinds/whatif.ts";
import type { Together, Version } from "./list.ts";

/** Every kind of edit, by its type. The schema, the evaluator, the report and the page all go by this. */
export const KINDS = {
  anchor,
  anchors,
  total,
  average,
  totals,
  peak,
  peaks,
  trend,
  scale,
  offset,
  drift,
  bounds,
  lock,
  fill,
  regenerate,
  remove,
  insert,
  resample,
  move,
  extend,
  refine,
  copy,
  note,
  link,
  whatif,
  release,
  together,
};

export type EditType = keyof typeof KINDS;
export type EditOf<Type extends EditType> = ReturnType<(typeof KINDS)[Type]["example"]>;
export type Edit = EditOf<EditType> & { together?: Together };

/** A list as it is worked on. `StoredList` is its form in files and in the library. */
export interface EditList {
  readonly version: Version;
  readonly seed?: number;
  readonly kinds?: SeriesKinds;
  readonly calendar?: CalendarSettings;
  readonly edits: readonly Edit[];
}

/** The kind of an edit, or of a part. */
export function kindOf({ type }: { readonly type: string }): Kind<Edit> {
  return KINDS[type as EditType] as Kind<Edit>;
}
