import { deepStrictEqual, ok } from "node:assert";
import { test } from "vitest";
import { findFaults } from "../check/find-faults.ts";
import { SERIES_KINDS, withKind } from "../data/kinds/kind.ts";
import { numberingOf, storedList, storedReport } from "../edits/list.ts";
import type { Edit, EditList } from "../edits/registry.ts";
import { remarkOn } from "../edits/remarks.ts";
import { versionOf } from "../edits/terms.ts";
import { Contract, checkRefusals } from "../evaluate/contract.test-support.ts";
import { Evaluator } from "../evaluate/evaluator.ts";
import { amended } from "../evaluate/offers.ts";
import { readTable } from "../io/read.ts";
import { applyOn } from "../library/apply.ts";
import { Random } from "../math/random.ts";
import type { Networks } from "../model/networks/networks.ts";
import { nodeHost, shippedNetworks } from "../model/onnx/node.ts";
import { addedEdits, crowdedEdit, FILES, someTypes } from "./random-edits.test-support.ts";
import type { RevisionResult } from "./scenario.ts";
import { appliedList, shownList, valuesOf } from "./scenario.ts";
import { Tab } from "./workspace.test-support.ts";

const runs = Number(process.env.RUNS ?? 1);
const ACTIONS_IN_A_RUN = 30;
/** A longer list is cut, so that its edits go on meeting room as well as one another. */
const LONGEST_LIST = 12;
const AIMS = ["anchor", "anchors", "total", "average", "totals", "trend"];

const plain = (value: unknown) => JSON.parse(JSON.stringify(value));
const saved = (list: EditList) => plain(storedList(list));

/** One person's random work on one file, with all that must be true after each action. */
class Session {
  readonly table;
  readonly contract: Contract;
  readonly done: string[] = [];

  constructor(
    readonly tab: Tab,
    readonly random: Random,
    file: string,
    readonly networks: Networks,
  ) {
    this.table = readTable(Buffer.from(file));
    this.contract = new Contract(this.table, networks);
  }

  get workspace() {
    return this.tab.workspace;
  }

  get shown() {
    return shownList(this.tab.state).edits;
  }

  get series() {
    return this.tab.state.result.originals;
  }

  someIndex() {
    return this.random.integer(0, this.shown.length);
  }

  /** Waits not at all, for a few messages, or for the result. */
  async dawdle() {
    const messages = this.random.pick([0, 0, 2, 5, 12, Infinity]);
    if (messages === Infinity) return this.workspace.settled();
    for (let i = 0; i < messages; i++) await new Promise(setImmediate);
  }

  /** Makes one step of history, and sometimes sees that it can be undone and redone. */
  async step(action: () => unknown) {
    const { list: before, past } = this.tab.state;
    await action();
    await this.workspace.settled();
    const { list: after, future } = this.tab.state;
    if (this.tab.state.past === past) return deepStrictEqual(saved(after), saved(before));
    deepStrictEqual(future, []);
    if (this.random.chance(0.85)) return;
    await this.check();
    this.workspace.undo();
    deepStrictEqual(saved(this.tab.state.list), saved(before));
    await this.dawdle();
    this.workspace.redo();
    deepStrictEqual(saved(this.tab.state.list), saved(after));
  }

  /** Sees that nothing of the work is lost across `action`. */
  async across(action: () => Promise<unknown>) {
    const work = async () => [
      `${await this.tab.export()}`,
      saved(appliedList(this.tab.state.whole)),
      this.tab.state.others.length,
    ];
    const before = await work();
    await action();
    deepStrictEqual(await work(), before);
  }

  async check() {
    const { tab, workspace } = this;
    await workspace.settled();
    const { result, whole, list, failure, later } = tab.state;
    deepStrictEqual(failure, null);
    await this.checkResult(whole, list);
    if (later > 0) await this.checkResult(result, shownList(tab.state));
    else ok(result === whole, "The whole list's result is not what shows.");
    await this.checkOffers();
    await this.checkFindings();
    if (later > 0) return;
    const file = JSON.parse(`${await tab.download(workspace.saveEditList)}`);
    deepStrictEqual(file, saved(appliedList(whole)));
    const { notice } = tab.state;
    const replayed = await applyOn({ ...nodeHost, shippedNetworks: this.networks }, this.table, file, {});
    deepStrictEqual(`${await tab.export()}`, `${Buffer.from(replayed.bytes)}`);
    deepStrictEqual(plain(storedReport(appliedList(whole), whole.report)), plain(replayed.report));
    workspace.notify(notice);
  }

  private async checkResult(result: RevisionResult, list: EditList) {
    ok(result.settled, "The result is only a preview.");
    deepStrictEqual(saved(result.list), saved(list));
    const seen = await this.contract.after(appliedList(result));
    deepStrictEqual(
      result.originals.map((series) => [...valuesOf(result, series)]),
      seen.series.map(({ values }) => [...values]),
    );
    deepStrictEqual(
      result.originals.map(({ kind }) => kind),
      this.table.series.map((series) => withKind(series, list.kinds).kind),
    );
    const remarks = (report) =>
      list.edits.map((_, i) => remarkOn(list.edits, i, report[i], numberingOf(list.edits)));
    deepStrictEqual(remarks(result.report.edits), remarks(seen.report));
  }

  private async checkOffers() {
    const { whole, list, offers } = this.tab.state;
    deepStrictEqual(
      offers.length > 0,
      whole.refusals.length > 0,
      "Offers must come with refusals, and only then.",
    );
    checkRefusals(list, whole.refusals);
    for (const { changes } of offers) await this.contract.after(amended(list, changes));
  }

  /** Slides an edit towards Redraw, and picks a take from its fan, which must then be what shows. */
  async redraw() {
    const { random, workspace, tab } = this;
    const aims = (edit: Edit) => AIMS.includes(edit.type) && versionOf(edit) > 1 && edit.enabled !== false;
    const own = this.shown.flatMap((edit, index) => (aims(edit) ? index : []));
    const index = own.length > 0 && random.chance(0.6) ? random.pick(own) : this.shown.length;
    const edit = this.shown[index] ?? crowdedEdit(random, this.series, AIMS);
    this.done.push(`  edit ${index}`);
    for (const redraw of [0.4, random.pick([0.7, 1])]) {
      workspace.amend(this.shown.toSpliced(index, 1, { ...edit, redraw }), index);
      workspace.setSubject(index);
      await this.dawdle();
    }
    workspace.commit();
    await this.check();
    const { comparison, list, whole } = tab.state;
    // A limit may have left nothing of a new edit.
    if (whole.refusals.length > 0 || !this.shown[index]) return;
    deepStrictEqual([comparison?.of, comparison?.settled], [index, true]);
    const place = random.integer(0, comparison.takes.length);
    await this.step(() => workspace.pickTake(comparison.takes[place]));
    await workspace.settled();
    const others = ({ seed, edits }: EditList) => [seed, edits.toSpliced(index, 1)];
    deepStrictEqual(others(tab.state.list), others(list));
    if (tab.state.result.refusals.length > 0) return;
    for (const [name, { takes }] of comparison.spreads) {
      const series = this.series.find((one) => one.name === name);
      deepStrictEqual([...valuesOf(tab.state.result, series)], [...takes[place]]);
    }
  }

  /** Accepts one finding or all, perhaps after dismissing another. */
  async review() {
    const { random, tab } = this;
    const { checking } = tab;
    const columns = () => checking.store.getState().columns;
    const open = () => columns().flatMap((column) => column.open);
    checking.open();
    await checking.settled();
    await this.checkFindings();
    if (open().length > 0 && random.chance(0.4)) checking.dismiss(random.pick(open()));
    if (open().length === 0) return;
    await this.step(() => (random.chance(0.5) ? checking.acceptAll() : checking.accept(random.pick(open()))));
  }

  /** While Check is open, its findings are those of what shows. */
  private async checkFindings() {
    const { checking } = this.tab;
    await checking.settled();
    const { result } = this.tab.state;
    for (const [index, { series, open, dismissed }] of checking.store.getState().columns.entries()) {
      const shown = { ...result.originals[index], values: valuesOf(result, result.originals[index]) };
      deepStrictEqual([series.name, series.kind], [shown.name, shown.kind]);
      deepStrictEqual(new Set([...open, ...dismissed]), new Set(await findFaults(shown)));
    }
  }

  async drag() {
    const { random, workspace, tab } = this;
    const { list: before } = tab.state;
    workspace.notify(null);
    const old = this.someIndex();
    const isOld = random.chance(0.4) && typeof this.shown[old]?.value === "number";
    const index = isOld ? old : this.shown.length;
    const edit = isOld ? this.shown[old] : crowdedEdit(random, this.series, ["anchor", "anchor", "average"]);
    const series = this.series.find(({ name }) => name === edit.column) ?? this.series[0];
    const start = isOld ? edit.value : series.values[random.integer(0, 20)];
    let wanted: Edit;
    for (let moves = random.integer(1, 4); moves > 0; moves--) {
      wanted = { ...edit, value: Number((start * random.between(0.2, 2.2)).toFixed(series.decimals)) + 0 };
      workspace.amend(this.shown.toSpliced(index, 1, wanted), index);
      await this.dawdle();
      const { pending, result } = tab.state;
      const { target } = result.report.edits[index] ?? {};
      if (!pending && typeof target === "number" && target !== wanted.value && !("confidence" in edit))
        ok(
          result.stoppedBy !== undefined,
          `The drag shows ${target}, not ${wanted.value}, and names no limit.`,
        );
    }
    this.done.push(`  edit ${index} to ${JSON.stringify(wanted)}`);
    if (random.chance(0.2)) {
      workspace.cancelGesture();
      return deepStrictEqual(tab.state.list, before);
    }
    workspace.commit();
    // An export must wait for the drag's end, and not cut it short.
    const exporting = random.chance(0.2);
    await (exporting ? tab.export() : workspace.settled());
    const { list, notice, result } = tab.state;
    const isDropped = !isOld && list.edits.length === before.edits.length;
    const refusal = isDropped ? undefined : result.refusals.find((one) => one.edit === index);
    if ((isDropped || list.edits[index].value !== wanted.value) && !exporting)
      ok(
        /stopped the drag/.test(notice?.message),
        `The drag ended at ${list.edits[index]?.value}, and nothing says why.`,
      );
    const isFree = !edit.together && list.edits.every(({ type }) => type !== "link");
    if (refusal && isFree)
      ok(refusal.targets.length + refusal.mends.length === 0, `A drag was refused: ${refusal.message}`);
    if (!notice?.actions || random.chance(0.4)) return;
    await this.check();
    this.done.push(`  ${notice.message} ${notice.actions[0].label}`);
    notice.actions[0].run();
    await workspace.settled();
    const released =
      tab.state.list.edits[index + tab.state.list.edits.length - list.edits.length - Number(isDropped)];
    ok(
      released?.value === wanted.value || (tab.state.notice && tab.state.notice.message !== notice.message),
      "Releasing the limit did not free the drag.",
    );
  }
}

const ACTIONS: Record<string, [weight: number, run: (session: Session) => unknown]> = {
  add: [
    14,
    (s) =>
      s.step(() =>
        s.workspace.changeShown([...s.shown, ...addedEdits(s.random, s.series, s.tab.state.list.edits)]),
      ),
  ],
  drag: [5, (s) => s.drag()],
  redraw: [4, (s) => s.redraw()],
  acceptOffer: [
    6,
    async (s) => {
      if (s.tab.state.offers.length === 0) return;
      await s.step(() => s.workspace.acceptOffer(s.random.pick(s.tab.state.offers)));
      await s.workspace.settled();
      deepStrictEqual(s.tab.state.whole.refusals, []);
    },
  ],
  toggle: [
    1,
    (s) => {
      const index = s.someIndex();
      const toggled = s.shown.map((edit, i) =>
        i === index ? { ...edit, enabled: edit.enabled === false } : edit,
      );
      return s.step(() => s.workspace.changeShown(toggled));
    },
  ],
  delete: [1, (s) => s.step(() => s.workspace.changeShown(s.shown.toSpliced(s.someIndex(), 1)))],
  reorder: [
    2,
    (s) =>
      s.shown.length > 0 && s.step(() => s.workspace.moveEdit(s.someIndex(), s.random.pick([-3, -1, 1, 2]))),
  ],
  correctKind: [
    2,
    (s) => s.step(() => s.workspace.setKind(s.random.pick(s.series).name, s.random.pick(SERIES_KINDS))),
  ],
  review: [3, (s) => s.review()],
  newTake: [1, (s) => s.step(() => s.workspace.change({ seed: s.random.integer(0, 99) }))],
  anotherTake: [1, (s) => s.step(() => s.workspace.anotherTake())],
  undo: [1, (s) => s.workspace.undo()],
  redo: [1, (s) => s.workspace.redo()],
  rewind: [
    2,
    (s) =>
      s.workspace.rewind(s.random.chance(0.5) ? s.random.integer(0, s.tab.state.list.edits.length) : null),
  ],
  scenario: [
    2,
    ({ workspace, random }) =>
      random.pick([
        () => workspace.addScenario(random.chance(0.8)),
        () => workspace.switchScenario(random.integer(0, 3)),
        () => workspace.switchScenario(random.integer(0, 3)),
        () => workspace.deleteScenario(),
      ])(),
  ],
  project: [
    1,
    (s) => s.across(async () => s.tab.open("work.reweave", await s.tab.download(s.workspace.saveProject))),
  ],
  reload: [1, (s) => s.across(() => s.workspace.settled().then(() => s.tab.reload()))],
  workerDies: [
    2,
    async (s) => {
      ACTIONS[s.random.pick(["undo", "redo", "scenario"])][1](s);
      s.workspace.changeShown([...s.shown, crowdedEdit(s.random, s.series)]);
      await s.dawdle();
      s.tab.kill(s.random.pick(["previews", "results"]));
    },
  ],
  storageFails: [
    1,
    async (s) => {
      const { profile } = s.tab;
      profile.writeError = new DOMException("Full.", "QuotaExceededError");
      s.workspace.changeShown([...s.shown, crowdedEdit(s.random, s.series)]);
      await s.check();
      ok(s.tab.state.saveError && s.workspace.recents.hasUnsavedWork(), "A failed write went unmentioned.");
      profile.writeError = null;
      s.workspace.undo();
      s.workspace.redo();
      await ACTIONS.reload[1](s);
    },
  ],
  hurry: [
    2,
    async (s) => {
      for (let i = 0; i < 3; i++) {
        const add = () => s.workspace.changeShown([...s.shown, crowdedEdit(s.random, s.series)]);
        s.random.pick([
          add,
          add,
          ...["undo", "redo", "rewind", "scenario"].map((name) => () => ACTIONS[name][1](s)),
        ])();
        await s.dawdle();
      }
    },
  ],
};
const DRAWN = Object.entries(ACTIONS).flatMap(([name, [weight]]) => Array(weight).fill(name));

async function work(seed: number, networks: Networks, actions: number) {
  const random = new Random(seed);
  const [name, file] = Object.entries(FILES)[seed % Object.keys(FILES).length];
  const tab = await Tab.start({ networks });
  await tab.open(`${name}.csv`, file);
  tab.workspace.watchSteps(() => undefined);
  const session = new Session(tab, random, file, networks);
  if (name === "summed" && random.chance(0.7))
    await tab.add({ type: "link", columns: ["north", "south", "both"] });
  try {
    for (let count = 0; count < actions; count++) {
      const { edits } = tab.state.list;
      if (edits.length > LONGEST_LIST) await tab.setEdits(...edits.slice(0, random.integer(1, 6)));
      const action = random.pick(DRAWN);
      session.done.push(action);
      await ACTIONS[action][1](session);
      await session.check();
    }
  } catch (error) {
    const edits = tab.state.list.edits.map((edit, index) => `${index} ${JSON.stringify(edit)}`);
    const story = `On ${name}, after: ${session.done.slice(-4).join(", ")}`;
    throw new Error([error.message, story, ...edits].join("\n"), { cause: error });
  } finally {
    tab.close();
  }
}

/** Adding edits needs no workspace, and without one many more can be tried. */
async function pileUp(seed: number) {
  const random = new Random(seed, 1);
  const [name, file] = Object.entries(FILES)[seed % Object.keys(FILES).length];
  const table = readTable(Buffer.from(file));
  const [contract, evaluator, types] = [new Contract(table, {}), new Evaluator(table, {}), someTypes(random)];
  const link = { type: "link", columns: table.series.map((series) => series.name) } as const;
  let list: EditList = { version: 2, edits: random.chance(name === "summed" ? 0.7 : 0.1) ? [link] : [] };
  while (list.edits.length < LONGEST_LIST) {
    const added = addedEdits(random, (await evaluator.datasetFor(list)).series, list.edits, types);
    const tried = { ...list, edits: [...list.edits, ...added] };
    const { refusals } = await evaluator.evaluate(tried, { lenient: true });
    checkRefusals(tried, refusals);
    list = appliedList({ list: tried, refusals });
    await contract.after(list);
  }
}

const seeds = (count: number) => Array.from({ length: Math.ceil(count * runs) }, (_, seed) => seed);

test.each(seeds(4))("random work keeps every rule: seed %i", (seed) => work(seed, {}, ACTIONS_IN_A_RUN));

test.each(seeds(40))("edits that pile up keep every rule: seed %i", pileUp);

test.each(seeds(1))("so it does with the networks: seed %i", (seed) =>
  work(1000 + seed, shippedNetworks, 12),
);
