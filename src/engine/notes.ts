import type { Series } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { rowsOf, widen } from "../data/spans.ts";
import { type Constraint, type Evidence, ofType } from "../edits/constraints.ts";
import { forEachEnabled, placeEdit, seriesFor } from "../edits/resolve.ts";
import type { Edit } from "../edits/schema.ts";
import { digest } from "../math/rows.ts";
import { countPresent } from "../math/vector.ts";
import { OPTIONS, seriesFeatures } from "../model/text/options.ts";
import { chooseOption } from "../model/text/policy.ts";
import type { PlacedNote } from "../notes/interpret.ts";
import { guessedProposal, NO_CHANGE, type Proposal, statedProposal } from "../notes/proposal.ts";
import type { Context, Patch } from "./context.ts";
import { informFill, usesIn } from "./informed-fill.ts";
import type { Outcome } from "./report.ts";

/** Rows on each side of a note from which the series' level is judged. */
const AROUND = 250;
const NO_TEXT_MODEL =
  'A note without an amount needs the text model, which is not available. Give an amount, such as "20% more".';

const NO_READER = "Notes inform fills only with the text model, which is not available.";

/** What became of a note. */
interface NoteFate extends Proposal {
  readonly warning?: string;
}

/** Reads the list's notes onto their series. The date parser is large, so only a list with notes loads it. */
export async function placeNotes(
  edits: readonly Edit[],
  columns: readonly Series[],
  dayFirst?: boolean,
): Promise<Map<Series, PlacedNote[]>> {
  const placed = new Map<Series, PlacedNote[]>();
  if (!edits.some(({ type }) => type === "note")) return placed;
  const { placeNote } = await import("../notes/interpret.ts");
  forEachEnabled(edits, 0, (edit, index) => {
    if (edit.type !== "note") return;
    const series = seriesFor(edit, columns);
    const note = placeNote(edit, series, index, dayFirst);
    if (note) placed.set(series, [...(placed.get(series) ?? []), note]);
  });
  return placed;
}

/** One column's notes, each either a proposal of edits or evidence for its fills. */
export class Notes {
  readonly evidence: readonly Evidence[];
  private readonly proposing: readonly PlacedNote[];
  private readonly fates = new Map<number, NoteFate & { constraints: Constraint[] }>();
  /** The gaps that each piece of evidence informed; null if there was no text model to read it. */
  private uses: Span[][] | null;

  constructor(
    private readonly context: Context,
    notes: readonly PlacedNote[],
    constraints: readonly Constraint[],
  ) {
    const informs = (note: PlacedNote): boolean => !note.withdrawn && isEvidence(note, context, constraints);
    this.proposing = notes.filter((note) => !informs(note));
    this.evidence = notes
      .filter(informs)
      .map(({ first, last, edit, gist }): Evidence => ({ type: "evidence", first, last, edit, text: gist }))
      .sort(
        (a, b) => a.first - b.first || a.last - b.last || Number(a.text > b.text) - Number(a.text < b.text),
      );
    this.uses = this.evidence.map(() => []);
  }

  async inform(fill: Patch, key: string): Promise<Patch> {
    const informed = await this.context.remember(key, () => informFill(this.context, fill, this.evidence));
    const uses = usesIn(informed);
    if (!uses) this.uses = null;
    for (const { note, gap } of uses ?? []) this.uses?.[note].push(gap);
    return informed;
  }

  /** `values` is the column after fills and extension. */
  async propose(values: Float64Array): Promise<Constraint[]> {
    for (const note of this.proposing) {
      const fate = await propose(this.context, values, note);
      const constraints = fate.edits.flatMap((edit) =>
        placeEdit(edit, this.context.column.series, note.edit),
      );
      this.fates.set(note.edit, { ...fate, constraints });
    }
    return [...this.fates.values()].flatMap(({ constraints }) => constraints);
  }

  /** A proposal is met if its last edit is, and has that one's figures. */
  outcomes(measure: (constraint: Constraint) => Outcome): [edit: number, outcome: Outcome][] {
    const proposed = [...this.fates].map(
      ([edit, { constraints, edits, summary, warning }]): [number, Outcome] => {
        const {
          target = null,
          achieved = null,
          met = !warning,
        } = constraints.slice(-1).map(measure)[0] ?? {};
        return [edit, { target, achieved, met, summary, proposal: edits, warning }];
      },
    );
    const informing = this.evidence.map(({ edit }, i): [number, Outcome] => {
      const informed = this.uses?.[i];
      if (!informed)
        return [edit, { target: null, achieved: null, met: false, summary: "Not read", warning: NO_READER }];
      const summary = informed.length > 0 ? "Used for a fill" : "Not used for any fill";
      return [edit, { target: null, achieved: informed.length, met: true, summary, informed }];
    });
    return [...proposed, ...informing];
  }
}

/** A note is evidence if it says so, or if it gives no amount and falls on cells that are being filled. */
function isEvidence(note: PlacedNote, { column }: Context, constraints: readonly Constraint[]): boolean {
  if (note.use || note.amount) return note.use === "evidence";
  const isFilled = (row: number): boolean =>
    Number.isNaN(column.values[row]) &&
    ofType(constraints, "fill").some((fill) => fill.first <= row && row <= fill.last);
  return rowsOf(column.values, note).some((_, i) => isFilled(note.first + i));
}

async function propose(context: Context, values: Float64Array, note: PlacedNote): Promise<NoteFate> {
  const { column, networks } = context;
  const { first, last, amount, gist, lasting } = note;
  if (note.withdrawn) return NO_CHANGE;
  if (countPresent(rowsOf(values, note)) === 0) {
    return { ...NO_CHANGE, warning: "A note falls on rows without values. Fill or extend them first." };
  }
  const around = rowsOf(
    values,
    widen({ first, last: Math.min(last, first + AROUND) }, AROUND, values.length),
  );
  const subject = { series: column.series, first, last, values, around, proportional: column.proportional };
  if (amount) return statedProposal(amount, subject);
  const { text, policy } = networks;
  const key = JSON.stringify(["note", gist, first, last, digest(around)]);
  const { targets } = await context.remember(key, async () => ({
    rows: new Int32Array(),
    values: new Float64Array(),
    targets: [
      text && policy ? await chooseOption(policy, text, gist, seriesFeatures(around, last - first + 1)) : NaN,
    ],
  }));
  const option = OPTIONS[targets[0]];
  return option
    ? guessedProposal(option, subject, lasting)
    : { ...NO_CHANGE, summary: "Not read", warning: NO_TEXT_MODEL };
}
