import type { Denoiser } from "../diffusion/denoiser.ts";
import { DEFAULT_SETTINGS, type Settings } from "../diffusion/settings.ts";
import { type Constraint, fingerprint, inCanonicalOrder, ofType, overlaps } from "../edits/constraints.ts";
import { resolveEdits } from "../edits/resolve.ts";
import type { EditList } from "../edits/schema.ts";
import { sum } from "../math/vector.ts";
import { cover } from "../preview/sheet.ts";
import type { Series } from "../table/series.ts";
import { applyBounds, findBoundsClash } from "./bounds.ts";
import { conflictError } from "./clash.ts";
import { type Cluster, findClusters } from "./clusters.ts";
import { Column } from "./column.ts";
import type { Context, Patch } from "./context.ts";
import { drawSpan } from "./draws.ts";
import {
  countChanged,
  type History,
  measureOutcome,
  type Outcome,
  type Report,
  reportEdit,
} from "./report.ts";
import { shapeCluster } from "./shape.ts";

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
  /** Handing this to an engine without a network lets its previews keep what is already settled. */
  memory: Memory = new Map();
  private readonly columns = new Map<Series, { key: string; column: Column }>();
  private readonly settings: Settings;

  constructor(
    private readonly series: readonly Series[],
    /** Without one, results come from the fitted prior alone. */
    private readonly denoiser: Denoiser | null,
    settings: Partial<Settings> = {},
  ) {
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
  }

  /** Throws InputError if an edit cannot be placed, and ConflictError if the edits cannot all hold. */
  async apply(list: EditList, { signal, onProgress }: RunOptions = {}): Promise<Result> {
    const jobs = [...resolveEdits(list.edits, this.series)].map(([series, listed]) => {
      const constraints = inCanonicalOrder(listed);
      const column = this.columnFor(series, constraints);
      return { listed, constraints, column, clusters: findClusters(constraints, column) };
    });
    const work = sum(jobs.map(({ constraints, clusters }) => rowsOfWork(constraints, clusters)));
    const used = new Map<string, Patch>();
    const outcomes = list.edits.map((): Outcome[] => []);
    const edited: EditedSeries[] = [];
    let changed = 0;
    let done = 0;

    for (const { listed, constraints, column, clusters } of jobs) {
      const { name, values } = column.series;
      const context: Context = {
        column,
        seed: list.seed ?? 0,
        denoiser: this.denoiser,
        settings: this.settings,
        advance: async (rows, partial) => {
          done += rows;
          await onProgress?.(Math.min(1, done / work), partial && { name, values: partial });
          signal?.throwIfAborted();
        },
      };
      const { history, targets } = await editColumn(context, constraints, clusters, async (key, compute) => {
        signal?.throwIfAborted();
        const patch = this.memory.get(key) ?? (await compute());
        used.set(key, patch);
        return patch;
      });
      for (const constraint of listed) {
        outcomes[constraint.edit].push(measureOutcome(constraint, targets.get(constraint) ?? NaN, history));
      }
      edited.push({ name, values: history.final });
      changed += countChanged(values, history.final);
    }
    this.memory = used;
    return {
      series: edited,
      report: { changed, edits: list.edits.map((edit, i) => reportEdit(edit, outcomes[i], this.series)) },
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
}

function rowsOfWork(constraints: readonly Constraint[], clusters: readonly Cluster[]): number {
  const spans = [...ofType(constraints, "fill", "regenerate"), ...clusters];
  return sum(spans.map(({ first, last }) => last - first + 1));
}

/** Draws first, then shapes what was drawn, then applies bounds to the rest; so the list's order cannot matter. */
async function editColumn(
  context: Context,
  constraints: readonly Constraint[],
  clusters: readonly Cluster[],
  remembered: (key: string, compute: () => Promise<Patch>) => Promise<Patch>,
): Promise<{ history: History; targets: Map<Constraint, number> }> {
  const { column, seed } = context;
  const { series } = column;
  const clash = findBoundsClash(constraints, series.values, series.decimals);
  if (clash) throw conflictError(clash, series);

  const locks = ofType(constraints, "lock");
  const fills = ofType(constraints, "fill");
  const draws = [...fills, ...ofType(constraints, "regenerate")];
  const drawn = draws.length > 0 ? column.values.slice() : column.values;
  let lineage = JSON.stringify(series.name) + fingerprint(fills.filter(({ replace }) => replace));
  for (const edit of draws) {
    const held = locks.filter((lock) => overlaps(lock, edit));
    lineage += seed + fingerprint([edit, ...held]);
    write(drawn, await remembered(lineage, () => drawSpan(context, drawn, edit, held)));
  }

  const final = drawn.slice();
  const targets = new Map<Constraint, number>();
  for (const cluster of clusters) {
    const key = `${lineage}/${fingerprint(cluster.constraints)}`;
    const patch = await remembered(key, () => shapeCluster(context, drawn, cluster));
    write(final, patch);
    cluster.constraints.forEach((constraint, i) => {
      targets.set(constraint, patch.targets[i]);
    });
  }
  applyBounds(constraints, final, series.decimals);
  return { history: { column, drawn, final, locked: cover(locks, final.length) }, targets };
}

function write(values: Float64Array, patch: Patch): void {
  for (let i = 0; i < patch.rows.length; i++) values[patch.rows[i]] = patch.values[i];
}
