import { ChevronDown, FolderOpen, Menu, TriangleAlert } from "lucide-react";
import type { ReactElement } from "react";
import { counted } from "../../src/phrases.ts";
import { PROJECT_EXTENSION } from "../../src/project/project.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { FileInput } from "../controls/FileInput.tsx";
import { Check, Choice } from "../controls/fields.tsx";
import { Popup } from "../controls/Popup.tsx";
import { Scenarios } from "../edits/Scenarios.tsx";
import { incomingSample, openChosenFile } from "../files/incoming.ts";
import { SAMPLES } from "../files/samples.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
import { ACTIONS } from "./actions.ts";
import { chooseTheme } from "./theme.ts";

const THEMES = { system: "As the system", light: "Light", dark: "Dark" };

export function Header(): ReactElement {
  const name = useWorkspace(({ file }) => file?.name);
  return (
    <header>
      <MainMenu />
      <h1>
        <img src="icon.svg" alt="" /> <span>Reweave</span>
      </h1>
      <label className="button" htmlFor="open-file">
        <FolderOpen /> Open file
        <FileInput id="open-file" onChoose={openChosenFile} />
      </label>
      <FileInput
        id="load-edits"
        accept={`.json,${PROJECT_EXTENSION}`}
        hidden
        onChoose={workspace.loadEditList}
      />
      <FileInput id="own-model" accept=".onnx" hidden onChoose={workspace.chooseDenoiser} />
      <span className="file-name">{name}</span>
      <SaveState />
      <span className="spacer" />
      {name && <Scenarios />}
      <ActionButton action={ACTIONS.undo} />
      <ActionButton action={ACTIONS.redo} />
      <NotApplied />
      <div className="split">
        <ActionButton action={ACTIONS.exportCsv} look="primary" />
        <ExportMenu disabled={name === undefined} />
      </div>
    </header>
  );
}

function SaveState(): ReactElement | null {
  const saving = useWorkspace((state) => state.saving);
  const saveError = useWorkspace((state) => state.saveError);
  const worked = useWorkspace(({ list, past }) => list.edits.length + past.length > 0);
  if (!worked) return null;
  return (
    <small
      className={saveError ? "save-state refusal" : "save-state"}
      title="Your work is kept in this browser"
      data-saving={saving}
    >
      {saveError ? "Not saved" : "Saved"}
    </small>
  );
}

/** An export is without the edits that clash, so that is said where it is made. */
function NotApplied(): ReactElement | null {
  const count = useWorkspace(({ whole }) => whole.refusals.length);
  if (count === 0) return null;
  return (
    <button
      type="button"
      className="not-applied"
      title="Show why"
      onClick={() => useView.setState({ dismissedClash: "" })}
    >
      <TriangleAlert /> {counted(count, "edit")} not applied
    </button>
  );
}

function MainMenu(): ReactElement {
  const theme = useView((state) => state.theme);
  const { recent, paste, saveProject, saveEdits, loadEdits, reset, ownModel, help } = ACTIONS;
  return (
    <Popup label="Menu" face={<Menu />} className="icon">
      {[recent, paste, saveProject, saveEdits, loadEdits, reset, ownModel, help].map((action) => (
        <ActionButton key={action.name} action={action} look="item" />
      ))}
      <hr />
      <small>Samples</small>
      {SAMPLES.map((sample) => (
        <button
          key={sample.title}
          type="button"
          className="item"
          onClick={() => void workspace.openFile(incomingSample(sample))}
        >
          {sample.title}
        </button>
      ))}
      <hr />
      <Choice label="Theme" value={theme} options={THEMES} onChoose={chooseTheme} />
    </Popup>
  );
}

function ExportMenu({ disabled }: { disabled: boolean }): ReactElement {
  const flags = useWorkspace((state) => state.flags);
  const { exportWorkbook, copy, picture, log } = ACTIONS;
  return (
    <Popup label="More ways to export" face={<ChevronDown />} className="primary" disabled={disabled}>
      {[exportWorkbook, copy, picture, log].map((action) => (
        <ActionButton key={action.name} action={action} look="item" />
      ))}
      <hr />
      <Check label="Add original values and flags" checked={flags} onChange={workspace.setFlags} />
    </Popup>
  );
}
