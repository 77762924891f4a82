import type { Series } from "../data/series.ts";
import { overlaps } from "../data/spans.ts";
import { type Constraint, fingerprint, inCanonicalOrder, ofType } from "../edits/constraints.ts";
import { type Group, resolveRelations } from "../edits/relations.ts";
import { resolveEdits } from "../edits/resolve.ts";
import type { EditList } from "../edits/schema.ts";
import { sum } from "../math/vector.ts";
import { DEFAULT_SETTINGS, type Settings } from "../model/diffusion/settings.ts";
import { findRules, type Rule } from "../model/link/rules.ts";
import type { Networks } from "../model/networks/networks.ts";
import { Column } from "./column.ts";
import type { Context, Patch } from "./context.ts";
import { Ensemble } from "./ensemble.ts";
import { Job } from "./job.ts";
import { placeNotes } from "./notes.ts";
import { countChanged, type Outcome, type Report, reportEdit } from "./report.ts";

export interface EditedSeries {
  readonly name: string;
  readonly values: Float64Array;
}

export interface Result {
  /** Only the series that the edits address. */
  readonly series: readonly EditedSeries[];
  readonly report: Report;
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  /** Called with the share done, from 0 to 1, and a series as far as it has been drawn. Awaited if it is async. */
  readonly onProgress?: (share: number, partial?: EditedSeries) => void | Promise<void>;
}

/** Finished pieces of work, by everything that they depend on. */
export type Memory = ReadonlyMap<string, Patch>;

/** Applies edit lists to one file's series, redoing only what differs from the list before. */
export class Engine {
  /** Handing this to an engine without networks lets its previews keep what is already settled. */
  memory: Memory = new Map();
  private readonly columns = new Map<Series, { key: string; column: Column }>();
  private readonly rules = new Map<string, readonly Rule[]>();
  private readonly settings: Settings;

  constructor(
    private readonly series: readonly Series[],
    /** Where one is lacking, the fitted prior does its work. */
    public networks: Networks,
    settings: Partial<Settings> = {},
  ) {
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
  }

  /** Throws InputError if an edit cannot be placed, and ConflictError if the edits cannot all hold. */
  async apply(list: EditList, { signal, onProgress }: RunOptions = {}): Promise<Result> {
    const placed = resolveEdits(list.edits, this.series);
    const relations = resolveRelations(list.edits, this.series);
    const notes = await placeNotes(list.edits, this.series, this.settings.dayFirst);
    const related = [
      ...notes.keys(),
      ...relations.ruled.flatMap(({ members }) => members),
      ...relations.whatIfs.flatMap(({ target, drivers }) => [target, ...drivers]),
    ];
    const used = new Map<string, Patch>();
    let done = 0;
    const contextOf = (column: Column): Context => ({
      column,
      seed: list.seed ?? 0,
      networks: this.networks,
      settings: this.settings,
      advance: async (rows, values) => {
        done += rows;
        await onProgress?.(Math.min(1, done / work), values && { name: column.series.name, values });
        signal?.throwIfAborted();
      },
      remember: async (key, compute) => {
        signal?.throwIfAborted();
        const patch = used.get(key) ?? this.memory.get(key) ?? (await compute());
        used.set(key, patch);
        return patch;
      },
    });
    const jobs = [...new Set([...placed.keys(), ...related])].map((series) => {
      const listed = placed.get(series) ?? [];
      return new Job(
        contextOf(this.columnFor(series, inCanonicalOrder(listed))),
        listed,
        notes.get(series) ?? [],
      );
    });
    const work = sum(jobs.map((job) => job.rowsOfWork));
    const ensemble = new Ensemble(new Map(jobs.map((job) => [job.series, job])), relations, (group) =>
      this.rulesOf(group),
    );
    await ensemble.run();
    this.memory = used;

    const outcomes = list.edits.map((): Outcome[] => []);
    for (const [edit, outcome] of [...ensemble.outcomes, ...jobs.flatMap((job) => job.outcomes())]) {
      outcomes[edit].push(outcome);
    }
    return {
      series: jobs.map(({ series, final }) => ({ name: series.name, values: final })),
      report: {
        changed: sum(jobs.map(({ series, final }) => countChanged(series.values, final))),
        edits: list.edits.map((edit, i) => reportEdit(edit, outcomes[i], this.series)),
      },
    };
  }

  private columnFor(series: Series, constraints: readonly Constraint[]): Column {
    const replacing = ofType(constraints, "fill").filter(({ replace }) => replace);
    const locks = ofType(constraints, "lock").filter((lock) =>
      replacing.some((fill) => overlaps(fill, lock)),
    );
    const key = fingerprint([...replacing, ...locks]);
    const known = this.columns.get(series);
    const column = known?.key === key ? known.column : new Column(series, [...replacing, ...locks]);
    this.columns.set(series, { key, column });
    return column;
  }

  private rulesOf({ members }: Group): readonly Rule[] {
    const key = JSON.stringify(members.map(({ name }) => name));
    const rules = this.rules.get(key) ?? findRules(this.series.filter((one) => members.includes(one)));
    this.rules.set(key, rules);
    return rules;
  }
}
