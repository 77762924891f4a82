import { create } from "zustand";
import type { Period } from "../../src/data/periods.ts";
import type { Span } from "../../src/data/spans.ts";
import type { Component } from "../../src/model/components/decompose.ts";

/** "rough" sketches a forecast, which is then refined. */
export type Tool = "edit" | "pan" | "sketch" | "line" | "rough";

/** What the person is looking at. None of it is part of the document or its history. */
export interface ViewState {
  /** The series that edits go to. */
  readonly column: string;
  /** The series that stay on the chart, whichever is being edited. */
  readonly lanes: readonly string[];
  /** The visible part of the time axis; null for all of it. */
  readonly range: readonly [number, number] | null;
  readonly tool: Tool;
  readonly snap: Period | null;
  readonly span: Span | null;
  /** The selected edit's index in the list. */
  readonly selected: number | null;
  /** The row that the keyboard is at. */
  readonly cursor: number | null;
  /** Whether the other scenarios are drawn too. */
  readonly overlaid: boolean;
  /** The rows ahead that the series' edge is being dragged to. */
  readonly horizon: number | null;
  /** The components that "Regenerate the rest" keeps. */
  readonly keep: readonly Component[];
  readonly side: "edit" | "notes" | "forecast" | "components" | "links" | "table";
  readonly realism: boolean;
  readonly dialog: "help" | "recent" | null;
}

export const NOTHING_SELECTED = { span: null, selected: null, cursor: null };

export const useView = create<ViewState>(() => ({
  ...NOTHING_SELECTED,
  column: "",
  lanes: [],
  range: null,
  tool: "edit",
  snap: null,
  overlaid: false,
  horizon: null,
  keep: ["trend"],
  side: "edit",
  realism: false,
  dialog: null,
}));

export function clearSelection(): void {
  useView.setState(NOTHING_SELECTED);
}
