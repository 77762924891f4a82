import { type KeyboardEvent, type ReactElement, type ReactNode, useId, useRef } from "react";

const EDGE = 8;

interface Props {
  readonly label: string;
  readonly face: ReactNode;
  readonly className?: string;
  readonly disabled?: boolean;
  readonly children: ReactNode;
}

/** A button that opens a panel below itself. Pressing a menu item in the panel closes it. */
export function Popup({ label, face, className, disabled, children }: Props): ReactElement {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const place = (panel: HTMLElement): void => {
    const { left = 0, right = 0, bottom = 0 } = button.current?.getBoundingClientRect() ?? {};
    const side =
      left < innerWidth / 2
        ? `left: ${Math.max(EDGE, left)}px`
        : `right: ${Math.max(EDGE, innerWidth - right)}px`;
    panel.style.cssText = `top: ${bottom + 6}px; max-height: ${innerHeight - bottom - 2 * EDGE}px; ${side}`;
  };
  const step = (event: KeyboardEvent<HTMLElement>): void => {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const items = [...event.currentTarget.querySelectorAll<HTMLElement>(":popover-open button:enabled")];
    if (!by || items.length === 0 || !(event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    items.at((items.indexOf(event.target) + by) % items.length)?.focus();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only hears the keys of the buttons inside.
    <div className="popup" onKeyDown={step}>
      <button
        ref={button}
        type="button"
        className={className}
        aria-label={label}
        title={label}
        disabled={disabled}
        popoverTarget={id}
      >
        {face}
      </button>
      {/* biome-ignore lint/a11y: it only hears the clicks of the buttons inside, which keys make too. */}
      <div
        id={id}
        popover="auto"
        onBeforeToggle={({ currentTarget }) => place(currentTarget)}
        onClick={({ target, currentTarget }) =>
          (target as Element).closest(".item") && currentTarget.hidePopover()
        }
      >
        {children}
      </div>
    </div>
  );
}
