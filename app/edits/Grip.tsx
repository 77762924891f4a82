import { GripVertical } from "lucide-react";
import type { KeyboardEvent, PointerEvent, ReactElement } from "react";
import { flushSync } from "react-dom";
import { moveEdit } from "./edits.ts";

/** An entry on its way from one place in the list to another. */
export interface Move {
  readonly from: number;
  readonly to: number;
}

const placeOf = (item: Element | null | undefined): number => Number(item?.getAttribute("data-place") ?? NaN);

/** Moves the entry that it stands in, by dragging or with the arrow keys. `index` is that of one of its edits. */
export function Grip(props: {
  number: string;
  place: number;
  index: number;
  move: Move | null;
  onMove: (move: Move | null) => void;
}): ReactElement {
  const { place, index, move, onMove } = props;
  const itemsAround = (grip: Element): Element[] =>
    [...(grip.closest("ol")?.children ?? [])].filter((item) => placeOf(item) >= 0);
  const moveTo = (to: number, grip: Element): void => {
    const list = grip.closest("ol");
    if (to !== place) flushSync(() => moveEdit(index, to - place));
    list?.querySelector<HTMLElement>(`[data-place="${to}"] .grip`)?.focus();
  };
  const follow = ({ currentTarget, clientY }: PointerEvent): void => {
    if (!move) return;
    const items = itemsAround(currentTarget);
    const under = items.find((item) => clientY < item.getBoundingClientRect().bottom) ?? items.at(-1);
    under?.scrollIntoView({ block: "nearest" });
    if (placeOf(under) !== move.to) onMove({ from: place, to: placeOf(under) });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "Escape" && move) {
      event.preventDefault();
      onMove(null);
    }
    const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const places = itemsAround(event.currentTarget).map(placeOf);
    moveTo(places[places.indexOf(place) + by] ?? place, event.currentTarget);
  };
  return (
    <button
      type="button"
      className="grip"
      aria-label={`Move edit ${props.number}`}
      title="Drag to reorder, or press ↑ or ↓"
      onPointerDown={({ currentTarget, pointerId }) => {
        currentTarget.setPointerCapture(pointerId);
        onMove({ from: place, to: place });
      }}
      onPointerMove={follow}
      onPointerUp={({ currentTarget }) => move && moveTo(move.to, currentTarget)}
      onLostPointerCapture={() => onMove(null)}
      onKeyDown={onKeyDown}
    >
      <GripVertical />
    </button>
  );
}
