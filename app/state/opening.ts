import { parseEditList } from "../../src/edits/parse.ts";
import { resolveEdits } from "../../src/edits/resolve.ts";
import { messageOf } from "../../src/errors.ts";
import type { ReadOptions } from "../../src/table/table.ts";
import { positionsOf } from "../chart/axis.ts";
import { SAMPLES, type Sample } from "../samples.ts";
import { change, documentOf, useDocument } from "./document.ts";
import { notify, notifyError, notifyFailure } from "./notices.ts";
import { clearSelection, useView } from "./view.ts";
import { previewer } from "./workers.ts";

/** Of two files opened in quick succession, the later one stays. */
let latestRequest = 0;

/** Opens the file that the command line was given, or else the first sample. */
export function openFirstFile(): Promise<void> {
  const served = document.querySelector<HTMLMetaElement>('meta[name="reweave-file"]');
  if (!served) return openSample(SAMPLES[0]);
  const { name, options } = JSON.parse(decodeURIComponent(served.content)) as {
    name: string;
    options: ReadOptions;
  };
  return open(name, download("file"), options);
}

export function openSample(sample: Sample): Promise<void> {
  return open(sample.name, download(sample.url), {}, sample);
}

/** Opens a table, or loads an edit list onto the open one. */
export function openChosenFile(file: File): Promise<void> {
  return /\.json$/i.test(file.name) ? loadEditList(file) : open(file.name, file.arrayBuffer(), {});
}

export async function loadEditList(source: File): Promise<void> {
  const { file } = useDocument.getState();
  try {
    const list = parseEditList(await source.text());
    if (!file) throw new Error("Open the file that these edits belong to first.");
    const series = await previewer.seriesFor(list);
    if (series.failure) return notifyFailure(series.failure, `${source.name} was not loaded. `);
    const [edited] = resolveEdits(list.edits, series.value).keys();
    if (useDocument.getState().file !== file) return;
    clearSelection();
    if (edited) useView.setState({ column: edited.name });
    change({ seed: 0, ...list });
    notify(null);
  } catch (error) {
    notifyError(`${source.name} was not loaded. ${messageOf(error)}`);
  }
}

async function download(url: string): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  return response.arrayBuffer();
}

async function open(
  name: string,
  content: Promise<ArrayBuffer>,
  options: ReadOptions,
  sample?: Sample,
): Promise<void> {
  const request = ++latestRequest;
  const refusal = `${name} was not opened. `;
  const buffer = await content.catch((error) => notifyError(refusal + messageOf(error)));
  if (!buffer) return;
  const { value, failure } = await previewer.read(new Uint8Array(buffer), options);
  if (request !== latestRequest) return;
  if (failure?.kind === "ambiguous") {
    const actions = failure.choices.map(({ label, value: answer }) => ({
      label,
      run: () => void open(name, content, { ...options, [failure.option]: answer }),
    }));
    return notify({ tone: "info", message: `${name}: ${failure.message}`, actions });
  }
  if (failure) return notifyFailure(failure, refusal);

  const previous = { document: useDocument.getState(), view: useView.getState() };
  const series = value.table.series.find((one) => one.name === sample?.column) ?? value.table.series[0];
  const xs = positionsOf(series);
  const zoomed = sample && sample.rows < xs.length;
  useView.setState({
    column: series.name,
    range: zoomed ? [xs[xs.length - sample.rows], xs[xs.length - 1]] : null,
    span: null,
    selected: null,
    snap: null,
  });
  useDocument.setState(documentOf({ name, ...value, credit: sample?.credit }));

  const back = (): void => {
    useView.setState(previous.view);
    useDocument.setState(previous.document);
  };
  const { file, list } = previous.document;
  notify(
    file && list.edits.length > 0
      ? {
          tone: "info",
          message: `Your edits to ${file.name} are set aside.`,
          actions: [{ label: "Go back to them", run: back }],
        }
      : null,
  );
}
