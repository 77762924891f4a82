import { create } from "zustand";
import type { Failure } from "../../src/workspace/failure.ts";
import { useDocument } from "./document.ts";

export interface Notice {
  readonly tone: "error" | "info";
  readonly message: string;
  readonly actions?: readonly { label: string; run: () => void }[];
  /** Whether it goes away by itself, or as soon as the person edits. */
  readonly passing?: boolean;
}

const PASSING_MS = 9000;

export const useNotice = create<{ notice: Notice | null }>(() => ({ notice: null }));

export function notify(notice: Notice | null): void {
  useNotice.setState({ notice });
  if (notice?.passing) setTimeout(() => useNotice.getState().notice === notice && notify(null), PASSING_MS);
}

export function startNotices(): void {
  useDocument.subscribe((now, before) => {
    if (now.list !== before.list && useNotice.getState().notice?.passing) notify(null);
  });
}

export function notifyError(message: string): void {
  notify({ tone: "error", message });
}

export function notifyFailure(failure: Failure, prefix = ""): void {
  if (failure.kind !== "superseded") notifyError(prefix + failure.message);
}
