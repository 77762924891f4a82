import { createStore } from "zustand/vanilla";
import type { Finding } from "../../check/finding.ts";
import type { Series } from "../../data/series.ts";
import { changedRows } from "../../data/spans.ts";
import { lowerBound } from "../../math/vector.ts";
import { valuesOf } from "../scenario.ts";
import type { CheckService } from "../services/checker.ts";
import type { Remote, Start } from "../services.ts";
import { supervised } from "../supervised.ts";
import type { Workspace } from "../workspace.ts";
import { type Dismissal, dismissalOf, isDismissed } from "./dismissals.ts";
import { mendOf, type Reviewed, rulesFor, USUAL_SENSITIVITY } from "./mends.ts";

export interface CheckedColumn extends Reviewed {
  /** Whether the findings are all there are. Until then they are those of the last check whose rows are as they were. */
  readonly isChecked: boolean;
}

export interface CheckState {
  readonly columns: readonly CheckedColumn[];
  readonly sensitivity: number;
  /** The share done of the check in progress. */
  readonly progress: number | null;
  /** Why nothing more is being checked. */
  readonly stopped: string | null;
}

/** Where dismissals are kept, for each sheet of each document. */
export interface DismissalStore {
  read(sheet: string): readonly Dismissal[];
  write(sheet: string, dismissals: readonly Dismissal[]): void;
}

/** Keeps the findings of every column in step with the result that shows, between `open` and `close`. */
export class Checking {
  readonly store = createStore<CheckState>(() => ({
    columns: [],
    sensitivity: USUAL_SENSITIVITY,
    progress: null,
    stopped: null,
  }));
  private readonly get = this.store.getState;
  private readonly set = this.store.setState;
  private worker: { service: Remote<CheckService>; end(): void } | null = null;
  private onProgress: (share: number) => void = () => undefined;
  private unsubscribe: (() => void) | null = null;
  private running: Promise<void> | null = null;
  private sheet = "";
  private dismissals: readonly Dismissal[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly start: Start<CheckService>,
    private readonly kept: DismissalStore,
  ) {}

  open(): void {
    this.unsubscribe ??= this.workspace.subscribe((now, before) => {
      if (now.result !== before.result || now.file !== before.file) this.follow();
      this.run();
    });
    this.follow();
    this.resume();
  }

  close(): void {
    this.unsubscribe?.();
    this.unsubscribe = null;
    this.cancel();
  }

  cancel(stopped = "The check was cancelled."): void {
    this.worker?.end();
    this.worker = null;
    this.running = null;
    this.set({ stopped, progress: null });
  }

  resume(): void {
    this.set({ stopped: null });
    this.run();
  }

  setSensitivity(sensitivity: number): void {
    this.cancel();
    this.set({ sensitivity, columns: this.get().columns.map((one) => ({ ...one, isChecked: false })) });
    this.resume();
  }

  /** Adds the edits that mend a finding, as one step of history. */
  accept(finding: Finding): void {
    const column = this.get().columns.find(({ open }) => open.includes(finding));
    if (!column) return;
    const { list, later } = this.workspace.getState();
    const shown = list.edits.slice(0, list.edits.length - later);
    const mend = mendOf(column.series, finding);
    if (mend.length === 0) return;
    // It goes at once, and not with the result, so that it cannot be accepted twice.
    this.replace(column, { ...column, open: column.open.filter((one) => one !== finding), isChecked: false });
    this.workspace.changeShown([...shown, ...mend]);
  }

  /** Adds rules for all findings but jumps, as one step of history. They must not mend what nobody has seen. */
  acceptAll(): void {
    const { columns, sensitivity } = this.get();
    const { list, later, pending } = this.workspace.getState();
    if (pending || columns.some(({ isChecked }) => !isChecked)) return;
    const shown = list.edits.slice(0, list.edits.length - later);
    this.workspace.changeShown([...shown, ...rulesFor(columns, sensitivity)]);
  }

  dismiss(finding: Finding): void {
    const column = this.get().columns.find(({ open }) => open.includes(finding));
    if (column) this.setDismissals([...this.dismissals, dismissalOf(column.series, finding)]);
  }

  restoreDismissed(): void {
    this.setDismissals([]);
  }

  /** The series as accepting a finding would leave it, near enough. Null if that cannot be worked out. */
  async preview(series: Series, finding: Finding): Promise<Series | null> {
    return (await this.service().preview(series, mendOf(series, finding))).value ?? null;
  }

  /** Resolves once the result is final, and checked. */
  async settled(): Promise<void> {
    do await Promise.all([this.workspace.settled(), this.running]);
    while (this.running);
  }

  private setDismissals(dismissals: readonly Dismissal[]): void {
    this.dismissals = dismissals;
    this.kept.write(this.sheet, dismissals);
    const columns = this.get().columns.map((one) => ({
      ...one,
      ...this.sorted(one.series, findingsOf(one)),
    }));
    this.set({ columns });
  }

  private sorted(series: Series, findings: readonly Finding[]): Reviewed {
    const dismissed = new Set(findings.filter((one) => isDismissed(series, one, this.dismissals)));
    return { series, open: findings.filter((one) => !dismissed.has(one)), dismissed: [...dismissed] };
  }

  private replace(old: CheckedColumn, next: CheckedColumn): void {
    this.set({ columns: this.get().columns.map((one) => (one === old ? next : one)) });
  }

  private follow(): void {
    const { id, file, result } = this.workspace.getState();
    const sheet = `${id} ${file?.table.sheets?.shown ?? ""}`;
    const known = new Map(
      sheet === this.sheet ? this.get().columns.map((one) => [one.series.name, one]) : [],
    );
    if (sheet !== this.sheet) [this.sheet, this.dismissals] = [sheet, this.kept.read(sheet)];
    const columns = result.originals.map((series) =>
      carriedOver(known.get(series.name), { ...series, values: valuesOf(result, series) }),
    );
    const before = this.get().columns;
    if (columns.length !== before.length || columns.some((one, index) => one !== before[index]))
      this.set({ columns });
  }

  private service(): Remote<CheckService> {
    if (this.worker) return this.worker.service;
    let end = (): void => undefined;
    const service = supervised<CheckService>(
      (onStop) => {
        const started = this.start(onStop);
        end = started.end;
        return started;
      },
      { setUp: ["listen"] },
    );
    void service.listen((share) => this.onProgress(share));
    this.worker = { service, end: () => end() };
    return service;
  }

  /** A preview is about to be replaced, so only a settled result is checked. */
  private next(): CheckedColumn | undefined {
    const { pending, beforeGesture } = this.workspace.getState();
    const { stopped, columns } = this.get();
    return stopped || pending || beforeGesture ? undefined : columns.find(({ isChecked }) => !isChecked);
  }

  private run(): void {
    if (!this.running && this.next()) this.running = this.checkEach();
  }

  private async checkEach(): Promise<void> {
    const service = this.service();
    for (let column = this.next(), done = 0; column; column = this.next(), done++) {
      const { columns, sensitivity } = this.get();
      const all = done + columns.filter(({ isChecked }) => !isChecked).length;
      this.onProgress = (share) => this.running && this.set({ progress: (done + share) / all });
      this.set({ progress: done / all });
      const { value, failure } = await service.find(column.series, sensitivity);
      if (this.worker?.service !== service) return;
      if (failure) return this.cancel("message" in failure ? failure.message : undefined);
      const { series } = column;
      const current = this.get().columns.find((one) => one.series === series);
      // While a change is on its way, these may include a finding that has just been accepted.
      if (current && !this.workspace.getState().pending)
        this.replace(current, { ...this.sorted(series, value), isChecked: true });
    }
    this.running = null;
    this.set({ progress: null });
  }
}

function findingsOf({ open, dismissed }: Reviewed): Finding[] {
  return [...open, ...dismissed].sort((a, b) => a.first - b.first);
}

/** What is known of a column that now shows as `series`. */
function carriedOver(old: CheckedColumn | undefined, series: Series): CheckedColumn {
  if (!old || !isComparable(old.series, series)) return { series, open: [], dismissed: [], isChecked: false };
  const changed = changedRows(old.series.values, series.values);
  if (changed.length === 0) return old;
  // A jump is measured from the row before it.
  const stands = ({ kind, first, last }: Finding): boolean =>
    !(changed[lowerBound(changed, kind === "jump" ? first - 1 : first)] <= last);
  return { series, open: old.open.filter(stands), dismissed: old.dismissed.filter(stands), isChecked: false };
}

function isComparable(one: Series, other: Series): boolean {
  const [times, others] = [one.time?.instants, other.time?.instants];
  return (
    one.kind === other.kind &&
    JSON.stringify(one.time?.calendar) === JSON.stringify(other.time?.calendar) &&
    one.values.length === other.values.length &&
    (times && others ? changedRows(times, others).length === 0 : times === others)
  );
}
