import { aligned } from "../../data/align.ts";
import type { Series } from "../../data/series.ts";
import { clamp, correlation, countPresent, presentEnd } from "../../math/vector.ts";
import { seasonalityOf } from "../components/shifts.ts";
import { describeRule, findRules, membersOf, type Rule } from "./rules.ts";
import { fitTransferFunction } from "./transfer-function.ts";
import { bridgedBySeason, Whitener } from "./whitening.ts";

/** Only this much of a table is searched, so that a huge one costs no more than a modest one. */
export const SEARCHED = { rows: 1500, columns: 24 };
const MAX_LINKS = 3;
const MIN_VALUES = 24;
/** A weaker relation may be real, but following it would hardly show. */
const MIN_STRENGTH = 0.25;

interface SuggestedLink {
  /** One column and those that explain it, in the file's order. */
  readonly columns: readonly string[];
  /** The correlation between what is news in the one and what the others make of it. */
  readonly strength: number;
}

export interface Suggestions {
  readonly rules: readonly { readonly columns: readonly string[]; readonly text: string }[];
  readonly links: readonly SuggestedLink[];
}

/** The part of a table to search: the columns nearest to one, copied on its latest rows. */
export function sampleOfColumns(all: readonly Series[], index: number): Series[] {
  const focus = all[index];
  const start = clamp(index - SEARCHED.columns / 2, 0, Math.max(0, all.length - SEARCHED.columns));
  const end = presentEnd(focus.values) || focus.values.length;
  const first = Math.max(0, end - SEARCHED.rows);
  const time = focus.time && {
    instants: focus.time.instants.slice(first, end),
    offsets: focus.time.offsets?.slice(first, end) ?? null,
  };
  return all.slice(start, start + SEARCHED.columns).map((one) => ({
    name: one.name,
    decimals: one.decimals,
    time,
    values: aligned(one.values, one, focus).slice(first, end),
  }));
}

/** The rules that the columns of a stretch keep, and the groups of them that move together, strongest first. */
export function suggestLinks(stretch: readonly Series[]): Suggestions {
  const rules = findRules(stretch);
  const usable = stretch.filter(({ values }) => countPresent(values) >= MIN_VALUES);
  const found = usable
    .flatMap((target) => explain(target, usable, rules) ?? [])
    .sort((a, b) => b.strength - a.strength);
  const links: SuggestedLink[] = [];
  for (const link of found) {
    const repeats = links.some(({ columns }) => link.columns.every((name) => columns.includes(name)));
    if (!repeats && links.length < MAX_LINKS) links.push(link);
  }
  return {
    rules: rules.map((rule) => ({
      columns: membersOf(rule).map(({ name }) => name),
      text: describeRule(rule),
    })),
    links,
  };
}

function explain(target: Series, all: readonly Series[], rules: readonly Rule[]): SuggestedLink | null {
  // The rest of a sum would explain the column exactly, and hide everything else that moves it.
  const sums = rules.filter(({ kind }) => kind === "sum").map(membersOf);
  const bound = sums.filter((members) => members.includes(target)).flat();
  const others = all.filter((one) => one !== target && !bound.includes(one));
  if (others.length === 0) return null;
  const cycles = seasonalityOf(target.values, target.time);
  const sources = others.map(({ values }) => bridgedBySeason(values, cycles));
  const transfer = fitTransferFunction(target.values, sources, cycles, {});
  if (!transfer) return null;
  const scaled = target.values.map(transfer.scale.to);
  const whitener = new Whitener(scaled, cycles);
  const strength = correlation(whitener.apply(scaled), whitener.apply(transfer.effect(sources)));
  const members = [target, ...transfer.influences.map(({ source }) => others[source])];
  const columns = all.filter((one) => members.includes(one)).map(({ name }) => name);
  return strength >= MIN_STRENGTH ? { columns, strength } : null;
}
