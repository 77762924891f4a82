import type { ReactElement } from "react";
import type { Action } from "../actions.ts";

const MODIFIER = /Mac|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

export function ActionButton(props: { action: Action; pressed?: boolean; disabled?: boolean }): ReactElement {
  const { name, keys, icon: Icon, run } = props.action;
  return (
    <button
      type="button"
      className="icon"
      aria-label={name}
      title={`${name} (${keys[0].replace("Mod", MODIFIER)})`}
      aria-pressed={props.pressed}
      disabled={props.disabled}
      onClick={run}
    >
      {Icon && <Icon />}
    </button>
  );
}
