import { useDocument } from "../state/document.ts";
import { useResults } from "../state/results.ts";
import { useView } from "../state/view.ts";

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

/** Calls `repaint` whenever anything that a canvas shows may have changed, until `signal` ends. */
export function repaintOnChange(element: Element, repaint: () => void, signal: AbortSignal): void {
  const observer = new ResizeObserver(repaint);
  observer.observe(element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint, { signal });
  const subscriptions = [
    useDocument.subscribe(repaint),
    useResults.subscribe(repaint),
    useView.subscribe(repaint),
  ];
  signal.addEventListener("abort", () => {
    observer.disconnect();
    for (const unsubscribe of subscriptions) unsubscribe();
  });
}
