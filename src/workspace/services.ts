import type { StoredList } from "../edits/list.ts";
import type { EditList } from "../edits/registry.ts";
import type { Backend } from "../model/onnx/session.ts";
import type { Address } from "./groups/curve.ts";
import type { EvaluatorService } from "./services/evaluator.ts";
import type { FileService } from "./services/files.ts";
import type { OpenFile } from "./state.ts";

/** All that a workspace needs of the world. */
export interface Services {
  startEvaluator(name: "previews" | "results"): Start<EvaluatorService>;
  readonly startFiles: Start<FileService>;
  /** Overrides the choice of where the networks run. */
  readonly backend: Backend | null;
  readonly store: DocumentStore;
  readonly view: View;
  download(name: string, content: Blob): void;
}

/** Starts a worker. `onStop` is called with the cause if it dies. */
export type Start<Service> = (onStop: (cause: string) => void) => { service: Remote<Service>; end(): void };

/** A service in another thread. Its arguments and answers are copied, but for callbacks and ports. */
export type Remote<Service> = {
  [Name in keyof Service]: Service[Name] extends (...args: infer Args) => infer Value
    ? (...args: Args) => Promise<Awaited<Value>>
    : never;
};

/** Marks buffers in a service's answer as given away, to save copying them. */
export type Transfer = <Value>(value: Value, buffers: ArrayBuffer[]) => Value;

/** What the person is looking at. It is told just before the document changes under it. */
export interface View {
  current(): StoredView;
  onOpen(file: OpenFile, list: EditList, stored?: StoredView): void;
  onReread(rename: (column: string) => string): void;
  onLoadEdits(list: EditList): void;
}

export interface DocumentStore {
  list(): Promise<Recent[]>;
  read(id: string): Promise<Entry>;
  /** Returns false, and writes nothing, unless the entry follows the revision that is stored. */
  write(entry: Entry): Promise<boolean>;
  remove(recent: Recent): Promise<void>;
  /** Marks a document as this tab's until it closes or calls `keepOnly`. False if another tab has it. */
  claim(id: string): Promise<boolean>;
  keepOnly(id: string): void;
  /** The document that this tab had open before it was reloaded. */
  lastInTab(): string | null;
  rememberInTab(id: string): void;
}

/** What the list of recent documents needs, kept apart so that listing them reads little. */
export interface Recent {
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  /** In all its sheets and scenarios. */
  readonly edits: number;
  /** Whether there is anything to undo or redo. */
  readonly hasHistory: boolean;
  readonly sourceKey: string;
  /** Counts the writes, so that a tab can tell when another has written since. */
  readonly revision: number;
  readonly credit?: string;
  readonly origin?: string;
}

export interface StoredView {
  /** The series that edits go to. */
  readonly column: string;
  /** The series that stay on the chart, whichever is being edited. */
  readonly lanes: readonly string[];
  /** The visible part of the time axis; null for all of it. */
  readonly range: readonly [number, number] | null;
  /** The group that edits go to instead. `column` is then one of its members. */
  readonly group?: Address;
  /** The labels by which series are grouped, outermost first, once the person has chosen them. */
  readonly by?: readonly string[];
}

export interface StoredDocument {
  /** A Project, but perhaps of another release's version. */
  readonly project: unknown;
  readonly histories: readonly { past: readonly StoredList[]; future: readonly StoredList[] }[];
  readonly view: StoredView;
  /** The same for each of the project's other sheets. */
  readonly otherSheets?: readonly { histories: StoredDocument["histories"]; view?: StoredView }[];
}

export interface Entry {
  readonly recent: Recent;
  readonly document: StoredDocument;
  readonly source: Blob;
}
