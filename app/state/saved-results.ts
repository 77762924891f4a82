import { create } from "zustand";
import type { EditList } from "../../src/edits/schema.ts";
import { scenariosOf, useDocument } from "./document.ts";

/** Results that came with a project. They outlast undo and redo, so a newer model never changes them. */
const opened = new WeakMap<EditList, string>();

/** The packed result of each scenario's present list. */
export const useSavedResults = create<ReadonlyMap<EditList, string>>(() => new Map());

export function savedResultOf(list: EditList): string | null {
  return opened.get(list) ?? useSavedResults.getState().get(list) ?? null;
}

export function keepOpenedResult(list: EditList, packed: string): void {
  opened.set(list, packed);
}

export function keepResult(list: EditList, packed: string): void {
  const lists = scenariosOf(useDocument.getState()).map((scenario) => scenario.list);
  const all: [EditList, string][] = [...useSavedResults.getState(), [list, packed]];
  useSavedResults.setState(new Map(all.filter(([one]) => lists.includes(one))), true);
}

export function dropResult(list: EditList): void {
  opened.delete(list);
  useSavedResults.setState((results) => new Map([...results].filter(([one]) => one !== list)), true);
}
