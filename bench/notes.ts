import { datasetOf } from "../src/data/dataset.ts";
import type { Series } from "../src/data/series.ts";
import type { Edit } from "../src/edits/registry.ts";
import { Evaluator } from "../src/evaluate/evaluator.ts";
import { Random } from "../src/math/random.ts";
import { extent, mean, median, sum } from "../src/math/vector.ts";
import type { Networks } from "../src/model/networks/networks.ts";
import { cutOffsOf } from "./extend.ts";
import { HELD_OUT } from "./held-out-notes.ts";
import { averageScores, mapScores, meanError, type Scores, withOverall } from "./scores.ts";
import { casesOf, type Subject } from "./suite.ts";

const EVENTS = [
  ...HELD_OUT.up.map((text) => ({ text, sign: 1 })),
  ...HELD_OUT.down.map((text) => ({ text, sign: -1 })),
];
const NOTES_PER_FORECAST = 6;

/** The events scale a series, so they suit one that is never negative and seldom zero. */
function levelled(subjects: readonly Subject[]): Subject[] {
  return subjects.filter(({ series }) => extent(series.values)[0] >= 0 && median(series.values) > 0);
}

/** A made-up event moves its rows by 15 to 50%, the way its kind would. */
const factorOf = (sign: number, random: Random): number => 1 + sign * random.between(0.15, 0.5);

/** Applies lists to one series. The engine keeps the forecast or fill that they share. */
export function editorOf(series: Series, networks: Networks): (edits: Edit[]) => Promise<Float64Array> {
  const evaluator = new Evaluator(datasetOf([series]), networks);
  return async (edits) =>
    (await evaluator.evaluate({ version: 1, edits })).series[0]?.values ?? series.values;
}

/** Every held-out note, on the last span of each series: the share that moves it the right way, or not at all. */
export async function benchNoteReading(
  subjects: readonly Subject[],
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const signs = { up: 1, down: -1, irrelevant: 0, withdrawn: 0 };
  for (const { label, series, span } of levelled(subjects)) {
    const edited = editorOf(series, networks);
    const [from, to] = [series.values.length - span, series.values.length - 1];
    const right: Scores = {};
    for (const kind of Object.keys(signs) as (keyof typeof signs)[]) {
      const hits: number[] = [];
      for (const text of HELD_OUT[kind]) {
        const moves = (await edited([{ type: "note", text, from, to }])).map(
          (value, row) => value - series.values[row],
        );
        hits.push(
          Number(
            signs[kind] === 0 ? moves.every((move) => move === 0) : Math.sign(sum(moves)) === signs[kind],
          ),
        );
      }
      right[kind] = sum(hits) / hits.length;
    }
    table[label] = right;
  }
  return withOverall(table, /./);
}

/** A forecast of rows on which an event falls, revised by its own note and by another's. Unrevised is 1. */
export async function benchRevision(
  subjects: readonly Subject[],
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const random = new Random(3);
  for (const subject of levelled(subjects)) {
    const all: Scores[] = [];
    for (const { series, history, truth } of cutOffsOf({ ...subject, span: subject.span >> 1 }, count)) {
      const edited = editorOf(series, networks);
      const extend: Edit = { type: "extend", steps: truth.length, mode: "likely" };
      const span = { from: history.length, to: series.values.length - 1 };
      for (let i = 0; i < NOTES_PER_FORECAST; i++) {
        const event = random.pick(EVENTS);
        const factor = factorOf(event.sign, random);
        const errorWith = async (...texts: string[]): Promise<number> => {
          const values = await edited([
            extend,
            ...texts.map((text): Edit => ({ type: "note", text, ...span })),
          ]);
          return meanError(
            values.subarray(history.length),
            truth.map((value) => factor * value),
          );
        };
        all.push({
          absent: await errorWith(),
          "true note": await errorWith(event.text),
          shuffled: await errorWith(random.pick(EVENTS).text),
        });
      }
    }
    const { absent, ...errors } = averageScores(all);
    table[subject.label] = mapScores(errors, (error) => error / absent);
  }
  return withOverall(table, /^$/);
}

/** A gap in which an event fell, with its note or another's; and an ordinary gap with an irrelevant note. No note is 1. */
export async function benchInformedFill(
  subjects: readonly Subject[],
  count: number,
  networks: Networks,
): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  const random = new Random(4);
  for (const subject of levelled(subjects)) {
    const all: Scores[] = [];
    for (const { series, first, last } of casesOf({ ...subject, span: subject.span >> 1 }, count)) {
      const edited = editorOf(
        { ...series, values: series.values.slice().fill(NaN, first, last + 1) },
        networks,
      );
      const errorWith = async (factor: number, ...texts: string[]): Promise<number> => {
        const notes = texts.map((text): Edit => ({ type: "note", text, from: first, to: last }));
        const values = await edited([{ type: "fill", mode: "likely" }, ...notes]);
        return mean(
          series.values
            .subarray(first, last + 1)
            .map((value, i) => Math.abs(factor * value - values[first + i])),
        );
      };
      const event = random.pick(EVENTS);
      const factor = factorOf(event.sign, random);
      all.push({
        event: await errorWith(factor),
        relevant: await errorWith(factor, event.text),
        shuffled: await errorWith(factor, random.pick(EVENTS).text),
        ordinary: await errorWith(1),
        irrelevant: await errorWith(1, random.pick(HELD_OUT.irrelevant)),
      });
    }
    const { event, relevant, shuffled, ordinary, irrelevant } = averageScores(all);
    table[subject.label] = {
      relevant: relevant / event,
      shuffled: shuffled / event,
      irrelevant: irrelevant / ordinary,
    };
  }
  return withOverall(table, /^$/);
}
