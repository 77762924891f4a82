import { sliceOf } from "../cache/hash.ts";
import { aligned } from "../data/align.ts";
import type { Dataset } from "../data/dataset.ts";
import type { Patch } from "../data/patch.ts";
import { withPatches } from "../data/patch.ts";
import type { Series } from "../data/series.ts";
import { byName } from "../data/series.ts";
import type { Span } from "../data/spans.ts";
import { changedRows, cover, runsOf } from "../data/spans.ts";
import type { Draft } from "../edits/draft.ts";
import type { Group, Relations, WhatIf } from "../edits/relations.ts";
import { laterVersions, upstreamOf } from "../edits/relations.ts";
import type { Outcome } from "../edits/report.ts";
import { UNMEASURED } from "../edits/report.ts";
import type { Driver } from "../generate/response.ts";
import type { Rule } from "../model/link/rules.ts";
import { describeRule, findRules, membersOf } from "../model/link/rules.ts";
import { quoted } from "../phrases.ts";
import { withRole } from "../solve/constraints.ts";
import { keepRules } from "./rules.ts";
import type { State } from "./state.ts";
import type { Run } from "./step.ts";

/** Driver changes this close together are drawn afresh as one span. */
const SAME_SPAN = 8;

/** Carries the changes of a step from series to series, along its links and what-ifs. */
export class RelatedDrafts {
  /** Set if the rules could not be kept row by row. */
  needsSearch = false;
  private found?: Rule[];
  /** How each link and what-if fared, by its index. */
  readonly outcomes = new Map<number, Outcome>();
  readonly rules: Map<string, readonly Rule[]>;
  private readonly finished = new Set<Series>();
  /** Where each target has responded to its drivers. */
  private readonly responses = new Map<Draft, Span[]>();

  constructor(
    private readonly draftOf: (series: Series) => Draft,
    private readonly relations: Relations,
    private readonly dataset: Dataset,
    known: State["rules"],
    private readonly run: Pick<Run, "seed" | "cache">,
  ) {
    this.rules = new Map(known);
  }

  linkedTo({ series }: Draft): Draft[] {
    const members = groupOf(series, this.relations.linked)?.members ?? [];
    return members.filter((one) => one !== series).map(this.draftOf);
  }

  summedWith({ series }: Draft): Series[] {
    return this.rulesOf(groupOf(series, this.relations.ruled)).flatMap((rule) => {
      if (rule.kind !== "sum") return [];
      return rule.total === series ? rule.parts : rule.parts.includes(series) ? [rule.total] : [];
    });
  }

  /** Finishes a series and those joined to it, after their drivers. */
  async propagate(series: Series): Promise<void> {
    if (this.finished.has(series)) return;
    const { whatIfs, ruled } = this.relations;
    const group = groupOf(series, ruled);
    const members = group?.members ?? [series];
    for (const one of members) this.finished.add(one);

    const depth = ({ target }: WhatIf): number => upstreamOf(target, whatIfs).size;
    const own = whatIfs.filter(({ target }) => members.includes(target));
    for (const whatIf of own.sort((a, b) => depth(a) - depth(b) || byName(a.target, b.target))) {
      for (const driver of whatIf.drivers) await this.propagate(driver);
      await this.respondToDrivers(whatIf);
    }
    if (!group) return;
    await this.followLinks(members.map(this.draftOf));
    const rules = this.rulesOf(group);
    if (!(await keepRules(rules, this.draftOf, this.responses, this.driversAmong(members), group.edits)))
      this.needsSearch = true;
    for (const edit of group.edits)
      this.outcomes.set(edit, { ...UNMEASURED, met: true, rules: rules.map(describeRule) });
  }

  get allRules(): readonly Rule[] {
    this.found ??= this.relations.ruled.flatMap((group) => this.rulesOf(group));
    return this.found;
  }

  /** The drivers of some series that rules join, which never give way to them. */
  driversAmong(members: readonly Series[]): Set<Series> {
    const ruled = this.allRules.flatMap(membersOf).filter((one) => members.includes(one));
    return new Set(ruled.flatMap((one) => [...upstreamOf(one, this.relations.whatIfs)]));
  }

  linksAmong(members: readonly Series[]): number[] {
    return this.relations.ruled.flatMap((group) =>
      group.members.some((one) => members.includes(one)) ? group.edits : [],
    );
  }

  private rulesOf(group: Group | undefined): readonly Rule[] {
    if (!group) return [];
    const members = this.dataset.series.filter((series) => group.members.includes(series));
    const key = JSON.stringify(members.map(({ name }) => name));
    const rules = this.rules.get(key) ?? this.run.cache.fit(fitRules, sliceOf(members[0].values), members);
    this.rules.set(key, rules);
    const now = laterVersions(members);
    return rules.map((rule) =>
      rule.kind === "sum"
        ? { ...rule, total: now(rule.total), parts: rule.parts.map(now) }
        : { ...rule, lower: now(rule.lower), upper: now(rule.upper) },
    );
  }

  private async respondToDrivers({ target, drivers, general, learned, edits }: WhatIf): Promise<void> {
    const draft = this.draftOf(target);
    const moved = drivers
      .map(this.draftOf)
      .map(({ series, after, solved }) => ({ series, before: after.extend, after: solved }));
    const start = general ? await this.drawnAfresh(draft, moved) : draft.values;
    const how = { mode: general ? "general" : "here", learned, seed: general ? this.run.seed : 0 } as const;
    const { respond } = await import("../generate/response.ts");
    const { patches, unrelated } = await respond(draft.context, start, moved, how);
    const rows = await solveAgain(draft, start, patches, withRole(draft.parts, "lock"), edits);
    this.responses.set(draft, runsOf(rows));
    const warning = unrelated
      ? `The file shows no response of ${quoted(target.name)} to a driver that was edited, so it does not move for it.`
      : undefined;
    for (const edit of edits)
      this.outcomes.set(edit, { target: null, achieved: rows.length, met: true, warning });
  }

  /** The target with new noise wherever a driver changed, given the drivers as they were. */
  private async drawnAfresh(draft: Draft, drivers: readonly Driver[]): Promise<Float64Array> {
    const given = drivers.map(({ before, series }) => ({ now: aligned(before, series, draft.series) }));
    const changed = drivers.flatMap(({ after, series }, i) => [
      ...changedRows(given[i].now, aligned(after, series, draft.series)),
    ]);
    const { drawSpan } = await import("../generate/draw-span.ts");
    let { values } = draft;
    for (const span of runsOf(Int32Array.from(changed).sort(), SAME_SPAN)) {
      const draw = { ...span, amount: 1 };
      values = withPatches(values, [
        await drawSpan(draft.context, draw, values, draft.locksOn(span), given, this.run.seed),
      ]);
    }
    return values;
  }

  /** Each series responds to what the others' own edits did, and then its own constraints are met again. */
  private async followLinks(drafts: readonly Draft[]): Promise<void> {
    const { whatIfs, linked } = this.relations;
    const moved = drafts
      .map(({ series, after, solved }) => ({ series, before: after.redraw, after: solved }))
      .filter(({ before, after }) => changedRows(before, after).length > 0);
    for (const draft of drafts) {
      const group = groupOf(draft.series, linked);
      const followed = moved.filter(
        ({ series }) =>
          series !== draft.series &&
          group?.members.includes(series) &&
          !upstreamOf(series, whatIfs).has(draft.series) &&
          !upstreamOf(draft.series, whatIfs).has(series),
      );
      if (!group || followed.length === 0) continue;
      const { respond } = await import("../generate/response.ts");
      const { patches } = await respond(draft.context, draft.values, followed, {
        mode: "link",
        learned: false,
        seed: 0,
      });
      // Where the user has said by how much a series changes, following on top of that would count twice.
      const stated = draft.parts.filter(
        ({ role, operation }) => role === "lock" || role === "shift" || operation?.explicit,
      );
      await solveAgain(
        draft,
        draft.values,
        patches,
        [...stated, ...draft.influences, ...(this.responses.get(draft) ?? [])],
        group.edits,
      );
    }
  }
}

function groupOf(series: Series, groups: readonly Group[]): Group | undefined {
  return groups.find(({ members }) => members.includes(series));
}

function fitRules(_: Span, members: readonly Series[]): Rule[] {
  return findRules(members);
}

/** Solves a draft anew from `start` with the patches, except on the spans that `stay`. Returns the rows that moved. */
async function solveAgain(
  draft: Draft,
  start: Float64Array,
  patches: readonly Patch[],
  stay: readonly Span[],
  edits: readonly number[],
): Promise<Int32Array> {
  const kept = cover(stay, start.length);
  const values = withPatches(start, patches).map((value, row) => (kept[row] ? start[row] : value));
  const rows = changedRows(draft.values, values);
  if (rows.length === 0) return rows;
  for (const edit of edits) draft.blame(edit, rows);
  await draft.follow(values);
  return rows;
}
