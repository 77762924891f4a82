import { findFaults } from "../src/check/find-faults.ts";
import { cover, overlaps, runsOf, type Span, widen } from "../src/data/spans.ts";
import { readTable } from "../src/io/read.ts";
import { checkTable } from "../src/library/check.ts";
import { Random } from "../src/math/random.ts";
import { groupBy, median, rowsWhere, sum } from "../src/math/vector.ts";
import { INJECTED, type Spoiled, spoil } from "./injected-faults.ts";
import { hasPython, runPython } from "./python.ts";
import type { Scores } from "./scores.ts";
import type { Subject } from "./suite.ts";

type Mark = Span & { readonly kind?: string };
type Marked = Spoiled & { readonly marks: readonly Mark[] };
/** By test and then by setting, the runs of rows that are flagged. */
type PeerMarks = Record<"hampel" | "spikes" | "flats" | "jumps", Record<string, Span[]>>;

export async function benchCheck(
  subjects: readonly Subject[],
  count: number,
): Promise<Record<"bySeries" | "byMethod", Record<string, Scores>>> {
  const cases = subjects.flatMap((subject, index) => spoil(subject, count, index));
  const checkAll = (sensitivity?: number): Promise<Marked[]> =>
    Promise.all(
      cases.map(async (one) => {
        const findings = await findFaults(one.series, { sensitivity });
        return { ...one, marks: findings.filter(({ kind }) => kind !== "gap") };
      }),
    );
  const ours = await checkAll();
  const groups = [...groupBy(ours, ({ label }) => label)];
  return {
    bySeries: Object.fromEntries(groups.map(([label, own]) => [label, score(own)])),
    byMethod: {
      Reweave: score(ours),
      "at sensitivity 0.25": score(await checkAll(0.25)),
      "at sensitivity 0.75": score(await checkAll(0.75)),
      ...(hasPython() && bestOfPeers(cases)),
    },
  };
}

/** Each peer at the one setting that has the best F1 on these very cases. */
function bestOfPeers(cases: readonly Spoiled[]): Record<string, Scores> {
  const job = cases.map(({ series }) => series.values);
  const flagged = runPython<PeerMarks[]>("checkers", "check", job);
  const best = (peer: string, tests: (keyof PeerMarks)[]): Record<string, Scores> => {
    const settings = tests.reduce<string[][]>(
      (all, test) => all.flatMap((some) => Object.keys(flagged[0][test]).map((name) => [...some, name])),
      [[]],
    );
    const scored = settings.map((names) => {
      const marked = cases.map((one, index) => {
        const { length } = one.series.values;
        const rows = cover(
          tests.flatMap((test, i) => flagged[index][test][names[i]]),
          length,
        );
        return { ...one, marks: runsOf(rowsWhere(length, (row) => rows[row] > 0)) };
      });
      return { names, scores: score(marked) };
    });
    const { names, scores } = scored.reduce((a, b) => (b.scores.F1 > a.scores.F1 ? b : a));
    return { [`${peer}: ${names.join(", ")}`]: scores };
  };
  return { ...best("Hampel", ["hampel"]), ...best("SaQC", ["spikes", "flats", "jumps"]) };
}

/** A mark within a row of a fault finds it. A jump's mark counts by its edges, lest a long one hit by luck. */
function hits({ kind, first, last }: Mark, fault: Span): boolean {
  const near = widen(fault, 1, Infinity);
  if (kind !== "jump") return overlaps({ first, last }, near);
  return [first, last].some((row) => overlaps({ first: row, last: row }, near));
}

/** In percent. */
function score(cases: readonly Marked[]): Scores {
  const share = (all: boolean[]): number => (100 * all.filter(Boolean).length) / all.length;
  const faults = cases.flatMap(({ faults, marks }) =>
    faults.map((fault) => ({ ...fault, isFound: marks.some((mark) => hits(mark, fault)) })),
  );
  const foundOf = (kinds: readonly string[]): number =>
    share(faults.filter(({ kind }) => kinds.includes(kind)).map(({ isFound }) => isFound));
  const found = foundOf(INJECTED);
  const precision = share(
    cases.flatMap(({ faults, marks }) => marks.map((mark) => faults.some((fault) => hits(mark, fault)))),
  );
  const [wrong, untouched] = [true, false].map((withMarks) =>
    sum(
      cases.map(({ series: { values }, faults, marks }) => {
        const rows = cover(withMarks ? marks : [{ first: 0, last: values.length - 1 }], values.length);
        for (const { first, last } of faults) rows.fill(0, first, last + 1);
        return sum(rows);
      }),
    ),
  );
  return {
    ...Object.fromEntries(INJECTED.map((kind) => [`${kind}s`, foundOf([kind])])),
    found,
    precision,
    F1: (2 * found * precision) / (found + precision),
    "untouched rows marked": (100 * wrong) / untouched,
  };
}

/** Seconds to read and to check a million cells of hourly readings, in tables of three shapes. */
export async function benchCheckCost(): Promise<Record<string, Scores>> {
  const table: Record<string, Scores> = {};
  for (const columns of [1, 10, 1000]) {
    const random = new Random(columns);
    const names = Array.from({ length: columns }, (_, column) => `sensor ${column}`);
    const lines = Array.from({ length: 1e6 / columns }, (_, row) => [
      new Date(row * 3_600_000).toISOString().slice(0, 16),
      ...names.map(() => (50 + 20 * Math.sin((Math.PI * row) / 12) + 3 * random.normal()).toFixed(1)),
    ]);
    const bytes = new TextEncoder().encode([["time", ...names], ...lines].join("\n"));
    const [reads, checks]: number[][] = [[], []];
    for (let run = 0; run < 3; run++) {
      const start = performance.now();
      const read = readTable(bytes);
      const middle = performance.now();
      await checkTable(read);
      reads.push((middle - start) / 1000);
      checks.push((performance.now() - middle) / 1000);
    }
    const [read, check] = [reads, checks].map(median);
    table[`${lines.length} × ${columns}`] = { read, check, ratio: check / read };
  }
  return table;
}
