import type { z } from "zod";
import type { Dataset } from "../data/dataset.ts";
import type { SeriesKinds } from "../data/kinds/kind.ts";
import type { Series } from "../data/series.ts";
import type { Regrid } from "../generate/regrid/regrid.ts";
import type { Random } from "../math/random.ts";
import type { Mend } from "../solve/clash.ts";
import type { Part } from "../solve/constraints.ts";
import type { Draft, Flag } from "./draft.ts";
import type { Fields } from "./fields.ts";
import type { Version } from "./list.ts";
import type { Edit } from "./registry.ts";
import type { Relations } from "./relations.ts";
import type { Outcome, Report } from "./report.ts";
import type { Several, Totals } from "./several.ts";

/** An edit of a type with the fields that its kind declares. */
export type EditWith<Type extends string, Declare extends (fields: Fields) => z.ZodRawShape> = {
  type: Type;
  enabled?: boolean;
  reason?: string;
  flag?: string;
} & Several &
  z.infer<z.ZodObject<ReturnType<Declare>>>;

/** All that there is to know about one type of edit. */
export interface Kind<Own, Placed extends Part = Part> {
  /** What people call it. */
  readonly title: string;
  /** The first version of the list that has it. */
  readonly since?: Version;
  fields(fields: Fields): z.ZodRawShape;
  /** A condition on several fields, as a test, in words, and in JSON Schema. */
  readonly rule?: {
    holds(edit: Own): boolean;
    readonly error: string;
    readonly schema: object;
    readonly until?: Version;
  };
  /** A field that lists further columns. */
  readonly columnList?: string;
  /** Whether it states a value in the series' units. Of several series it then speaks of their sum. */
  readonly sums?: boolean;
  /** A seeded instance, for the property tests. */
  example(pick: Picks): Own;

  /** For a kind that adds rows: the dataset with those that a step's edits of this kind ask for. */
  grow?(dataset: Dataset, edits: readonly Own[]): Dataset;
  /** For a kind that replaces all rows: what it calls their cells, and how a dataset gets onto the new ones. */
  readonly regrid?: { readonly flag: Flag; plan(dataset: Dataset, edit: Own): Promise<Regrid> };
  /** Whether it has the field `override`, with which it wins over the earlier targets that it clashes with. */
  readonly overrides?: boolean;
  /** Whether a run of such edits may be one step, because that breaks no promise and is much quicker. */
  batches?(edit: Own): boolean;
  /** Whether it may be solved with the edit just before it, because that breaks no promise and gives a better curve. */
  joins?(edit: Own, previous: Edit): boolean;
  /** The type of edit that it only serves, and before the first of which it is therefore applied. */
  precedes?(edit: Own): string | undefined;
  /** The series that it is placed on, if that is not just the one in `column`. */
  series?(edit: Own, all: readonly Series[]): readonly Series[] | undefined;
  /** Its parts on a series. `index` is its place in the list. Throws InputError if it cannot be placed. */
  place?(edit: Own, series: Series, index: number, version: Version): Placed[];
  /** The same, for a kind that must load something first. */
  read?(edit: Own, series: Series, index: number, dataset: Dataset): Promise<Placed[]>;
  /** The single edits that a bulk edit stands for. */
  split?(edit: Own, series: Series): Edit[];
  /** For a kind that ties columns together. */
  relate?(edit: Own, relations: Relations, all: readonly Series[], index: number): Relations;
  /** Whether the seed makes any difference to it. */
  isDrawn?(edit: Own): boolean;
  /** How many cells the band of its takes would be about, if that band is worth showing unasked. */
  bandCells?(outcome: Outcome, report: Report): number;

  /** How a constraint fared. An operation measures its own parts. */
  measure?(part: Placed, draft: Draft): Outcome;
  /** How it fares on its `cells` once later steps have changed them from what they were `then`. */
  recheck?(
    part: Placed,
    cells: Float64Array,
    decimals: number,
    own: Outcome,
    then: Float64Array,
  ): Partial<Outcome>;
  /** The fields that a mend sets, if that is not just its own; null if there are none. */
  mend?(edit: Own, mend: Mend): Record<string, number | (number | string | null)[]> | null;
  /** Its entry in the report, if that is not just its first part's. */
  report?(outcomes: readonly Outcome[], dataset: Dataset): Outcome;

  /** Its name in a list, where its fields change that. */
  name?(edit: Own): string | undefined;
  /** What it does, in a line. `where` names its rows, as "May 2024" does. Without this its name must do. */
  phrase?(edit: Own, where: string): string;
  /** The same for a `together` that ends in such an edit, if there are better words than their number. */
  phraseTogether?(edits: readonly Edit[], where: string): string | undefined;
  /** A part's label on the chart, if that is more than the title. */
  label?(part: Placed, decimals: number): string;
  /** Its columns in words, if it has several. */
  subject?(edit: Own): string | undefined;
  /** Why it changed no cell. Without this, that is no surprise. */
  readonly idle?: string;
  /** What the user wrote in it, which counts as its reason. */
  words?(edit: Own): string;
  /** Its entry in the report as a line of text. */
  figures?(outcome: Outcome, decimals: number, edit: Own): string;
}

/** What an example may be made of: rows, levels and columns that the dataset has. */
interface Picks {
  readonly random: Random;
  readonly span: { column: string; from: number; to: number };
  /** Another column. */
  readonly other: string;
  /** A value of the usual size. */
  readonly level: number;
}

/** The order in which operations run within a step. The solver comes after them all. */
export const PHASES = ["remove", "fill", "extend", "redraw", "propose", "refine", "rescale"] as const;
export type Phase = (typeof PHASES)[number];

/** Work of a kind's own, for what the solver's constraints cannot say. */
export interface Operation<Placed extends Part = Part> {
  readonly phase: Phase;
  /** What the cells that it writes are called. One that writes none has no flag. */
  readonly flag?: Flag;
  /** Whether it says how much its rows change, so that they must not follow a linked column as well. */
  readonly explicit?: boolean;
  /** Whether the span's values are thrown away before the prior is fitted. */
  removes?(part: Placed): boolean;
  /** Whether later steps need to know of a part. */
  lasts?(part: Placed, draft: Draft): boolean;
  /** Whether it takes a constraint for its own input, which the solver then never sees. */
  absorbs?(part: Placed, constraint: Part): boolean;
  /** Is given all the step's drafts that have parts of it, in order of name, before it runs on any. */
  prepare?(drafts: readonly Draft[], step: Step): Promise<void>;
  /** Writes all of a series' parts of this operation into its draft, and tells the draft how to measure each. */
  run(parts: readonly Placed[], draft: Draft, step: Step): Promise<void>;
}

/** A part with all that a kind may attach to it. */
export interface Operated extends Part {
  readonly operation?: Operation;
  /** What it ends on its rows. */
  readonly releases?: "limits" | "targets" | "all";
  /** What the user should know of where it lies. */
  readonly warning?: string;
}

/** What an operation may ask of the step that it runs in. */
export interface Step {
  readonly seed: number;
  readonly kinds?: SeriesKinds;
  totals(): Totals;
  /** The other series of its link, in order of name. */
  linkedTo(draft: Draft): Draft[];
  /** Those that a sum ties it to: its parts, or its total. */
  summedWith(draft: Draft): Series[];
  place(edit: Edit, series: Series, index: number): Part[];
  measure(part: Part, draft: Draft): Outcome;
}
