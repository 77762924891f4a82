import { Download, FolderOpen } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { ACTIONS } from "../actions.ts";
import { SAMPLES } from "../samples.ts";
import { useDocument } from "../state/document.ts";
import { loadEditList, openChosenFile, openSample } from "../state/opening.ts";
import { useSeries } from "../state/results.ts";
import { exportCsv, saveEditList } from "../state/saving.ts";
import { useView } from "../state/view.ts";
import { ActionButton } from "./ActionButton.tsx";

function FileButton(props: {
  children: ReactNode;
  accept?: string;
  onChoose: (file: File) => Promise<void>;
}): ReactElement {
  return (
    <label className="button">
      {props.children}
      <input
        type="file"
        accept={props.accept}
        onChange={({ target }) => {
          const [file] = target.files ?? [];
          // Clearing it lets the same file be chosen again.
          target.value = "";
          if (file) void props.onChoose(file);
        }}
      />
    </label>
  );
}

export function Header(): ReactElement {
  const file = useDocument((document) => document.file);
  const canUndo = useDocument(({ past }) => past.length > 0);
  const canRedo = useDocument(({ future }) => future.length > 0);
  const series = useSeries();
  const showColumn = (column: string): void => {
    // The series of a long table each have their own times.
    const sameTimes = file?.table.series.find(({ name }) => name === column)?.time === series?.time;
    useView.setState({ column, selected: null, ...(sameTimes ? {} : { span: null, range: null }) });
  };
  return (
    <header>
      <h1>
        <img src="icon.svg" alt="" /> Reweave
      </h1>
      <FileButton onChoose={openChosenFile}>
        <FolderOpen /> Open file
      </FileButton>
      <select
        aria-label="Samples"
        className="samples"
        value=""
        onChange={({ target }) => void openSample(SAMPLES[Number(target.value)])}
      >
        <option value="" hidden>
          Samples
        </option>
        {SAMPLES.map(({ title }, index) => (
          <option key={title} value={index}>
            {title}
          </option>
        ))}
      </select>
      <span className="file-name">{file?.name}</span>
      <select
        aria-label="Column"
        className="column"
        value={series?.name ?? ""}
        onChange={({ target }) => showColumn(target.value)}
      >
        {file?.table.series.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <span className="spacer" />
      <ActionButton action={ACTIONS.undo} disabled={!canUndo} />
      <ActionButton action={ACTIONS.redo} disabled={!canRedo} />
      <FileButton accept=".json,application/json" onChoose={loadEditList}>
        Load edits
      </FileButton>
      <button type="button" disabled={!file} onClick={saveEditList}>
        Save edits
      </button>
      <button type="button" className="primary" disabled={!file} onClick={() => void exportCsv()}>
        <Download /> Export CSV
      </button>
    </header>
  );
}
