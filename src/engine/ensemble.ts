import { aligned } from "../data/align.ts";
import type { Series } from "../data/series.ts";
import { changedRows, cover, runsOf } from "../data/spans.ts";
import { ofType, type Regeneration } from "../edits/constraints.ts";
import { byName, causesOf, type Group, type Relations, type WhatIf } from "../edits/relations.ts";
import { digest } from "../math/rows.ts";
import { describeRule, membersOf, type Rule } from "../model/link/rules.ts";
import { quoted } from "../phrases.ts";
import { answer, type Mover } from "./answer.ts";
import type { Companion } from "./company.ts";
import { type Patch, write } from "./context.ts";
import { drawSpan } from "./draws.ts";
import type { Job } from "./job.ts";
import { keepRules } from "./keep-rules.ts";
import type { Outcome } from "./report.ts";

/** Driver changes this close together are drawn afresh as one span. */
const SAME_SPAN = 8;

/** Takes every column of an edit list through its stages, in the order that links and what-ifs call for. */
export class Ensemble {
  /** How each link and what-if fared, by its index in the list. */
  readonly outcomes = new Map<number, Outcome>();
  private readonly settled = new Set<Series>();

  constructor(
    /** One for each column that an edit or a relation names. */
    private readonly jobs: ReadonlyMap<Series, Job>,
    private readonly relations: Relations,
    private readonly rulesOf: (group: Group) => readonly Rule[],
  ) {}

  async run(): Promise<void> {
    const jobs = [...this.jobs.values()].sort((a, b) => byName(a.series, b.series));
    for (const job of jobs) await this.fill(job);
    for (const job of jobs) await this.extend(job);
    for (const job of jobs) await this.regenerate(job);
    for (const job of jobs) await job.revise();
    for (const job of jobs) await job.shape();
    for (const job of jobs) await this.settle(job.series);
  }

  private readonly jobOf = (series: Series): Job => this.jobs.get(series) as Job;

  private linkedTo(series: Series): Job[] {
    const group = this.relations.linked.find(({ members }) => members.includes(series));
    return group?.members.filter((one) => one !== series).map(this.jobOf) ?? [];
  }

  private ruledGroupOf(series: Series): Group | undefined {
    return this.relations.ruled.find(({ members }) => members.includes(series));
  }

  /** Columns are drawn one after another, each given those before it, which together makes one joint draw. */
  private async fill(job: Job): Promise<void> {
    const fills = ofType(job.constraints, "fill");
    if (fills.length === 0) return;
    const others = this.linkedTo(job.series);
    const company = others.map(({ drawn, series }) => ({ now: aligned(drawn, series, job.series) }));
    for (const edit of fills) await job.draw(edit, company, standingOf(others));
  }

  /** Of several extensions the longest counts. */
  private async extend(job: Job): Promise<void> {
    const [edit] = ofType(job.constraints, "extend");
    if (!edit) return;
    const others = this.linkedTo(job.series);
    const company = others.flatMap(({ series, drawn, forecast }): Companion[] => {
      if (!forecast) return [];
      const likeliest = drawn.slice();
      likeliest.set(forecast.median, forecast.last + 1 - forecast.median.length);
      return [{ now: aligned(drawn, series, job.series), likeliest: aligned(likeliest, series, job.series) }];
    });
    await job.draw(edit, company, standingOf(others));
  }

  private async regenerate(job: Job): Promise<void> {
    const takes = ofType(job.constraints, "regenerate");
    if (takes.length === 0) return;
    const group = this.ruledGroupOf(job.series);
    // Given its total and the other parts, a part would have no freedom left.
    const bound = (group ? this.rulesOf(group) : []).flatMap((rule) => {
      if (rule.kind !== "sum") return [];
      return rule.total === job.series ? rule.parts : rule.parts.includes(job.series) ? [rule.total] : [];
    });
    const others = this.linkedTo(job.series).filter(({ series }) => !bound.includes(series));
    const waiting = (other: Job): Regeneration[] =>
      byName(other.series, job.series) > 0
        ? ofType(other.constraints, "regenerate").filter(({ amount }) => amount > 0)
        : [];
    const company = others.map((other): Companion => {
      const now = other.drawn.slice();
      for (const { first, last } of waiting(other)) now.fill(NaN, first, last + 1);
      return {
        now: aligned(now, other.series, job.series),
        before: aligned(other.filled, other.series, job.series),
      };
    });
    const standing =
      standingOf(others) + others.flatMap(waiting).map(({ first, last }) => `${first}-${last}`);
    for (const edit of takes) await job.draw(edit, company, standing);
  }

  /** Finishes a column and those joined to it, after their drivers. */
  private async settle(series: Series): Promise<void> {
    if (this.settled.has(series)) return;
    const group = this.ruledGroupOf(series);
    const members = group?.members ?? [series];
    for (const one of members) this.settled.add(one);
    const { whatIfs } = this.relations;
    const depth = ({ target }: WhatIf): number => causesOf(target, whatIfs).size;
    const own = whatIfs.filter(({ target }) => members.includes(target));
    for (const whatIf of own.sort((a, b) => depth(a) - depth(b) || byName(a.target, b.target))) {
      for (const driver of whatIf.drivers) await this.settle(driver);
      await this.answerDrivers(whatIf);
    }
    if (!group) return;
    await this.follow(members.map(this.jobOf));
    const rules = this.rulesOf(group);
    const ruled = rules.flatMap(membersOf);
    const held = new Set(ruled.flatMap((one) => [...causesOf(one, whatIfs)]));
    await keepRules(rules, this.jobOf, held, group.edits);
    for (const edit of group.edits) {
      this.outcomes.set(edit, { target: null, achieved: null, met: true, rules: rules.map(describeRule) });
    }
  }

  private async answerDrivers({ target, drivers, general, learned, edits }: WhatIf): Promise<void> {
    const job = this.jobOf(target);
    const movers = drivers
      .map(this.jobOf)
      .map(({ series, filled, final }) => ({ series, before: filled, after: final }));
    const start = general ? await this.drawnAfresh(job, movers) : job.base;
    const { patches, unanswered } = await answer(
      job.context,
      start,
      movers,
      general ? "general" : "here",
      learned,
    );
    const moved = await this.rebase(
      job,
      start,
      patches,
      cover(ofType(job.constraints, "lock"), start.length),
    );
    job.answered.push(...runsOf(moved));
    const warning = unanswered
      ? `The file shows no response of ${quoted(target.name)} to a driver that was edited, so it does not move for it.`
      : undefined;
    for (const edit of edits)
      this.outcomes.set(edit, { target: null, achieved: moved.length, met: true, warning });
  }

  /** The target with new noise wherever a driver changed, given the drivers as they were. */
  private async drawnAfresh(job: Job, movers: readonly Mover[]): Promise<Float64Array> {
    const { context, series, base } = job;
    const onRows = (values: Float64Array, mover: Mover): Float64Array =>
      aligned(values, mover.series, series);
    const company = movers.map((mover) => ({ now: onRows(mover.before, mover) }));
    const changed = movers.flatMap((mover, i) => [
      ...changedRows(company[i].now, onRows(mover.after, mover)),
    ]);
    const locks = ofType(job.constraints, "lock");
    const values = base.slice();
    for (const span of runsOf(Int32Array.from(changed).sort(), SAME_SPAN)) {
      const edit: Regeneration = { type: "regenerate", edit: 0, amount: 1, ...span };
      const key = JSON.stringify([
        series.name,
        context.seed,
        span,
        locks,
        digest(values, ...company.map(({ now }) => now)),
      ]);
      write(values, await context.remember(key, () => drawSpan(context, values, edit, locks, company)));
    }
    return values;
  }

  /** Each column answers what the others' own edits did, and then its own constraints are met again. */
  private async follow(jobs: readonly Job[]): Promise<void> {
    const { whatIfs } = this.relations;
    const movers = jobs
      .map(({ series, drawn, final }) => ({ series, before: drawn, after: final }))
      .filter(({ before, after }) => changedRows(before, after).length > 0);
    for (const job of jobs) {
      const linked = this.linkedTo(job.series).map(({ series }) => series);
      const followed = movers.filter(
        ({ series }) =>
          linked.includes(series) &&
          !causesOf(series, whatIfs).has(job.series) &&
          !causesOf(job.series, whatIfs).has(series),
      );
      if (followed.length === 0) continue;
      const { patches } = await answer(job.context, job.base, followed, "link");
      // Where the user has said by how much a column changes, following on top of that would count twice.
      const spoken = ofType(job.constraints, "lock", "scale", "offset", "drift", "component", "refine");
      await this.rebase(job, job.base, patches, cover([...spoken, ...job.answered], job.base.length));
    }
  }

  /** Shapes a column anew on `start` with the patches, except on rows that must `stay`. Returns the rows that moved. */
  private async rebase(
    job: Job,
    start: Float64Array,
    patches: readonly Patch[],
    stay: Uint8Array,
  ): Promise<Int32Array> {
    const base = start.slice();
    for (const { rows, values } of patches) {
      for (let i = 0; i < rows.length; i++) if (!stay[rows[i]]) base[rows[i]] = values[i];
    }
    const moved = changedRows(job.base, base);
    if (moved.length === 0) return moved;
    job.base = base;
    await job.shape();
    return moved;
  }
}

/** Names the linked columns' values so far. */
function standingOf(others: readonly Job[]): string {
  return others
    .map(({ series, drawn }) => JSON.stringify(series.name) + (drawn === series.values ? "" : digest(drawn)))
    .join();
}
