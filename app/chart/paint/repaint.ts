import { subscribeToAll } from "../../workspace.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Runs `paint` once in the next frame, however often it is asked for before then. */
export function oncePerFrame(paint: () => void): () => void {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      paint();
    });
  };
}

/**
 * Calls `repaint` whenever anything that a canvas shows may have changed, until `signal` ends. Returns the element's
 * size, kept up to date, because asking the element itself would make the browser lay the page out in every frame.
 */
export function repaintOnChange(element: Element, repaint: () => void, signal: AbortSignal): Size {
  const size = { width: element.clientWidth, height: element.clientHeight };
  const observer = new ResizeObserver(() => {
    Object.assign(size, { width: element.clientWidth, height: element.clientHeight });
    repaint();
  });
  observer.observe(element);
  const unsubscribe = subscribeToAll(repaint);
  signal.addEventListener("abort", () => {
    observer.disconnect();
    unsubscribe();
  });
  return size;
}
