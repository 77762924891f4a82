// Stepping through the findings: which one is current, and what its mend would give.

import { create } from "zustand";
import type { Finding } from "../../src/check/finding.ts";
import type { Series } from "../../src/data/series.ts";
import { widen } from "../../src/data/spans.ts";
import { Checking } from "../../src/workspace/check/checking.ts";
import type { Dismissal } from "../../src/workspace/check/dismissals.ts";
import { quietly } from "../browser/quietly.ts";
import { startChecker } from "../browser/workers.ts";
import { positionsOf, showRange } from "../chart/axis.ts";
import { showColumn } from "../columns/columns.ts";
import { clearSelection, useView } from "../view.ts";
import { workspace } from "../workspace.ts";

export interface Item {
  readonly series: Series;
  readonly finding: Finding;
}

interface ReviewState {
  readonly only: Finding["kind"] | "all";
  readonly items: readonly Item[];
  readonly current: Item | null;
  readonly preview: { readonly of: Item; readonly mended: Series } | null;
}

/** The rows shown on each side of a finding, at the least. */
const CONTEXT_ROWS = 48;
const REST_MS = 150;

export const checking = new Checking(workspace, startChecker, {
  read: (sheet) =>
    quietly((): Dismissal[] => JSON.parse(sessionStorage.getItem(`reweave-dismissed ${sheet}`) ?? "[]")) ??
    [],
  write: (sheet, dismissals) =>
    quietly(() => sessionStorage.setItem(`reweave-dismissed ${sheet}`, JSON.stringify(dismissals))),
});

export const useReview = create<ReviewState>(() => ({
  only: "all",
  items: [],
  current: null,
  preview: null,
}));

/** Whether the view is still to go to a first finding. After that it moves only when the person steps. */
let isStarting = false;
let isPreviewing = false;
let previewTimer: ReturnType<typeof setTimeout> | undefined;
/** The finding to go on with once it has been found again, after a mend that added or moved rows. */
let wanted: Item | null = null;

checking.store.subscribe(({ columns }, before) => columns !== before.columns && relist());
// Check is for the file that it was asked of.
workspace.subscribe(({ id }, before) => {
  if (id === before.id) return;
  useReview.setState({ only: "all", current: null, preview: null });
  if (useView.getState().side === "check") useView.setState({ side: "edit" });
});

export function startReview(): void {
  isStarting = true;
  isPreviewing = false;
  checking.open();
  relist();
}

export function showOnly(only: ReviewState["only"]): void {
  useReview.setState({ only });
  isStarting = true;
  relist();
}

/** Gaps come last, since there are often many, and they hide nothing. */
function relist(): void {
  const { only, current: old } = useReview.getState();
  const { columns } = checking.store.getState();
  const all = columns.flatMap(({ series, open }) =>
    open.filter(({ kind }) => only === "all" || kind === only).map((finding) => ({ series, finding })),
  );
  const isGap = ({ finding }: Item): boolean => finding.kind === "gap";
  const items = [...all.filter((item) => !isGap(item)), ...all.filter(isGap)];
  const current = (old && items.find((item) => isSame(item, old))) ?? null;
  useReview.setState({ items, current });
  const isChecked = columns.every((one) => one.isChecked);
  if (isStarting && items.length > 0 && (isChecked || !isGap(items[0]))) choose(current ?? items[0]);
  else if (wanted) follow(items, isChecked);
  if (isChecked) isStarting = false;
  previewSoon();
}

function follow(items: readonly Item[], isChecked: boolean): void {
  const found = items.find((item) => wanted && isSame(item, wanted));
  if (useReview.getState().current === null && (found || (isChecked && items.length > 0)))
    choose(found ?? items[0]);
  else if (isChecked) wanted = null;
}

function isSame(one: Item, other: Item): boolean {
  const ends = ({ series, finding }: Item): number[] =>
    [finding.first, finding.last].map((row) => positionsOf(series)[row]);
  if (one.series.name !== other.series.name || one.finding.kind !== other.finding.kind) return false;
  const [[start, end], [from, to]] = [ends(one), ends(other)];
  return start <= to && from <= end;
}

export function choose(item: Item | undefined): void {
  [isStarting, wanted] = [false, null];
  useReview.setState({ current: item ?? null });
  if (!item) return;
  const { series, finding } = item;
  const xs = positionsOf(series);
  const rows = Math.max(CONTEXT_ROWS, finding.last - finding.first, finding.absent ?? 0);
  const { first, last } = widen(finding, rows, xs.length);
  showColumn(series.name);
  clearSelection();
  showRange([xs[first], xs[last]]);
  previewSoon();
}

/** Accepts or dismisses the current finding, and goes on to the next. */
export function decide(verdict: "accept" | "dismiss"): void {
  const { items, current } = useReview.getState();
  if (!current) return;
  const index = items.indexOf(current);
  const next = items[index + 1] ?? items[index - 1];
  checking[verdict](current.finding);
  choose(useReview.getState().items.find(({ finding }) => finding === next?.finding));
  wanted = verdict === "accept" ? (next ?? null) : null;
}

export function cancelCheck(): void {
  checking.cancel();
  isPreviewing = false;
}

export function setSensitivity(sensitivity: number): void {
  isPreviewing = false;
  checking.setSensitivity(sensitivity);
}

/** A held key must not work out a mend for each finding that it passes. */
function previewSoon(): void {
  clearTimeout(previewTimer);
  previewTimer = setTimeout(() => useView.getState().side === "check" && loadPreview(), REST_MS);
}

async function loadPreview(): Promise<void> {
  const { current, preview } = useReview.getState();
  if (!current || isPreviewing || isPreviewOf(preview?.of, current)) return;
  isPreviewing = true;
  const mended = await checking.preview(current.series, current.finding);
  isPreviewing = false;
  if (mended) useReview.setState({ preview: { of: current, mended } });
  if (!isPreviewOf(current, useReview.getState().current)) previewSoon();
}

export function isPreviewOf(one: Item | undefined, other: Item | null): boolean {
  return one?.series === other?.series && one?.finding === other?.finding;
}
