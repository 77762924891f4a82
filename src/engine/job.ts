import {
  type Constraint,
  type Fill,
  fingerprint,
  inCanonicalOrder,
  ofType,
  overlaps,
  type Regeneration,
} from "../edits/constraints.ts";
import type { Span } from "../edits/periods.ts";
import { digest } from "../math/rows.ts";
import { sum } from "../math/vector.ts";
import { cover, rowsOf, widen } from "../preview/sheet.ts";
import type { Series } from "../table/series.ts";
import { applyBounds, findBoundsClash } from "./bounds.ts";
import { conflictError } from "./clash.ts";
import { type Cluster, findClusters } from "./clusters.ts";
import type { Column } from "./column.ts";
import type { Companion } from "./company.ts";
import { type Context, write } from "./context.ts";
import { drawSpan } from "./draws.ts";
import { measureOutcome, type Outcome } from "./report.ts";
import { shapeCluster } from "./shape.ts";
import { MARGIN } from "./site.ts";

/** One column on its way through an edit list. It is drawn, then answers other columns, then is shaped. */
export class Job {
  readonly column: Column;
  readonly series: Series;
  /** In canonical order, so that the list's order cannot matter. */
  readonly constraints: readonly Constraint[];
  /** After fills. */
  filled: Float64Array;
  /** After fills and regeneration. */
  drawn: Float64Array;
  /** After answering other columns' changes. */
  base: Float64Array;
  final: Float64Array;
  /** Where it has answered its drivers. */
  readonly answered: Span[] = [];
  /** Names all that `drawn` depends on. */
  lineage: string;
  private readonly clusters: readonly Cluster[];
  private readonly targets = new Map<Constraint, number>();

  /** Throws ConflictError if bounds clash with one another or with a lock. */
  constructor(
    readonly context: Context,
    listed: readonly Constraint[],
  ) {
    this.column = context.column;
    this.series = this.column.series;
    this.constraints = inCanonicalOrder(listed);
    const clash = findBoundsClash(this.constraints, this.series.values, this.series.decimals);
    if (clash) throw conflictError(clash, this.series);
    this.clusters = findClusters(this.constraints, this.column);
    this.filled = this.drawn = this.base = this.final = this.column.values;
    this.lineage =
      JSON.stringify(this.series.name) +
      fingerprint(ofType(this.constraints, "fill").filter(({ replace }) => replace));
  }

  get rowsOfWork(): number {
    const spans = [...ofType(this.constraints, "fill", "regenerate"), ...this.clusters];
    return sum(spans.map(({ first, last }) => last - first + 1));
  }

  /** `company` are the linked columns, and `standing` names all that their values depend on. */
  async draw(edit: Fill | Regeneration, company: readonly Companion[] = [], standing = ""): Promise<void> {
    const held = ofType(this.constraints, "lock").filter((lock) => overlaps(lock, edit));
    this.lineage += standing + this.context.seed + fingerprint([edit, ...held]);
    const patch = await this.context.remember(this.lineage, () =>
      drawSpan(this.context, this.drawn, edit, held, company),
    );
    const shared = this.drawn === this.column.values || (edit.type !== "fill" && this.drawn === this.filled);
    this.drawn = this.base = write(shared ? this.drawn.slice() : this.drawn, patch);
    if (edit.type === "fill") this.filled = this.drawn;
  }

  /** Makes the column's own constraints hold on `base`. It may be called again when that has changed. */
  async shape(): Promise<void> {
    const { base, drawn, context } = this;
    const final = base.slice();
    for (const cluster of this.clusters) {
      const [own, given] = [drawn, base].map((values) => rowsOf(values, widen(cluster, MARGIN, base.length)));
      const moved = base === drawn || digest(own) === digest(given) ? "" : digest(given);
      const key = `${this.lineage}${moved}/${fingerprint(cluster.constraints)}`;
      const patch = await context.remember(key, () => shapeCluster(context, base, cluster));
      write(final, patch);
      cluster.constraints.forEach((constraint, i) => {
        this.targets.set(constraint, patch.targets[i]);
      });
    }
    applyBounds(this.constraints, final, this.series.decimals);
    this.final = final;
  }

  outcomes(): Map<Constraint, Outcome> {
    const { column, base, final } = this;
    const history = {
      column,
      drawn: base,
      final,
      locked: cover(ofType(this.constraints, "lock"), final.length),
    };
    return new Map(
      this.constraints.map((one) => [one, measureOutcome(one, this.targets.get(one) ?? NaN, history)]),
    );
  }
}
