import { type ReactElement, useSyncExternalStore } from "react";
import type { Action } from "../shell/actions.ts";
import { shortcutOf } from "../shell/shortcuts.ts";
import { subscribeToAll } from "../workspace.ts";

interface Props {
  readonly action: Action;
  /** An icon alone, a button with its name, the page's main button, or a line of a menu. */
  readonly look?: "icon" | "labelled" | "primary" | "item";
  /** Says more than the name, on hover. */
  readonly hint?: string;
}

export function ActionButton({ action, look = "icon", hint }: Props): ReactElement {
  const { name, icon: Icon, run } = action;
  const enabled = useSyncExternalStore(subscribeToAll, () => action.enabled?.() ?? true);
  const pressed = useSyncExternalStore(subscribeToAll, () => action.pressed?.());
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
