import { flushSync } from "react-dom";
import { workspace } from "../workspace.ts";
import { ACTION_GROUPS, ACTIONS, type Action } from "./actions.ts";

const MODIFIER = /Mac|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";
const SYMBOLS: Record<string, string> = {
  Mod: MODIFIER,
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
};

const byChord = new Map<string, Action>();
for (const action of Object.values(ACTIONS)) {
  for (const chord of action.keys ?? []) {
    if (byChord.has(chord)) throw new Error(`Two actions have the shortcut ${chord}.`);
    byChord.set(chord, action);
  }
}

/** An action's shortcut as people read it; empty if it has none. */
export function shortcutOf({ keys }: Action): string {
  return keys?.[0].replace(/\w+/g, (key) => SYMBOLS[key] ?? key) ?? "";
}

export function startShortcuts(): void {
  addEventListener("keydown", runShortcut);
  addEventListener("keyup", ({ key }) => (key === "ArrowUp" || key === "ArrowDown") && workspace.commit());
}

function runShortcut(event: KeyboardEvent): void {
  const modified = event.ctrlKey || event.metaKey;
  const target = event.target instanceof HTMLElement ? event.target : document.body;
  // A field keeps its keys, except for those of files, and for Escape and history once its text has been committed.
  const typing = target.matches(
    "textarea, select, input:not([type=checkbox], [type=radio], [type=file], .toolbar *)",
  );
  const idle = target.matches("[data-dirty=false], [type=range], select");
  if (event.altKey || event.defaultPrevented || document.querySelector("dialog[open], :popover-open")) return;

  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // Shift is part of how a sign is typed, and differs between keyboards.
  const shifted = event.shiftKey && /^[A-Z]/.test(key);
  const action = byChord.get(`${modified ? "Mod+" : ""}${shifted ? "Shift+" : ""}${key}`);
  if (!action || (action.onChart && !target.matches("body, .chart"))) return;
  const isForFiles = Object.values<Action>(ACTION_GROUPS.Files).includes(action);
  if (typing && !isForFiles && !(idle && (modified || event.key === "Escape"))) return;
  event.preventDefault();
  if (typing && !idle) {
    // What was typed goes into the file. If it is refused, the reason shows and nothing is written.
    flushSync(() => target.blur());
    target.focus();
    if (target.ariaInvalid === "true") return;
  }
  if (action.enabled?.() ?? true) action.run();
}
