import { type ReactElement, useSyncExternalStore } from "react";
import type { Action } from "../actions.ts";
import { shortcutOf } from "../shortcuts.ts";
import { useDocument } from "../state/document.ts";
import { useReview } from "../state/refining.ts";
import { useResults } from "../state/results.ts";
import { useView } from "../state/view.ts";

function subscribe(onChange: () => void): () => void {
  const subscriptions = [useDocument, useResults, useView, useReview].map((store) =>
    store.subscribe(onChange),
  );
  return () => {
    for (const unsubscribe of subscriptions) unsubscribe();
  };
}

interface Props {
  readonly action: Action;
  /** An icon alone, a button with its name, the page's main button, or a line of a menu. */
  readonly look?: "icon" | "labelled" | "primary" | "item";
  /** Says more than the name, on hover. */
  readonly hint?: string;
}

export function ActionButton({ action, look = "icon", hint }: Props): ReactElement {
  const { name, icon: Icon, run } = action;
  const enabled = useSyncExternalStore(subscribe, () => action.enabled?.() ?? true);
  const pressed = useSyncExternalStore(subscribe, () => action.pressed?.());
  const shortcut = shortcutOf(action);
  return (
    <button
      type="button"
      className={look}
      aria-label={look === "icon" ? name : undefined}
      title={look === "item" ? undefined : `${hint ?? name}${shortcut && ` (${shortcut})`}`}
      aria-pressed={pressed}
      disabled={!enabled}
      onClick={() => run()}
    >
      {Icon && <Icon />}
      {look !== "icon" && name}
      {look === "item" && shortcut && <kbd aria-hidden data-keys={shortcut} />}
    </button>
  );
}
