// The parts of a step that work on several series at once.

import { decimalsAmong, onGroup, sumOf } from "../../data/groups.ts";
import { Precision } from "../../data/precision.ts";
import type { Series } from "../../data/series.ts";
import { changedRows, cover } from "../../data/spans.ts";
import type { Draft } from "../../edits/draft.ts";
import { groupBy, magnitudeOf } from "../../math/vector.ts";
import { membersOf } from "../../model/link/rules.ts";
import { withRole } from "../../solve/constraints.ts";
import type { Drafts } from "../drafts.ts";
import type { Grouping, GroupState } from "../grouping.ts";
import type { RelatedDrafts } from "../relations.ts";
import type { KeptRule } from "./binds.ts";
import { solvedOf } from "./board.ts";
import { holdJointly } from "./hold-jointly.ts";
import type { GroupDraft } from "./sharing.ts";
import { shareAmongMembers } from "./sharing.ts";

export class JointStep {
  private readonly groups = new Map<Series, GroupDraft>();

  constructor(
    private readonly drafts: Drafts,
    private readonly grouping: Grouping,
  ) {}

  /** Solves each group's own edits on its curve, and passes the change to its members. */
  async share(): Promise<void> {
    const own = this.drafts.curves.map(({ series }) =>
      this.open(this.grouping.groupWith(series) as GroupState),
    );
    const members = new Set(own.flatMap((group) => group.members));
    const all = [
      ...new Set([
        ...own,
        ...this.grouping.around((one) => members.has(one)).map((group) => this.open(group)),
      ]),
    ];
    // The smaller go first, so that a larger one finds them settled.
    for (const group of own.sort((a, b) => a.members.length - b.members.length)) {
      const { draft } = group;
      if (draft.own.every(({ releases }) => releases)) continue;
      const [start, now] = [draft.series.values, curveOf(group)];
      draft.values = draft.values.map((value, row) =>
        value === start[row] || Number.isNaN(value) ? now[row] : value + now[row] - start[row],
      );
      await draft.solve();
      shareAmongMembers(group, now, all);
    }
  }

  /** Makes what stands across series hold again. With `keepsTotals`, the file's total columns follow their parts. */
  async hold(related: RelatedDrafts, keepsTotals: boolean): Promise<void> {
    const { drafts, grouping } = this;
    const totals = keepsTotals ? this.totalRules(related) : [];
    for (const rule of totals) this.followParts(rule);
    const reached = new Set(drafts.series.filter(hasMoved).map(({ series }) => series));
    for (const group of this.groups.values()) for (const member of group.members) reached.add(member);
    // Whatever may have to make up for a move brings its own groups and rules along.
    const rules = new Set<KeptRule>();
    for (let size = -1; size < reached.size; ) {
      size = reached.size;
      for (const group of grouping.around((one) => reached.has(one)))
        for (const member of this.open(group).members) reached.add(member);
      for (const rule of [...related.allRules, ...totals]) {
        const members = membersOf(rule);
        if (!members.some((one) => reached.has(one))) continue;
        rules.add(rule);
        for (const member of members) reached.add(member);
      }
    }
    const groups = [...this.groups.values()];
    for (const { draft, drafts: members, places } of groups) {
      const { length } = draft.values;
      draft.expect(
        members.flatMap((member, i) =>
          member.changes().map((one) => ({ ...one, ...onGroup(one, places[i], length), isChange: true })),
        ),
      );
    }
    const leaders = leadersOf([...groups.map(({ members }) => members), ...[...rules].map(membersOf)]);
    for (const [leader, members] of groupBy([...leaders.keys()], (one) => leaders.get(one))) {
      await holdJointly({
        drafts: members.map(drafts.of),
        groups: groups.filter((group) => leaders.get(group.members[0]) === leader),
        rules: [...related.allRules, ...totals].filter(
          (rule) => rules.has(rule) && leaders.get(membersOf(rule)[0]) === leader,
        ),
        held: related.driversAmong(members),
        links: related.linksAmong(members),
      });
    }
    for (const group of groups) group.draft.solved = curveOf(group);
  }

  private open(group: GroupState): GroupDraft {
    const own = this.groups.get(group.series) ?? {
      ...group,
      draft: this.drafts.of(group.series),
      drafts: group.members.map(this.drafts.of),
    };
    this.groups.set(group.series, own);
    return own;
  }

  /** Innermost first. A link keeps its own. */
  private totalRules(related: RelatedDrafts): KeptRule[] {
    const now = ({ name }: Series): Series => this.grouping.now(name);
    const linked = new Set(related.allRules.flatMap((rule) => (rule.kind === "sum" ? rule.total : [])));
    return [...this.grouping.totals().values()]
      .map((rule) => ({ ...rule, total: now(rule.total), parts: rule.parts.map(now), keepsExcess: true }))
      .filter(({ total }) => !linked.has(total));
  }

  private followParts(rule: KeptRule): void {
    if (rule.kind !== "sum") return;
    const summed = new Set(rule.parts);
    if (!this.drafts.series.some((draft) => summed.has(draft.series) && hasMoved(draft))) return;
    const [total, parts] = [this.drafts.of(rule.total), rule.parts.map(this.drafts.of)];
    total.expect(parts.flatMap((part) => part.changes().map((one) => ({ ...one, isChange: true }))));
    const locked = cover(withRole(total.parts, "lock"), total.solved.length);
    const values = total.solved.map((value, row) => {
      if (locked[row] || parts.every(({ series, solved }) => Object.is(series.values[row], solved[row])))
        return value;
      const excess = parts.reduce((rest, { series }) => rest - series.values[row], rule.total.values[row]);
      const sum = parts.reduce((all, { solved }) => all + solved[row], excess || 0);
      return Number.isNaN(sum) ? value : sum;
    });
    const precision = new Precision(rule.total.decimals, magnitudeOf(values));
    total.receive(
      values.map((value, row) => (Object.is(value, total.solved[row]) ? value : precision.round(value))),
    );
  }
}

function curveOf({ places, series, drafts }: GroupDraft): Float64Array {
  return sumOf(
    places,
    Math.max(series.decimals, decimalsAmong(drafts.map(solvedOf))),
    drafts.map(({ solved }) => solved),
  );
}

function hasMoved({ series, solved }: Draft): boolean {
  return changedRows(series.values, solved).length > 0;
}

/** For each series of some sets, one that stands for all those that the sets join it to. */
function leadersOf(sets: readonly (readonly Series[])[]): Map<Series, Series> {
  const leaders = new Map<Series, Series>();
  const leaderOf = (series: Series): Series => {
    let leader = series;
    while ((leaders.get(leader) ?? leader) !== leader) leader = leaders.get(leader) as Series;
    return leader;
  };
  for (const set of sets) {
    const leader = leaderOf(set[0]);
    for (const series of set) leaders.set(leaderOf(series), leader).set(series, leader);
  }
  return new Map([...leaders.keys()].map((series) => [series, leaderOf(series)]));
}
