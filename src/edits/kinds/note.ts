import type { Patch } from "../../data/patch.ts";
import type { Span } from "../../data/spans.ts";
import { overlaps, rowsIn, rowsOf, widen } from "../../data/spans.ts";
import { InputError } from "../../errors.ts";
import { countPresent } from "../../math/vector.ts";
import type { Context } from "../../model/context.ts";
import { task } from "../../model/context.ts";
import { OPTIONS, seriesFeatures } from "../../model/text/options.ts";
import { chooseOption } from "../../model/text/policy.ts";
import type { PlacedNote } from "../../notes/interpret.ts";
import type { Part } from "../../solve/constraints.ts";
import type { Draft } from "../draft.ts";
import type { Fields } from "../fields.ts";
import type { EditWith, Kind, Operated, Operation } from "../kind.ts";
import type { Together } from "../list.ts";
import type { Proposal } from "../note-proposals.ts";
import { EditError, LONGEST_REASON } from "../placing.ts";
import type { Outcome } from "../report.ts";
import { UNMEASURED } from "../report.ts";

/** Rows on each side of a note from which the series' level is judged. */
const AROUND = 250;
const NO_CHANGE: Proposal = { edits: [], summary: "No change" };
const UNREAD = "Not read";
const NO_TEXT_MODEL =
  'A note without an amount needs the text model, which is not available. Give an amount, such as "20% more".';
const NO_READER = "Notes inform fills only with the text model, which is not available.";

const fields = ({ z, since2, optionalSpan: { column, ...span } }: Fields) => ({
  column,
  text: z.string().min(1).max(LONGEST_REASON),
  ...span,
  use: z.enum(["edit", "evidence"]).optional(),
  ...since2({ redated: z.boolean().optional() }),
});

export interface Note extends Operated, PlacedNote {}

/** Plain English, which becomes other edits or evidence for the fills near it. */
export const note: Kind<EditWith<"note", typeof fields> & { together?: Together }, Note> = {
  title: "Note",
  sums: true,
  fields,
  example: ({ span, random }) => ({
    type: "note",
    ...span,
    text: random.pick(["20% more", "closed", "a third less"]),
  }),
  async read(edit, series, index, { dayFirst, ordersDates }) {
    // The date parser is large, so only a list with notes loads it.
    const placed = (await import("../../notes/interpret.ts")).placeNote(
      edit,
      series,
      ordersDates ? dayFirst : null,
      edit.together?.version,
    );
    return placed
      ? [
          {
            type: edit.type,
            edit: index,
            ...placed,
            operation: proposing,
          },
        ]
      : [];
  },
  batches: ({ use }) => use === "evidence",
  precedes: ({ use }) => (use === "evidence" ? "fill" : undefined),
  report(outcomes) {
    if (outcomes.length <= 1)
      return outcomes[0] ?? { ...UNMEASURED, met: true, summary: NO_CHANGE.summary, proposal: [] };
    // Evidence has an outcome for every step that fills.
    return evidenceOutcome(
      outcomes.some(isUnread) ? undefined : outcomes.flatMap(({ informed = [] }) => informed),
    );
  },
  phrase: (_, where) => `Note on ${where}`,
  words: ({ text }) => text,
  figures: ({ summary = "" }) => summary,
};

/** Whether a note is waiting for the text model. */
export function isUnread({ summary }: Outcome): boolean {
  return summary === UNREAD;
}

const proposing: Operation<Note> = {
  phase: "propose",
  lasts: isEvidence,
  async run(notes, draft, step) {
    const added: Part[] = [];
    for (const one of notes) {
      if (isEvidence(one, draft)) {
        if (!draft.measures.has(one)) draft.measures.set(one, () => evidenceOutcome([]));
        continue;
      }
      const { edits, summary, warning } = await propose(draft.context, draft.values, one).catch(
        (error: unknown) => {
          if (!(error instanceof InputError)) throw error;
          if (draft.context.version > 1) throw new EditError(one, error.message);
          return { ...NO_CHANGE, warning: error.message };
        },
      );

      const parts = edits.flatMap((edit) => step.place(edit, draft.series, one.edit));
      added.push(...parts);
      // A proposal has the figures of its last edit. In version 1 that one has the last word on the same rows.
      draft.measures.set(one, () => {
        const outcomes = parts.map((part) => step.measure(part, draft));
        const last = outcomes.at(-1) ?? { ...UNMEASURED, met: !warning };
        const met = last.met && outcomes.every(({ met }, i) => met || overlaps(parts[i], parts[i + 1]));
        return { target: last.target, achieved: last.achieved, met, summary, proposal: edits, warning };
      });
    }
    if (added.length > 0) draft.add(added);
  },
};

/** A note is evidence if it says so, or if it gives no amount and falls on cells that are being filled or are yet to be. */
function isEvidence(one: Note, { context, parts }: Draft): boolean {
  if (one.withdrawn || one.use || one.amount) return !one.withdrawn && one.use === "evidence";
  if (context.version > 1 && rowsOf(context.model.values, one).every(Number.isNaN)) return true;
  const fills = parts.filter(({ operation }) => operation?.flag === "filled");
  return rowsIn(one).some(
    (row) =>
      Number.isNaN(context.model.values[row]) && fills.some(({ first, last }) => first <= row && row <= last),
  );
}

/** Shifts each fill of a draft as its evidence would have it, and keeps account of which note informed which gap. */
export function informerOf(draft: Draft): (span: Span, fill: Patch) => Promise<Patch> {
  const earlier = draft.standing.kept.flatMap(({ part }) =>
    part.operation === proposing ? (part as Note) : [],
  );
  const notes = [...earlier, ...draft.partsOf(proposing).filter((one) => isEvidence(one, draft))].sort(
    (a, b) => a.first - b.first || a.last - b.last || Number(a.gist > b.gist) - Number(a.gist < b.gist),
  );
  const evidence = notes.map(({ first, last, gist }) => ({ first, last, text: gist }));
  let gaps: Span[][] | null = notes.map(() => []);
  for (const [i, one] of notes.entries()) draft.measures.set(one, () => evidenceOutcome(gaps?.[i]));
  return async ({ first, last }, fill) => {
    if (notes.length === 0) return fill;
    const { informFill, usesIn } = await import("../../generate/informed-fill.ts");
    const { rows, values } = fill;
    const informed = await informFill(draft.context, { first, last }, { rows, values }, evidence);
    const uses = usesIn(informed);
    if (!uses) gaps = null;
    for (const use of uses ?? []) {
      gaps?.[use.note].push(use.gap);
      draft.blame(notes[use.note].edit, rowsIn(use.gap));
    }
    return informed;
  };
}

function evidenceOutcome(informed: Span[] | undefined): Outcome {
  if (!informed) return { ...UNMEASURED, met: false, summary: UNREAD, warning: NO_READER };
  const summary = informed.length > 0 ? "Used for a fill" : "Not used for any fill";
  return { target: null, achieved: informed.length, met: true, summary, informed };
}

/** Throws InputError if the note must not be applied. */
async function propose(
  context: Context,
  values: Float64Array,
  one: Note,
): Promise<Proposal & { warning?: string }> {
  const { series, proportional } = context.model;
  const { first, last, amount, gist, lasting, pieces, reference, doubt } = one;
  if (one.withdrawn) return NO_CHANGE;
  // Version 1 applied a note whatever else it said, which may well have been right.
  if (doubt && (doubt.isSure || context.version > 1)) throw new InputError(doubt.message);
  const warning = doubt?.message.replace(/, so the note is not applied\..*/, ", and is passed over.");
  if (countPresent(rowsOf(values, one)) === 0)
    return { ...NO_CHANGE, warning: "A note falls on rows without values. Fill or extend them first." };
  const around = rowsOf(
    values,
    widen({ first, last: Math.min(last, first + AROUND) }, AROUND, values.length),
  );
  const subject = { series, first, last, values, around, proportional, version: context.version };
  const { guessedOnPieces, statedOnPieces, withDates } = await import("../note-pieces.ts");
  const told = (proposal: Proposal) => ({
    ...withDates(proposal, subject, pieces),
    warning: warning ?? one.shortfall,
  });
  if (amount) return told(statedOnPieces(amount, subject, pieces, reference));
  const option = OPTIONS[(await guess(context, { first, last }, gist, around)).figures[0]];
  if (!option) return { ...NO_CHANGE, summary: UNREAD, warning: NO_TEXT_MODEL };
  return option.action === "keep" ? NO_CHANGE : told(guessedOnPieces(option, subject, pieces, lasting));
}

/** Its one figure is the policy's choice among the options; NaN without the text model. */
const guess = task(
  "guess",
  async ({ networks: { text, policy } }, { first, last }: Span, gist: string, around: Float64Array) => ({
    rows: new Int32Array(),
    values: new Float64Array(),
    figures: [
      text && policy ? await chooseOption(policy, text, gist, seriesFeatures(around, last - first + 1)) : NaN,
    ],
  }),
);
