import type { Edit } from "../edits/registry.ts";
import { columnOf } from "../edits/terms.ts";
import { readTable } from "../io/read.ts";
import type { Networks } from "../model/networks/networks.ts";
import { Checking } from "./check/checking.ts";
import { SALES } from "./files.test-support.ts";
import { CheckService } from "./services/checker.ts";
import { EvaluatorService } from "./services/evaluator.ts";
import { FileService } from "./services/files.ts";
import type { DocumentStore, Entry, Remote, Services, StoredView, Transfer } from "./services.ts";
import { createWorkspace, type Workspace } from "./workspace.ts";

/** What a browser keeps for all its tabs. */
export class Profile {
  readonly entries = new Map<string, Entry>();
  readonly claims = new Map<string, object>();
  /** While this is set, every write fails with it. */
  writeError: Error | null = null;
}

/** A service as a worker would give it: later, on copies, and with transferred buffers detached. */
function inProcess<Service>(create: (transfer: Transfer) => Service, alive: () => boolean): Remote<Service> {
  const transfers = new WeakMap<object, ArrayBuffer[]>();
  const service = create((value, buffers) => {
    transfers.set(value, buffers);
    return value;
  });
  const nextTask = () => new Promise((resume) => setImmediate(() => alive() && resume(null)));
  const send = (value) => {
    if (typeof value === "function") return (...args) => nextTask().then(() => value(...args));
    return value instanceof MessagePort || value instanceof Blob ? value : structuredClone(value);
  };
  const call = async (name, args) => {
    await nextTask();
    const answer = await service[name](...args);
    const copy = structuredClone(answer, { transfer: transfers.get(answer) });
    await nextTask();
    return copy;
  };
  return new Proxy(
    {},
    {
      get:
        (_, name) =>
        (...args) =>
          call(name, args.map(send)),
    },
  );
}

export interface TabOptions {
  readonly profile?: Profile;
  /** Without them, the fitted prior does all the work. */
  readonly networks?: Networks;
}

/** A workspace on the real services, in this thread, with what one tab of a browser would keep for it. */
export class Tab {
  workspace!: Workspace;
  /** Not yet open. */
  checking!: Checking;
  readonly profile: Profile;
  view: StoredView = { column: "", lanes: [], range: null };
  readonly downloads: { name: string; content: Blob }[] = [];
  private page = {};
  private readonly workers = new Map<string, () => void>();
  private readonly dismissals = new Map();
  private lastDocument: string | null = null;

  private constructor(private readonly options: TabOptions) {
    this.profile = options.profile ?? new Profile();
  }

  /** Resumes the profile's latest document, or else opens a sample. */
  static async start(options: TabOptions = {}) {
    const tab = new Tab(options);
    await tab.reload();
    return tab;
  }

  get state() {
    return this.workspace.getState();
  }

  /** Stops all work at once, as a crash would. */
  close() {
    for (const [id, page] of this.profile.claims) if (page === this.page) this.profile.claims.delete(id);
    this.page = {};
  }

  /** Ends the latest worker of that name, with whatever it was doing. */
  kill(name: "previews" | "results" | "files" | "check") {
    this.workers.get(name)?.();
  }

  async reload() {
    this.close();
    this.workspace = createWorkspace(this.services(this.page));
    this.checking = new Checking(
      this.workspace,
      this.starter(this.page)("check", () => new CheckService()),
      {
        read: (sheet) => this.dismissals.get(sheet) ?? [],
        write: (sheet, dismissals) => this.dismissals.set(sheet, dismissals),
      },
    );
    const fetch = async () => new Blob([SALES.replace("units", "sample")]);
    await this.workspace.resume({ name: "sample.csv", credit: "nobody", options: {}, fetch });
    await this.workspace.settled();
  }

  async open(name: string, content: string | Uint8Array) {
    await this.workspace.openFile({ name, options: {}, fetch: async () => new Blob([content]) });
    await this.workspace.settled();
  }

  /** Adds edits as one step of history. */
  add(...edits: Edit[]) {
    return this.setEdits(...this.state.list.edits, ...edits);
  }

  setEdits(...edits: Edit[]) {
    this.workspace.change({ edits });
    return this.workspace.settled();
  }

  /** Takes up one of the notice's offers. */
  async accept(label: string | RegExp) {
    const action = this.state.notice?.actions?.find((one) => one.label.match(label));
    if (!action) throw new Error(`Nothing offers ${label}. The notice is: ${this.state.notice?.message}`);
    action.run();
    await this.workspace.settled();
  }

  /** The one file that a command downloads. */
  async download(command: () => unknown) {
    const before = this.downloads.length;
    await command();
    if (this.downloads.length !== before + 1) throw new Error(`No download: ${this.state.notice?.message}`);
    return Buffer.from(await this.downloads[before].content.arrayBuffer());
  }

  export(format: "text" | "xlsx" | "log" = "text") {
    return this.download(() => this.workspace.exportAs(format));
  }

  async exported(column = 0) {
    return readTable(await this.export()).series[column].values;
  }

  private starter(page: object) {
    const alive = () => this.page === page;
    return (name, create) => (onStop) => {
      let ended = false;
      const end = () => {
        ended = true;
      };
      this.workers.set(name, () => {
        if (ended || !alive()) return;
        end();
        onStop("it was ended");
      });
      return { service: inProcess(create, () => alive() && !ended), end };
    };
  }

  private services(page: object): Services {
    const refuse = () => Promise.reject(new Error("Only the networks that the tab was given can be had."));
    const models = {
      networks: async () => this.options.networks ?? {},
      useDenoiser: refuse,
      getText: refuse,
      lose() {},
    };
    const start = this.starter(page);
    return {
      backend: null,
      startEvaluator: (name) => start(name, (transfer) => new EvaluatorService(transfer, () => models)),
      startFiles: start("files", (transfer) => new FileService(transfer)),
      store: this.store(page),
      download: (name, content) => this.downloads.push({ name, content }),
      view: {
        current: () => this.view,
        onOpen: ({ table }, { edits }, stored) => {
          this.view = stored ?? {
            column: edits.map(columnOf).find(Boolean) ?? table.series[0].name,
            lanes: [],
            range: null,
          };
        },
        onReread: (rename) => {
          this.view = { column: rename(this.view.column), lanes: this.view.lanes.map(rename), range: null };
        },
        onLoadEdits() {},
      },
    };
  }

  private store(page: object): DocumentStore {
    const { entries, claims } = this.profile;
    return {
      list: async () => [...entries.values()].map(({ recent }) => structuredClone(recent)),
      read: async (id) =>
        structuredClone(entries.get(id)) ?? Promise.reject(new Error("It is no longer stored.")),
      write: async (entry) => {
        if (this.page !== page) return new Promise(() => {});
        if (this.profile.writeError) throw this.profile.writeError;
        const { id, revision } = entry.recent;
        if (entries.has(id) && entries.get(id).recent.revision !== revision - 1) return false;
        entries.set(id, structuredClone(entry));
        return true;
      },
      remove: async ({ id }) => void entries.delete(id),
      claim: async (id) => {
        if (!claims.has(id)) claims.set(id, page);
        return claims.get(id) === page;
      },
      keepOnly: (kept) => {
        for (const [id, holder] of claims) if (holder === page && id !== kept) claims.delete(id);
      },
      lastInTab: () => this.lastDocument,
      rememberInTab: (id) => {
        this.lastDocument = id;
      },
    };
  }
}
