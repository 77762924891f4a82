import { addressesOf, numberingOf } from "../edits/list.ts";
import type { EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { ConflictError } from "../errors.ts";
import { formatList } from "../phrases.ts";
import type { Mend } from "../solve/clash.ts";
import type { Refusal } from "./state.ts";

/** A mend may uncover another clash, and that one a third. Beyond this many, switching off is the plainer way out. */
const MOST_MENDS = 8;

/** New values for some fields of the edit at an index. */
export interface Amendment {
  readonly edit: number;
  readonly set: Readonly<Record<string, number | boolean | readonly (number | string | null)[]>>;
}

/** A way out of a clash that has been tried on the whole list. */
export interface Offer {
  /** As a button would say it. */
  readonly text: string;
  readonly changes: readonly Amendment[];
  /** Set if it is one new number. */
  readonly mend?: Mend;
}

export function amended(list: EditList, changes: readonly Amendment[]): EditList {
  const edits = [...list.edits];
  for (const { edit, set } of changes) edits[edit] = { ...edits[edit], ...set };
  return { ...list, edits };
}

/** The last one always works: it switches off what was `refused`. `refusalsOf` works a list out. */
export async function findOffers(
  list: EditList,
  refused: readonly Refusal[],
  refusalsOf: (list: EditList) => Promise<readonly Refusal[]>,
): Promise<Offer[]> {
  const offers: Offer[] = [];
  for (const first of refused[0].mends) {
    const mends = await mendsFrom(list, first, refusalsOf);
    const offer = mends && offerOf(list, mends);
    if (offer && !offers.some(({ text }) => text === offer.text)) offers.push(offer);
  }
  const numbers = refused.map(({ edit }) => edit).map(numberingOf(list.edits));
  const text = `Switch off ${numbers.length > 1 ? "edits" : "edit"} ${formatList(numbers)}`;
  return [...offers, { text, changes: refused.map(({ edit }) => ({ edit, set: { enabled: false } })) }];
}

/** The mends, starting with one, after which the whole list holds; null if none are found. */
async function mendsFrom(
  list: EditList,
  first: Mend,
  refusalsOf: (list: EditList) => Promise<readonly Refusal[]>,
): Promise<Mend[] | null> {
  const mends: Mend[] = [];
  let next: Mend | undefined = first;
  let tried = list;
  while (next && mends.length < MOST_MENDS) {
    const change = amendmentFor(tried, next);
    if (!change) return null;
    mends.push(next);
    tried = amended(tried, [change]);
    const [refusal] = await refusalsOf(tried);
    if (!refusal) return mends;
    const possible = refusal.mends.filter((mend) => amendmentFor(tried, mend));
    next = possible.find(({ edit, field }) => edit === first.edit && field === first.field) ?? possible[0];
  }
  return null;
}

/** Null where the edit has no such number of its own, as a note has not. */
export function amendmentFor({ edits }: EditList, mend: Mend): Amendment | null {
  const edit = edits[mend.edit];
  const own = kindOf(edit).mend?.(edit, mend);
  const set = own === undefined ? mend.field in edit && { [mend.field]: mend.value } : own;
  return set ? { edit: mend.edit, set } : null;
}

function offerOf(list: EditList, all: readonly Mend[]): Offer {
  const numberOf = numberingOf(list.edits);
  const latest = new Map(all.map((mend) => [`${mend.edit} ${mend.field} ${mend.nth}`, mend]));
  const changes: Amendment[] = [];
  const mends = [...latest.values()].map((mend) => {
    const change = amendmentFor(amended(list, changes), mend) as Amendment;
    changes.push(change);
    const own = change.set[mend.field];
    return { ...mend, value: typeof own === "number" ? own : mend.value };
  });
  const several = new Set(mends.map(({ edit }) => edit)).size > 1;
  const words = mends.map(
    ({ edit, noun, nth, value }) =>
      `${noun}${nth === undefined ? "" : ` ${nth + 1}`}${several ? ` of edit ${numberOf(edit)}` : ""} to ${value}`,
  );
  return { text: `Set ${formatList(words)}`, changes, mend: mends.length === 1 ? mends[0] : undefined };
}

/** The error for a clash, with indexes into the list as it is stored. */
export function conflictError(
  list: EditList,
  { message, clashing }: Refusal,
  offers: readonly Offer[],
): ConflictError {
  const [addresses, numberOf] = [addressesOf(list.edits), numberingOf(list.edits)];
  const values = offers.length > 1 ? offers.slice(0, -1) : offers;
  const waysOut = values.map(({ mend, text }) =>
    mend
      ? ` The nearest ${mend.noun} that would work for edit ${numberOf(mend.edit)} is ${mend.value}.`
      : ` It would work to ${text[0].toLowerCase()}${text.slice(1)}.`,
  );
  const nearest = offers.flatMap(({ mend, changes }) =>
    mend && mend.field in changes[0].set && addresses[mend.edit].inner === undefined
      ? { edit: addresses[mend.edit].edit, field: mend.field, value: mend.value }
      : [],
  );
  // Whoever wrote the list knows a floor or a ceiling by its type.
  const withTypes = message.replace(/(?<=edit [\d.]+ \()(?=floor |ceiling )/g, "bounds, ");
  return new ConflictError(
    withTypes + waysOut.join(""),
    [...new Set(clashing.map((edit) => addresses[edit].edit))],
    nearest,
    offers.map(({ text, changes }) => ({
      text,
      changes: changes.map(({ edit, set }) => ({ ...addresses[edit], set })),
    })),
  );
}
