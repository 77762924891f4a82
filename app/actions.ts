import {
  Hand,
  type LucideIcon,
  Maximize2,
  MousePointer2,
  Pencil,
  Redo2,
  TrendingUp,
  Undo2,
  ZoomIn,
  ZoomOut,
} from "lucide-react";
import { pan, zoom } from "./chart/axis.ts";
import { redo, undo, useDocument } from "./state/document.ts";
import { removeEdit } from "./state/edits.ts";
import { clearSelection, type Tool, useView } from "./state/view.ts";

export interface Action {
  readonly name: string;
  /** The first is the one that is shown. "Mod" is Ctrl or ⌘. */
  readonly keys: readonly string[];
  readonly icon?: LucideIcon;
  readonly run: () => void;
}

function tool(id: Tool, name: string, key: string, icon: LucideIcon): Action {
  return { name, keys: [key], icon, run: () => useView.setState({ tool: id }) };
}

/** An index into the list means nothing once edits have come or gone. */
function throughHistory(step: () => void): () => void {
  return () => {
    const count = (): number => useDocument.getState().list.edits.length;
    const before = count();
    step();
    if (count() !== before) useView.setState({ selected: null });
  };
}

function deleteSelected(): void {
  const { selected } = useView.getState();
  if (selected !== null) removeEdit(selected);
}

function stepBack(): void {
  const { tool, selected } = useView.getState();
  if (tool !== "edit") useView.setState({ tool: "edit" });
  else if (selected !== null) useView.setState({ selected: null });
  else clearSelection();
}

/** Buttons and shortcuts both come from here. */
export const ACTIONS = {
  edit: tool("edit", "Drag and select", "V", MousePointer2),
  pan: tool("pan", "Pan", "H", Hand),
  line: tool("line", "Draw a trend line", "L", TrendingUp),
  sketch: tool("sketch", "Sketch a trend", "S", Pencil),
  zoomIn: { name: "Zoom in", keys: ["+", "="], icon: ZoomIn, run: () => zoom(0.5) },
  zoomOut: { name: "Zoom out", keys: ["-"], icon: ZoomOut, run: () => zoom(2) },
  showAll: { name: "Show all", keys: ["0"], icon: Maximize2, run: () => useView.setState({ range: null }) },
  panLeft: { name: "Pan left", keys: ["ArrowLeft"], run: () => pan(-0.2) },
  panRight: { name: "Pan right", keys: ["ArrowRight"], run: () => pan(0.2) },
  undo: { name: "Undo", keys: ["Mod+Z"], icon: Undo2, run: throughHistory(undo) },
  redo: { name: "Redo", keys: ["Mod+Shift+Z", "Mod+Y"], icon: Redo2, run: throughHistory(redo) },
  delete: { name: "Delete", keys: ["Delete", "Backspace"], run: deleteSelected },
  stepBack: { name: "Deselect", keys: ["Escape"], run: stepBack },
} satisfies Record<string, Action>;

export function runShortcut(event: KeyboardEvent): void {
  const modified = event.ctrlKey || event.metaKey;
  const target = event.target instanceof HTMLElement ? event.target : null;
  // A field keeps its keys, except for Escape and history once its text has been committed.
  const typing = target?.matches("textarea, select, input:not([type=checkbox], [type=file])");
  const idle = target?.matches("[data-dirty=false], [type=range], select");
  if (event.altKey || (typing && !(idle && (modified || event.key === "Escape")))) return;
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const chord = modified ? `Mod+${event.shiftKey ? "Shift+" : ""}${key}` : key;
  const action = Object.values<Action>(ACTIONS).find(({ keys }) => keys.includes(chord));
  if (!action) return;
  event.preventDefault();
  action.run();
}
