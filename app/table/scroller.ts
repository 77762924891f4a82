import { type RefObject, useEffect, useRef, useState } from "react";
import { clamp } from "../../src/math/vector.ts";

/** Browsers will not lay out anything much taller, so a million lines share this height between them. */
const MAX_PIXELS = 8e6;

export interface Scroller {
  readonly ref: RefObject<HTMLDivElement | null>;
  /** Of everything that scrolls. */
  readonly height: number;
  readonly first: number;
  /** How many lines fit. */
  readonly shown: number;
  readonly onScroll: () => void;
  /** Scrolls to a line if it is out of sight: just far enough, or so that it is in the middle. */
  readonly reveal: (line: number, centred?: boolean) => void;
}

/** Which of `count` lines are in sight. It moves by whole lines, as a spreadsheet does. */
export function useScroller(count: number, lineHeight: number): Scroller {
  const ref = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  const [top, setTop] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setRoom(contentRect.height));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  // The heading takes one line.
  const shown = Math.max(1, Math.floor(room / lineHeight) - 1);
  const hidden = Math.max(0, count - shown);
  const pitch = Math.min(lineHeight, MAX_PIXELS / Math.max(1, hidden));
  const first = clamp(Math.round(top / pitch), 0, hidden);
  const onScroll = (): void => setTop(ref.current?.scrollTop ?? 0);
  const reveal = (line: number, centred = false): void => {
    if (!ref.current || (line >= first && line < first + shown)) return;
    ref.current.scrollTop = pitch * (centred ? line - (shown >> 1) : line < first ? line : line - shown + 1);
    onScroll();
  };
  return {
    ref,
    height: Math.floor(room + hidden * pitch),
    first,
    shown: room > 0 ? shown : 0,
    onScroll,
    reveal,
  };
}
