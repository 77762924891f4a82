import { create } from "zustand";
import type { Period } from "../src/data/periods.ts";
import type { Series } from "../src/data/series.ts";
import type { Component } from "../src/model/components/decompose.ts";
import type { Caution } from "../src/model/realism/cautions.ts";
import type { StoredView } from "../src/workspace/services.ts";
import type { Frame } from "./chart/frame.ts";
import type { Pen } from "./chart/paint/pen.ts";
import type { Components } from "./components/components.ts";
import type { Copied } from "./edits/copies.ts";
import type { Selection } from "./edits/selection.ts";
import type { Review } from "./forecast/refining.ts";
import type { Theme } from "./shell/theme.ts";

/** "rough" sketches a forecast, which is then refined. */
export type Tool = "edit" | "pan" | "sketch" | "line" | "rough";

/** What the person is looking at. None of it is part of the document or its history. */
export interface ViewState extends StoredView {
  readonly tool: Tool;
  /** The `redraw` of the next edit, unless the slider shows another edit's. */
  readonly redraw: number;
  readonly snap: Period | null;
  readonly span: Selection | null;
  /** The rows that were last copied, and their values as the clipboard got them. */
  readonly copied: Copied | null;
  /** The selected edit's index in the list. */
  readonly selected: number | null;
  /** The row that the keyboard is at. */
  readonly cursor: number | null;
  /** The rows ahead that the series' edge is being dragged to. */
  readonly horizon: number | null;
  /** The components that "Regenerate the rest" keeps. */
  readonly keep: readonly Component[];
  readonly side: "edit" | "check" | "notes" | "forecast" | "components" | "links" | "table";
  readonly realism: boolean;
  readonly planning: boolean;
  /** Whether the typical week shows. */
  readonly week: boolean;
  /** The message of a clash whose banner was dismissed. */
  readonly dismissedClash: string;
  readonly dialog: "help" | "recent" | null;
  /** Null unless they are showing. */
  readonly components: Components | null;
  readonly review: Review | null;
  /** The last settled values of the series being edited, and how they go beyond the data. */
  readonly checked: { series: Series; values: Float64Array; cautions: readonly Caution[] } | null;
  /** What paints the findings over a lane and over the overview, while Check is open. */
  readonly findings: Record<"lane" | "overview", (pen: Pen, frame: Frame) => void> | null;
  /** What paints a group's members beneath its curve, while they are asked for. */
  readonly members: ((pen: Pen, frame: Frame) => void) | null;
  /** Whether values that are typed for a group are for each of its members. */
  readonly each: boolean;
  readonly theme: Theme;
  readonly dark: boolean;
  /** Whether the main pointer is a finger. */
  readonly touch: boolean;
}

export const NOTHING_SELECTED = { span: null, selected: null, cursor: null };

export const useView = create<ViewState>(() => ({
  ...NOTHING_SELECTED,
  column: "",
  lanes: [],
  range: null,
  tool: "edit",
  redraw: 0,
  snap: null,
  copied: null,
  horizon: null,
  keep: ["trend"],
  side: "edit",
  realism: false,
  planning: false,
  week: false,
  dismissedClash: "",
  dialog: null,
  components: null,
  review: null,
  checked: null,
  findings: null,
  members: null,
  each: false,
  theme: "system",
  dark: false,
  touch: false,
}));

export function clearSelection(): void {
  useView.setState(NOTHING_SELECTED);
}
