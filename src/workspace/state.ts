import type { Series } from "../data/series.ts";
import type { EditList } from "../edits/registry.ts";
import type { Offer } from "../evaluate/offers.ts";
import type { Band } from "../evaluate/takes.ts";
import type { ReadOptions } from "../io/table.ts";
import type { Failure } from "./failure.ts";
import { groupAt } from "./groups/curve.ts";
import { blankScenario, type RevisionResult, type Scenario, showing } from "./scenario.ts";
import type { ModelStatus } from "./services/evaluator.ts";
import type { TableFacts } from "./services/files.ts";
import type { StoredView } from "./services.ts";

/** A file that has yet to be read. */
export interface Source {
  readonly name: string;
  readonly bytes: Blob;
  readonly options: ReadOptions;
  /** Who published a sample. */
  readonly credit?: string;
  /** What the command line's server calls the file, if it came from there. */
  readonly origin?: string;
}

export interface OpenFile extends Source {
  readonly table: TableFacts;
}

/** A sheet of the open workbook that is not showing. Its scenarios have their stored results, but no values. */
interface OtherSheet {
  /** They name the sheet. */
  readonly options: ReadOptions;
  readonly scenarios: readonly Scenario[];
  readonly active: number;
  readonly view?: StoredView;
}

/** How one column differs from take to take. */
export interface Spread {
  readonly band: Band;
  readonly takes: readonly Float64Array[];
}

/** Several takes under the same edits. */
export interface Comparison {
  readonly list: EditList;
  /** The index of the one edit whose takes they are. With null they are the whole list's, under other seeds. */
  readonly of: number | null;
  /** The numbers of the takes that are drawn; none where only the bands are. */
  readonly takes: readonly number[];
  /** Whether they are final, as opposed to previews, or those from before the edit was tuned. */
  readonly settled: boolean;
  readonly spreads: ReadonlyMap<string, Spread>;
}

/** Another scenario's result, to draw beside the one that is showing. */
export interface Overlay extends Pick<RevisionResult, "originals" | "edited"> {
  readonly name: string;
  /** Its place among the scenarios, which gives it its colour. */
  readonly index: number;
}

export interface Notice {
  readonly tone: "error" | "info";
  readonly message: string;
  readonly actions?: readonly { label: string; run: () => void }[];
  /** Whether it goes away by itself, or as soon as the person edits. */
  readonly passing?: boolean;
  /** Whether it is about the edits as they are, and so goes when they change. */
  readonly untilChanged?: boolean;
}

/** The scenario that is showing, and what surrounds it. */
export interface WorkspaceState extends Scenario {
  /** The document's key in the store. */
  readonly id: string;
  /** The stored document that this one is a copy of, because another tab has that open. */
  readonly borrowedFrom?: string;
  readonly file: OpenFile | null;
  readonly otherSheets: readonly OtherSheet[];
  /** The other scenarios. The one showing stands among them at `active`. */
  readonly others: readonly Scenario[];
  readonly active: number;
  /** How many of the last edits are left out of `result`, which then shows the series as it was before them. */
  readonly later: number;
  /** The result of the whole list, which is what is exported and saved. */
  readonly whole: RevisionResult;
  /** The index of the edit that follows the pointer, until its result has settled. */
  readonly dragged: number | null;
  /** Ways to make the refused edits hold, each tried on the whole list. They arrive a little after the result. */
  readonly offers: readonly Offer[];
  /** Whether the present list still awaits its settled result. */
  readonly pending: boolean;
  /** Whether a change of calendar is being tried, and so is not in the list yet. */
  readonly tryingCalendar: boolean;
  /** The share done of work that is taking a while. */
  readonly progress: number | null;
  /** Why the present list has no result. */
  readonly failure: Exclude<Failure, { kind: "superseded" }> | null;
  /** The index of the edit that the person is working on. If it redraws, the takes are its own. */
  readonly subject: number | null;
  readonly comparison: Comparison | null;
  /** Whether the other scenarios are drawn too. */
  readonly overlaid: boolean;
  readonly overlays: readonly Overlay[];
  readonly model: ModelStatus;
  /** The share fetched of the text model while it is on its way, and why it was not had. */
  readonly textModel: { readonly share: number | null; readonly refusal: string };
  readonly notice: Notice | null;
  /** The file on its way in. */
  readonly opening: { readonly name: string; readonly share: number } | null;
  /** A file whose reading is being corrected by hand, and what to do with the corrections. */
  readonly correcting: {
    readonly source: Source | OpenFile;
    readonly retry: (options: ReadOptions) => Promise<boolean>;
  } | null;
  /** Whether tables are exported with columns of original values and flags. */
  readonly flags: boolean;
  readonly saving: boolean;
  /** Why the last write to the store failed, until one succeeds. */
  readonly saveError: string | null;
}

export function initialState(): WorkspaceState {
  return {
    ...showing([blankScenario([])], 0),
    id: "",
    file: null,
    otherSheets: [],
    offers: [],
    pending: false,
    tryingCalendar: false,
    progress: null,
    failure: null,
    subject: null,
    comparison: null,
    overlaid: false,
    overlays: [],
    model: { state: "loading" },
    textModel: { share: null, refusal: "" },
    notice: null,
    opening: null,
    correcting: null,
    flags: false,
    saving: false,
    saveError: null,
  };
}

/** Leaves behind whatever else a view holds. */
export function storedView({ column, lanes, range, group, by }: StoredView): StoredView {
  return { column, lanes, range, ...(group && { group }), ...(by && { by }) };
}

/** The series that have a lane, in the file's order and after the curve of any group. */
export function lanesOf(
  originals: readonly Series[],
  { column, lanes, group }: Pick<StoredView, "column" | "lanes" | "group">,
): Series[] {
  const curve = group && groupAt(originals, group)?.series;
  if (curve) return [curve, ...originals.filter(({ name }) => lanes.includes(name))];
  const chosen = originals.filter(({ name }) => name === column || lanes.includes(name));
  return chosen.length > 0 ? chosen : originals.slice(0, 1);
}
