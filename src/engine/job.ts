import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { cover, overlaps, rowsOf, widen } from "../data/spans.ts";
import {
  type Constraint,
  type Extension,
  type Fill,
  fingerprint,
  inCanonicalOrder,
  type Lock,
  ofType,
  type Regeneration,
  type Trend,
} from "../edits/constraints.ts";
import { digest } from "../math/rows.ts";
import { sum } from "../math/vector.ts";
import type { Forecast } from "../model/forecast/forecast.ts";
import type { PlacedNote } from "../notes/interpret.ts";
import { redrawSpan } from "./band-take.ts";
import { applyBounds, findBoundsClash } from "./bounds.ts";
import { conflictError } from "./clash.ts";
import { type Cluster, findClusters } from "./clusters.ts";
import type { Column } from "./column.ts";
import type { Companion } from "./company.ts";
import { withShifts } from "./component-edits.ts";
import { type Context, type Patch, write } from "./context.ts";
import { drawSpan } from "./draws.ts";
import { drawExtension, outlookFor, refineSpan } from "./extension.ts";
import { Notes } from "./notes.ts";
import { measureOutcome, type Outcome } from "./report.ts";
import { shapeCluster } from "./shape.ts";
import { MARGIN } from "./site.ts";

/** One column on its way through an edit list. It is drawn, revised, moved by other columns, and last shaped. */
export class Job {
  readonly column: Column;
  readonly series: Series;
  /** In canonical order, so that the list's order cannot matter. */
  constraints: readonly Constraint[] = [];
  /** After fills and extension. */
  filled: Float64Array;
  /** After regeneration too. */
  drawn: Float64Array;
  /** After refining, edits of components, and answers to other columns. */
  base: Float64Array;
  final: Float64Array;
  /** Where it has answered its drivers. */
  readonly answered: Span[] = [];
  /** Of its extension, and the row at which that outlook ends. */
  forecast?: Forecast & { readonly last: number };
  /** Names all that `drawn` depends on. */
  private lineage: string;
  private clusters: readonly Cluster[] = [];
  private readonly notes: Notes;
  private readonly targets = new Map<Constraint, number>();

  /** Throws ConflictError if bounds clash with one another or with a lock. */
  constructor(
    readonly context: Context,
    private readonly listed: readonly Constraint[],
    notes: readonly PlacedNote[],
  ) {
    this.column = context.column;
    this.series = this.column.series;
    this.take(listed);
    this.notes = new Notes(context, notes, listed);
    this.filled = this.drawn = this.base = this.final = this.column.values;
    this.lineage =
      JSON.stringify(this.series.name) +
      fingerprint(ofType(this.constraints, "fill").filter(({ replace }) => replace));
  }

  get rowsOfWork(): number {
    const spans = [...ofType(this.constraints, "fill", "regenerate", "extend"), ...this.clusters];
    return sum(spans.map(({ first, last }) => last - first + 1));
  }

  /** `company` are the linked columns, and `standing` names all that their values depend on. */
  async draw(
    edit: Fill | Regeneration | Extension,
    company: readonly Companion[],
    standing: string,
  ): Promise<void> {
    const { context, drawn } = this;
    const held = this.locksOn(edit);
    const forecast =
      edit.type === "extend" ? { ...(await outlookFor(context, edit)), last: edit.last } : null;
    const compute = (): Promise<Patch> => {
      if (edit.type === "extend") return drawExtension(context, edit, forecast as Forecast, company);
      return edit.type === "regenerate" && edit.keep
        ? redrawSpan(context, drawn, edit, held)
        : drawSpan(context, drawn, edit, held, company);
    };
    this.lineage += standing + context.seed + fingerprint([edit, ...held]);
    let patch = await context.remember(this.lineage, compute);
    this.targets.set(edit, patch.targets[0]);
    if (edit.type === "fill" && this.notes.evidence.length > 0) {
      this.lineage += fingerprint(this.notes.evidence);
      patch = await this.notes.inform(patch, this.lineage);
    }
    const shared = drawn === this.column.values || (edit.type === "regenerate" && drawn === this.filled);
    this.drawn = this.base = write(shared ? drawn.slice() : drawn, patch);
    if (edit.type !== "regenerate") this.filled = this.drawn;
    this.forecast = forecast ?? this.forecast;
  }

  /** Takes on what notes propose, refines rough forecasts, then scales and moves components. */
  async revise(): Promise<void> {
    const proposed = await this.notes.propose(this.drawn);
    if (proposed.length > 0) this.take([...this.listed, ...proposed]);
    const { context, column, constraints } = this;
    let key = `${this.lineage}/refined`;
    for (const edit of ofType(constraints, "refine")) {
      const [base, sketches, held] = [this.base, this.sketchesIn(edit), this.locksOn(edit)];
      key += fingerprint([edit, ...sketches, ...held]);
      // Asked for here, the outlook stays remembered while a sketch is being dragged.
      await outlookFor(context, edit);
      this.base = write(
        base.slice(),
        await context.remember(key, () => refineSpan(context, base, edit, sketches, held)),
      );
    }
    const shifts = ofType(constraints, "component");
    if (shifts.length > 0)
      this.base = withShifts(column, this.base, shifts, cover(ofType(constraints, "lock"), this.base.length));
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

  /** How each edit, or part of one, fared, with the edit's index in the list. */
  outcomes(): [edit: number, outcome: Outcome][] {
    const locked = cover(ofType(this.constraints, "lock"), this.final.length);
    const { column, constraints, drawn, base, final, forecast } = this;
    const history = { column, constraints, drawn, base, final, locked, forecast };
    const measure = (one: Constraint): Outcome => measureOutcome(one, this.targets.get(one) ?? NaN, history);
    return [
      ...this.listed.map((one): [number, Outcome] => [one.edit, measure(one)]),
      ...this.notes.outcomes(measure),
    ];
  }

  private take(constraints: readonly Constraint[]): void {
    this.constraints = inCanonicalOrder(constraints);
    const clash = findBoundsClash(this.constraints, this.series.values, this.series.decimals);
    if (clash) throw conflictError(clash, this.series);
    const sketches: Constraint[] = ofType(this.constraints, "refine").flatMap((span) =>
      this.sketchesIn(span),
    );
    this.clusters = findClusters(
      this.constraints.filter((one) => !sketches.includes(one)),
      this.column,
    );
  }

  private locksOn(span: Span): Lock[] {
    return ofType(this.constraints, "lock").filter((lock) => overlaps(lock, span));
  }

  /** A trend within a span that is being refined is the rough forecast, and no longer a constraint. */
  private sketchesIn({ first, last }: Span): Trend[] {
    return ofType(this.constraints, "trend").filter((trend) => trend.first >= first && trend.last <= last);
  }
}
