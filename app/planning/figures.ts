// The planning table's cells: what they hold, and the edits that typing in them makes.
import { formatAligned } from "../../src/data/format.ts";
import { groupOf } from "../../src/data/groups.ts";
import type { Period } from "../../src/data/periods.ts";
import { positionOf } from "../../src/data/positions.ts";
import type { Series } from "../../src/data/series.ts";
import { madeTogether } from "../../src/edits/list.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { InputError } from "../../src/errors.ts";
import { Periods } from "../../src/export/summary.ts";
import { isMissingMarker } from "../../src/io/numbers/missing.ts";
import { LIMITS } from "../../src/limits.ts";
import { counted, quoted } from "../../src/phrases.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { typedAmountOrChange, typedNumber } from "../controls/typing.ts";
import { putEdit, removeEdit } from "../edits/edits.ts";
import { memoize } from "../memoize.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import type { Line } from "./lines.ts";

/** Further places make a column of sums hard to read. The export has them all. */
const SHOWN_DECIMALS = 2;

const periodsOf = memoize(
  (originals: readonly Series[], period: Period | undefined) => new Periods(originals, period),
);

export function editedSeries({ originals, edited }: Pick<RevisionResult, "originals" | "edited">): Series[] {
  const byName = new Map(edited.map(({ name, values }) => [name, values]));
  return originals.map((one) => ({ ...one, values: byName.get(one.name) ?? one.values }));
}

/** One result's sums. Periods go by their labels, since another scenario may have other rows. */
export class Figures {
  readonly labels: readonly string[];
  private readonly periods: Periods;
  private readonly places: ReadonlyMap<string, number>;
  private readonly series: ReadonlyMap<string, Series>;

  constructor(
    result: Pick<RevisionResult, "originals" | "edited">,
    private readonly period: Period | undefined,
  ) {
    this.periods = periodsOf(result.originals, period);
    this.labels = this.periods.labels;
    this.places = new Map(this.labels.map((label, place) => [label, place]));
    this.series = new Map(editedSeries(result).map((one) => [one.name, one]));
  }

  total(line: Line, label: string): number {
    return this.periods.total(this.membersOf(line), this.places.get(label) ?? -1);
  }

  text(line: Line, figure: number): string {
    const decimals = Math.min(SHOWN_DECIMALS, this.series.get(line.members[0])?.decimals ?? 0);
    return Number.isNaN(figure)
      ? ""
      : formatAligned(figure, Math.abs(figure) < 1 && figure !== 0 ? 2 * decimals : decimals);
  }

  hasNegatives(line: Line): boolean {
    return this.membersOf(line).some(({ values }) => values.some((value) => value < 0));
  }

  /** It covers the rows that the period has, so that a year that is not over can be set too. */
  editFor(line: Line, label: string, value: number | string): Edit {
    const members = this.membersOf(line);
    const { series } = groupOf(members, line.name);
    const own = new Periods([series], this.period);
    const span = own.spanOf(series, own.labels.indexOf(label));
    if (!span || (members.length > 1 && Number.isNaN(this.total(line, label))))
      throw new InputError(`${quoted(line.name)} has no values in ${label}. Fill or extend it first.`);
    const [from, to] = [span.first, span.last].map((row) => positionOf(series, row));
    return span.first === span.last && members[0].kind !== "cumulative"
      ? { type: "anchor", ...line.address(), at: from, value, reach: 0 }
      : { type: "total", ...line.address(), from, to, value };
  }

  private membersOf({ members }: Line): Series[] {
    return members.flatMap((name) => this.series.get(name) ?? []);
  }
}

function isSameCell(a: Edit, b: Edit | undefined): boolean {
  return JSON.stringify({ ...a, value: 0 }) === JSON.stringify({ ...b, value: 0 });
}

/** Emptying a cell removes the edit that set it. */
export function typeInCell(figures: Figures, line: Line, label: string, text: string): void {
  const edits = currentEdits();
  const value = text ? typedAmountOrChange(text, figures.hasNegatives(line)) : 0;
  const edit = figures.editFor(line, label, value);
  const latest = edits.findLastIndex((one) => isSameCell(edit, one));
  if (!text) return void (latest >= 0 && removeEdit(latest));
  useView.setState({ selected: null });
  // A second thought takes the place of the first, whereas a change counts from it.
  putEdit(
    edit,
    typeof value === "number" && latest >= 0 && latest === edits.length - 1 ? latest : edits.length,
  );
}

/**
 * Lays copied cells over some lines and periods, as one step of history. Blanks, and figures that are as they show,
 * set nothing: a table can be copied out, changed in places and pasted back with its old subtotals.
 */
export function pasteCells(
  figures: Figures,
  lines: readonly Line[],
  labels: readonly string[],
  text: string,
): void {
  const rows = text
    .replace(/[\r\n]+$/, "")
    .split(/\r\n?|\n/)
    .map((row) => row.split("\t").map((cell) => cell.trim()));
  const [height, width] = [rows.length, Math.max(...rows.map(({ length }) => length))];
  if (height > lines.length || width > labels.length) {
    throw new InputError(
      `Nothing was pasted: ${counted(height, "line")} of ${counted(width, "cell")} do not fit from here. Start further up or to the left.`,
    );
  }
  const added = rows.flatMap((cells, down) =>
    cells.flatMap((cell, across) => {
      if (isMissingMarker(cell)) return [];
      const [line, label] = [lines[down], labels[across]];
      const [value, now] = [pastedNumber(cell), figures.total(line, label)];
      const isShown = !Number.isNaN(now) && (value === now || value === typedNumber(figures.text(line, now)));
      return isShown ? [] : figures.editFor(line, label, value);
    }),
  );
  const all = workspace.getState().list.edits;
  if (added.length === 0) throw new InputError("Nothing was pasted, as every figure is there already.");
  if (all.length + added.length > LIMITS.edits)
    throw new InputError(`Nothing was pasted, as a document holds ${counted(LIMITS.edits, "edit")} at most.`);
  useView.setState({ selected: null });
  workspace.changeShown([...currentEdits(), ...(added.length > 1 ? madeTogether(added, all) : added)]);
}

function pastedNumber(cell: string): number {
  try {
    return typedNumber(cell);
  } catch {
    throw new InputError(
      `Nothing was pasted, as ${quoted(cell)} is not a number. Copy the figures without their headings.`,
    );
  }
}
