// The rules of version 2 as docs/edit-list.md states them, checked on values and reports alone.

import type { Dataset } from "../data/dataset.ts";
import { withValues } from "../data/dataset.ts";
import { spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { changedRows } from "../data/spans.ts";
import { numberingOf, stepsOf } from "../edits/list.ts";
import { placeEdit } from "../edits/place.ts";
import { indexedAs } from "../edits/placing.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { kindOf } from "../edits/registry.ts";
import { remarkOn } from "../edits/remarks.ts";
import type { EditReport } from "../edits/report.ts";
import { seriesAmong } from "../edits/several.ts";
import { relatedColumns, versionOf } from "../edits/terms.ts";
import { sum } from "../math/vector.ts";
import type { Networks } from "../model/networks/networks.ts";
import { Evaluator } from "./evaluator.ts";
import type { Refusal } from "./state.ts";

const TARGETS = ["anchor", "total", "average", "peak"];
const CHANGES = ["scale", "offset", "drift", "trend", "refine", "remove", "copy"];
const VALUE_KEEPERS = ["lock", "release", "link", "whatif", "insert", "together"];

/** A column and a time, so that a cell keeps its name when rows are inserted. */
type Cell = string;
const cellOf = ({ name, time }: Series, row: number): Cell =>
  `${name} ${new Date(time.instants[row]).toISOString().slice(0, 13)}`;
const isPicked = ({ when }: Edit, { time }: Series, row: number) =>
  !when || when.weekdays.includes(new Date(time.instants[row]).toUTCString().slice(0, 3).toLowerCase());
const columnIn = (cell: Cell) => cell.split(" ")[0];

/** One single edit on one series: the cells that it names, and those that it may move. */
interface Claim {
  index: number;
  edit: Edit;
  series: Series;
  cells: Cell[];
  reach: Cell[];
}

interface Target {
  index: number;
  span: Cell[];
  /** The cells that it summed. */
  cells: Cell[];
  /** Set for a part of a plural edit that the report says was partly released. */
  doubtful?: boolean;
  isPeak: boolean;
}

/** What some edits leave. */
export interface Seen {
  series: readonly Series[];
  /** The digits of each cell that has any, in units of the last place. */
  units: Map<Cell, number>;
  report: readonly EditReport[];
  locked: Set<Cell>;
  bounds: {
    edit: Edit;
    cells: Cell[];
    floors: Set<Cell>;
    ceilings: Set<Cell>;
    series: Series;
    /** The sides that bind appended rows, if it has no end. */
    open: string[];
  }[];
  targets: Target[];
}

const unitsOf = (value: number, { decimals }: Series) => Math.round(value * 10 ** decimals);
const totalOf = ({ units }: Seen, cells: Cell[]) =>
  cells.reduce((sum, cell) => sum + (units.get(cell) ?? 0), 0);
const sizeOf = (seen: Seen, { cells, span, isPeak }: Omit<Target, "index">) =>
  isPeak ? Math.max(...span.map((cell) => seen.units.get(cell) ?? -Infinity)) : totalOf(seen, cells);
const share = (a: Cell[], b: Cell[]) => a.some((cell) => b.includes(cell));
const isHard = ({ edit }: Claim) => TARGETS.includes(edit.type) && (edit.confidence ?? 1) === 1;

/** Whether the rules give an edit any cause to clash: only a hard target or bounds can, and not with targets alone. */
function mayClash({ edits }: EditList, { edit, limits, message }: Refusal): boolean {
  const { type, confidence = 1, together } = edits[edit];
  if (together || /keep the rule/.test(message) || type === "bounds") return true;
  const isTarget = confidence === 1 && (TARGETS.includes(type) || kindOf({ type }).split !== undefined);
  return isTarget && (limits.length > 0 || /below zero|no values|peak/.test(message));
}

export function checkRefusals(list: EditList, refusals: readonly Refusal[]) {
  for (const refusal of refusals) {
    const { clashing, message } = refusal;
    if (/undefined|NaN|Infinity/.test(message) || (clashing.length > 0 && !mayClash(list, refusal)))
      throw failure(`Refused without cause: ${message}`, list);
  }
}

function failure(words: string, { edits }: EditList) {
  return new Error(
    [`${words}, after:`, ...edits.map((edit, index) => `${index} ${JSON.stringify(edit)}`)].join("\n"),
  );
}

export class Contract {
  private readonly evaluator: Evaluator;
  private readonly known = new Map<string, Seen>();

  constructor(dataset: Dataset, networks: Networks) {
    this.evaluator = new Evaluator(dataset, networks);
  }

  /** What a list leaves. Throws if any of its steps breaks a rule. Its rows must be an hour or more apart. */
  async after(list: EditList): Promise<Seen> {
    const key = JSON.stringify(list);
    if (!this.known.has(key)) this.known.set(key, await this.check(list));
    return this.known.get(key);
  }

  private async check(list: EditList): Promise<Seen> {
    const step = stepsOf(list).at(-1);
    const before = step && (await this.after({ ...list, edits: list.edits.slice(0, step[0]) }));
    const result = await this.evaluator.evaluate(list);
    const originals = await this.evaluator.datasetFor(list);
    const { series } = withValues(originals, result.series);
    const units = new Map(
      series.flatMap((one) =>
        [...one.values].flatMap((value, row) =>
          Number.isNaN(value) ? [] : [[cellOf(one, row), unitsOf(value, one)] as const],
        ),
      ),
    );
    const now = {
      series,
      units,
      report: result.report.edits,
      locked: new Set<Cell>(),
      bounds: [],
      targets: [],
    };
    for (const { name, values, causes } of result.series) {
      const own = originals.series.find((one) => one.name === name);
      const blamed = new Set(causes.flatMap(({ rows }) => [...rows]));
      const row = changedRows(own.values, values).find((one) => !blamed.has(one));
      if (row !== undefined) throw failure(`no edit is named as the cause of ${cellOf(own, row)}`, list);
    }
    if (step && kindOf(list.edits[step[0]]).regrid) checkNewGrid(list, step[0], before, now);
    else if (step) new StepCheck(list, step, before, now).run();
    return now;
  }
}

/** A new grid releases all that stood, and resampling keeps the sum of every amount. */
function checkNewGrid(list: EditList, index: number, before: Seen, now: Seen) {
  for (const { index: target, doubtful } of before.targets) {
    if (
      !doubtful &&
      (now.report[target].overriddenBy !== index || !/releases/.test(now.report[index].warning))
    )
      throw failure(`edit ${target} was not released`, list);
  }
  now.series.forEach((series, i) => {
    const [was, is] = [before.series[i], series].map((one) => unitsOf(sum(one.values), series));
    const isSummed = list.edits[index].type === "resample" && series.kind === "amount";
    if (isSummed && was !== is) throw failure(`${series.name} summed to ${was}, and now to ${is}`, list);
  });
}

class StepCheck {
  private readonly claims: Claim[];
  private readonly changed: Cell[];
  /** The columns that a link or what-if joins. */
  private readonly related: string[];

  constructor(
    private readonly list: EditList,
    private readonly indexes: number[],
    private readonly before: Seen,
    private readonly now: Seen,
  ) {
    this.claims = this.indexes.flatMap((index) => this.claimsOf(index));
    this.changed = [...new Set([...before.units.keys(), ...now.units.keys()])].filter(
      (cell) => before.units.get(cell) !== now.units.get(cell),
    );
    this.related = list.edits.filter(({ enabled }) => enabled !== false).flatMap(relatedColumns);
  }

  run() {
    this.checkLimits();
    this.checkEarlierTargets();
    this.checkReach();
    for (const claim of this.claims.filter(isHard)) this.checkTarget(claim);
    if (this.indexes.length === 1) this.checkAlone(this.indexes[0]);
    this.checkSum();
  }

  private assert(holds: unknown, words: string) {
    if (!holds) throw failure(words, this.list);
  }

  private claimsOf(index: number): Claim[] {
    const [listed, report] = [this.list.edits[index], this.now.report[index]];
    const named = this.now.series.filter(
      ({ name }) =>
        (listed.column ?? name) === name &&
        (listed.type === "link" ||
          (seriesAmong(listed, this.before.series ?? this.now.series)?.some((one) => one.name === name) ??
            true)),
    );
    return named.flatMap((one) => {
      const series = indexedAs(one, versionOf(listed));
      const singles =
        listed.type === "copy"
          ? placeEdit(listed, series).map(({ first, last }) => ({ type: "copy", from: first, to: last }))
          : (report.proposal ?? kindOf(listed).split?.(listed, series) ?? [listed]);
      return singles.map((edit) => {
        const { first, last } = spanBetween(series, edit.at ?? edit.from, edit.at ?? edit.to);
        const all = [...series.values.keys()].map((row) => cellOf(series, row));
        // The report of a plural edit does not give each part's reach.
        const reach = edit.reach ?? report.reach ?? (edit.type === "anchor" ? all.length : 0);
        const picked = [...all.keys()].filter(
          (row) => row >= first && row <= last && isPicked(edit, series, row),
        );
        const [cells, reached] = [0, reach].map((by) =>
          all.filter((_, row) => picked.some((one) => Math.abs(one - row) <= by)),
        );
        return { index, edit, series, cells, reach: reached };
      });
    });
  }

  private ofType(...types: string[]) {
    return this.claims.filter(({ edit }) => types.includes(edit.type));
  }

  private freed(spared: string) {
    return this.ofType("release").flatMap(({ edit, cells }) => (edit.only === spared ? [] : cells));
  }

  private checkLimits() {
    const { before, now } = this;
    const freed = this.freed("targets");
    now.locked = new Set([...before.locked].filter((cell) => !freed.includes(cell)));
    for (const cell of this.changed) this.assert(!now.locked.has(cell), `locked ${cell} changed`);
    for (const cell of this.ofType("lock").flatMap(({ cells }) => cells)) {
      // A lock holds the forecast of rows that its own step adds.
      if (before.units.has(cell))
        this.assert(!this.changed.includes(cell), `${cell} changed as it was locked`);
      now.locked.add(cell);
    }

    const newer = this.ofType("bounds");
    const earlier = before.bounds.map((old) => {
      const cells = this.coveredNow(old.edit, old.cells, old.series);
      const added = cells.filter((cell) => !old.cells.includes(cell));
      const ended = (side: string) =>
        newer
          .flatMap((one) => (side in one.edit || `${one.cells}` === `${cells}` ? one.cells : []))
          .concat(freed);
      const left = (side: string, bound: Set<Cell>) => {
        const inside = (cell: Cell) =>
          cell > old.cells.at(-1)
            ? old.open.includes(side)
            : [old.cells.findLast((one) => one < cell), old.cells.find((one) => one > cell)].every(
                (one) => !one || bound.has(one),
              );
        const gone = ended(side);
        return new Set([...bound, ...added.filter(inside)].filter((cell) => !gone.includes(cell)));
      };
      const open = old.open.filter(
        (side) =>
          !this.claims.some(
            ({ edit, series, cells: own }) =>
              series.name === old.series.name &&
              edit.to === undefined &&
              (edit.type === "release"
                ? edit.only !== "targets"
                : edit.type === "bounds" && (side in edit || `${own}` === `${cells}`)),
          ),
      );
      return { ...old, open, cells, floors: left("min", old.floors), ceilings: left("max", old.ceilings) };
    });
    const own = newer.map(({ edit, cells, series }) => {
      const [floors, ceilings] = ["min", "max"].map((side) => new Set(side in edit ? cells : []));
      return { edit, cells, series, floors, ceilings, open: ["min", "max"].filter((side) => side in edit) };
    });
    now.bounds = [...earlier, ...own];
    for (const [cell, units] of now.units) {
      const [low, high] = this.rangeOf(cell);
      this.assert(low <= units && units <= high, `${cell} is ${units}, outside ${low} to ${high}`);
    }
  }

  /** Bounds cover the rows that are inserted among theirs and, without an end, those that are appended. */
  private coveredNow(edit: Edit, cells: Cell[], { name }: Series): Cell[] {
    const series = this.now.series.find((one) => one.name === name);
    return [...series.values.keys()]
      .filter((row) => isPicked(edit, series, row))
      .map((row) => cellOf(series, row))
      .filter((cell) => cell >= cells[0] && (edit.to === undefined || cell <= cells.at(-1)));
  }

  private rangeOf(cell: Cell): [number, number] {
    const { bounds } = this.now;
    return [
      Math.max(
        ...bounds.map((one) => (one.floors.has(cell) ? unitsOf(one.edit.min, one.series) : -Infinity)),
      ),
      Math.min(
        ...bounds.map((one) => (one.ceilings.has(cell) ? unitsOf(one.edit.max, one.series) : Infinity)),
      ),
    ];
  }

  private checkEarlierTargets() {
    const { before, now } = this;
    const freed = this.freed("limits");
    for (const target of before.targets) {
      const { overriddenBy, met } = now.report[target.index];
      const holds =
        sizeOf(before, target) === sizeOf(now, target) &&
        (target.isPeak || target.cells.every((cell) => now.units.has(cell)));
      const listed = this.list.edits[target.index];
      const isPlural = kindOf(listed).split !== undefined || listed.each;
      const name = `edit ${target.index} from ${target.span[0]}`;
      if (!this.indexes.includes(overriddenBy)) {
        if (target.doubtful && (!holds || share(target.span, freed))) continue;
        this.assert(holds, `${name} no longer holds, and the report does not say why`);
        this.assert(!share(target.span, freed), `${name} was not released`);
        this.assert(met || overriddenBy !== undefined, `${name} holds, but is reported as unmet`);
        now.targets.push(target);
      } else if (isPlural && holds) {
        if (!share(target.span, freed)) now.targets.push({ ...target, doubtful: true });
      } else if (!target.doubtful) {
        const disturbed = !holds && this.ofType(...CHANGES).some(({ reach }) => share(reach, target.span));
        const outranked = this.claims.some((claim) => isHard(claim) && this.outranks(claim, target));
        this.assert(
          share(target.span, freed) || disturbed || outranked,
          `${name} was released without cause`,
        );
      }
    }
  }

  /** Whether a new target says that it wins, or is left no room of its own by others among which is `target`. */
  private outranks(claim: Claim, target: Target): boolean {
    if (columnIn(target.span[0]) !== claim.series.name) return false;
    if (claim.edit.override || `${claim.cells}` === `${target.span}`) return true;
    const isFree = (cell: Cell) => this.now.units.has(cell) && !this.now.locked.has(cell);
    // A cell that was filled under a standing total makes up for no other.
    const filledSince = this.before.targets.flatMap(({ span, cells }) =>
      span.filter((cell) => !cells.includes(cell)),
    );
    const free = (cells: Cell[]) => cells.filter((cell) => isFree(cell) && !filledSince.includes(cell));
    const siblings = this.claims.filter((one) => one !== claim && isHard(one)).map(({ cells }) => cells);
    const others = [...this.before.targets.map(({ cells }) => cells), ...siblings].map(free);
    return isCombination(free(claim.cells), others);
  }

  private checkTarget({ index, edit, series, cells: span }: Claim) {
    const { before, now } = this;
    const cells = span.filter((cell) => now.units.has(cell));
    const { overriddenBy, met } = now.report[index];
    // Of two pasted values for one row, the later stays.
    if (
      !edit.together &&
      this.claims.some((one) => one.index === overriddenBy && `${one.cells}` === `${span}`)
    )
      return;
    const count = edit.type === "average" ? cells.length : 1;
    const isPeak = edit.type === "peak";
    const [was, is] = [before, now].map((seen) => sizeOf(seen, { cells, span, isPeak }));
    const { value } = edit;
    const stated = Number.parseFloat(`${value}`) * 10 ** series.decimals * count;
    const isChange = typeof value === "string";
    const wanted = !isChange
      ? stated
      : value.endsWith("%")
        ? was * (1 + Number.parseFloat(value) / 100)
        : was + stated;
    // What a change counts from is not seen where the same step draws the cells.
    const isSeen =
      cells.every((cell) => before.units.has(cell)) && !this.claims.some((one) => one.edit.replace);
    if (!isChange || isSeen)
      this.assert(Math.abs(is - wanted) < 1 + 1e-6, `edit ${index} comes to ${is} units, not ${wanted}`);
    this.assert(met && overriddenBy === undefined, `edit ${index} holds, but its report says otherwise`);
    now.targets.push({ index, span, cells: isPeak ? span : cells, isPeak });
  }

  private checkReach() {
    const drawn = (claim: Claim, cell: Cell) =>
      ["fill", "extend"].includes(claim.edit.type) && !claim.edit.replace
        ? !this.before.units.has(cell)
        : true;
    const movers = this.claims.filter(({ edit }) => !VALUE_KEEPERS.includes(edit.type));
    const reached = new Set(movers.flatMap((claim) => claim.reach.filter((cell) => drawn(claim, cell))));
    const onlyDraws = movers.every(({ edit }) => ["fill", "extend", "regenerate"].includes(edit.type));
    const followed = movers.some(({ series }) => this.related.includes(series.name));
    const own = new Set(movers.map(({ series }) => series.name));
    const allFollow = own.size > 1 || versionOf(this.list.edits[this.indexes[0]]) === 1;
    const isFollower = (cell: Cell) =>
      followed && this.related.includes(columnIn(cell)) && (allFollow || !own.has(columnIn(cell)));
    for (let size = -1; !onlyDraws && size < reached.size; ) {
      size = reached.size;
      for (const { cells } of this.before.targets)
        if (cells.some((cell) => reached.has(cell))) for (const cell of cells) reached.add(cell);
    }
    // A rule may pass a correction back to the edited column, on the rows of another's total.
    const timeIn = (cell: Cell) => cell.split(" ")[1];
    const passedBack =
      followed && !onlyDraws ? this.before.targets.flatMap(({ cells }) => cells.map(timeIn)) : [];
    const warnings = this.indexes.map((index) => this.now.report[index].warning).join();
    const isOfAll = movers.some(({ edit }) => ["fill", "extend"].includes(edit.type) && !edit.column);
    // A meter's readings carry one another, which is said; and a total column follows an edit of all.
    const isCarried = (cell: Cell) =>
      warnings.includes(`"${columnIn(cell)}" is a meter`) || (isOfAll && columnIn(cell) === "both");
    for (const cell of this.changed) {
      const mayMove =
        isCarried(cell) || reached.has(cell) || isFollower(cell) || passedBack.includes(timeIn(cell));
      this.assert(mayMove, `${cell} moved, out of reach`);
      const isRemoved = this.ofType("remove").some(({ cells }) => cells.includes(cell));
      this.assert(this.now.units.has(cell) || isRemoved, `${cell} lost its value`);
    }
  }

  /** What can be said only of an edit that is a step of its own. */
  private checkAlone(index: number) {
    const { before, now, list } = this;
    const [listed, report] = [list.edits[index], now.report[index]];
    const remark = remarkOn(list.edits, index, report, numberingOf(list.edits));
    if (report.changed !== undefined)
      this.assert(
        report.changed === this.changed.length,
        `${this.changed.length} cells changed, not ${report.changed}`,
      );
    if (
      this.changed.length === 0 &&
      !VALUE_KEEPERS.includes(listed.type) &&
      this.ofType(...CHANGES, "fill", "regenerate").length
    )
      this.assert(remark, "nothing changed, and no reason is given");
    if (!report.met)
      this.assert(
        !/other edits on its rows/.test(remark) ||
          now.bounds.length + now.locked.size > 0 ||
          // A soft target yields to those that stand.
          (listed.confidence < 1 &&
            this.claims.some(({ cells }) => before.targets.some((one) => share(one.cells, cells)))) ||
          this.claims.some(({ cells }) => cells.some((cell) => !now.units.has(cell))),
        `"${remark}" is not the reason`,
      );
    for (const claim of this.claims) {
      const open = claim.cells.filter((cell) => !now.locked.has(cell));
      if (claim.edit.type === "fill" && claim.edit.to !== undefined)
        this.assert(
          open.every((cell) => now.units.has(cell)),
          "a gap was left",
        );
      if (
        ["scale", "offset", "drift"].includes(claim.edit.type) &&
        !claim.edit.component &&
        this.claims.length === 1
      )
        for (const cell of open.filter((one) => before.units.has(one))) this.checkShift(claim, cell, remark);
    }
  }

  private checkShift({ edit, series, cells }: Claim, cell: Cell, remark?: string) {
    const [was, is] = [this.before, this.now].map(({ units }) => units.get(cell));
    const [low, high] = this.rangeOf(cell);
    if (edit.type === "drift" && (edit.when || cell !== cells.at(-1))) return;
    const asked = edit.type === "scale" ? was * edit.by : was + unitsOf(edit.by, series);
    const wanted = Math.min(high, Math.max(low, asked));
    // A floor of zero, or a rule of linked columns, may hold it back if that is said.
    const excused = (wanted < 0 && is <= 0) || (this.related.includes(series.name) && remark);
    this.assert(
      Math.abs(is - wanted) <= 1 || excused,
      `${cell} went from ${was} to ${is} units, not ${wanted}`,
    );
  }

  /** Three linked columns of which the last is the sum of the others stay so. */
  private checkSum() {
    const { before, now, list } = this;
    const links = list.edits.filter(({ type, enabled }) => type === "link" && enabled !== false);
    if (now.series.length !== 3 || !links.some(({ columns }) => new Set(columns).size === 3)) return;
    const slips = ({ units }: Seen, row: number) => {
      const [a, b, total] = now.series.map((one) => units.get(cellOf(one, row)));
      return Math.abs(a + b - total) > 0;
    };
    const rows = [...now.series[0].values.keys()];
    if (rows.some((row) => slips(before, row))) return;
    for (const row of rows) this.assert(!slips(now, row), `${cellOf(now.series[2], row)} is not the sum`);
  }
}

/** Whether the sum of some cells follows from the sums of `others`. */
function isCombination(cells: Cell[], others: Cell[][]): boolean {
  const all = [...new Set([cells, ...others].flat())];
  const basis: number[][] = [];
  const reduced = (set: Cell[]) =>
    basis.reduce(
      (row, pivot) => {
        const lead = pivot.findIndex(Boolean);
        return row.map((value, i) => value - (row[lead] / pivot[lead]) * pivot[i]);
      },
      all.map((cell) => Number(set.includes(cell))),
    );
  for (const row of others) if (reduced(row).some(Boolean)) basis.push(reduced(row));
  return !reduced(cells).some(Boolean);
}
