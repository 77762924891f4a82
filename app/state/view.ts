import { create } from "zustand";
import type { Span } from "../../src/edits/periods.ts";
import type { Period } from "../../src/edits/schema.ts";

export type Tool = "edit" | "pan" | "sketch" | "line";

/** What the person is looking at. None of it is part of the document or its history. */
export interface ViewState {
  readonly column: string;
  /** The visible part of the time axis; null for all of it. */
  readonly range: readonly [number, number] | null;
  readonly tool: Tool;
  readonly snap: Period | null;
  readonly span: Span | null;
  /** The selected edit's index in the list. */
  readonly selected: number | null;
}

export const useView = create<ViewState>(() => ({
  column: "",
  range: null,
  tool: "edit",
  snap: null,
  span: null,
  selected: null,
}));

export function clearSelection(): void {
  useView.setState({ span: null, selected: null });
}
