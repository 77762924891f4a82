import { X } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { Edit } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import type { Notice, WorkspaceState } from "../../src/workspace/state.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { putEdit } from "../edits/edits.ts";
import { currentEdits, useWorkspace, workspace } from "../workspace.ts";
import { ACTIONS } from "./actions.ts";

function Banner({ notice, onDismiss }: { notice: Notice; onDismiss?: () => void }): ReactElement {
  return (
    <div className={`banner ${notice.tone}`} role="alert">
      <p>{notice.message}</p>
      <div>
        {notice.actions?.map(({ label, run }) => (
          <button key={label} type="button" onClick={run}>
            {label}
          </button>
        ))}
        {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
      </div>
    </div>
  );
}

function noticeOf(failure: NonNullable<WorkspaceState["failure"]>, edits: readonly Edit[]): Notice {
  const mends = (failure.kind === "conflict" ? failure.nearest : []).flatMap(
    ({ edit: index, field, value }) => {
      const edit = edits[index];
      // These have no one figure of their own to set.
      if (!edit || !(field in edit) || kindOf(edit).split) return [];
      const noun = { value: edit.type, min: "floor", max: "ceiling" }[field];
      return [{ label: `Set ${noun} to ${value}`, run: () => putEdit({ ...edit, [field]: value }, index) }];
    },
  );
  const actions = [...mends, { label: "Take it back", run: ACTIONS.undo.run }];
  return {
    tone: "error",
    message: `${failure.message} The chart shows the last result that worked.`,
    actions,
  };
}

function storeNotice(saveError: string): Notice {
  return {
    tone: "error",
    message: `Your work is not being saved. ${saveError}. It lasts until you close this tab.`,
    actions: [ACTIONS.saveProject, ACTIONS.recent].map(({ name, run }) => ({ label: name, run })),
  };
}

function Waiting(props: { label: string; share: number; onCancel: () => void }): ReactElement {
  const { label, share, onCancel } = props;
  return (
    <div className="banner waiting">
      <span>{label}</span>
      <progress aria-label="Progress" value={share || undefined} />
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}

/** Whatever needs attention, over the foot of the chart so that the work stays in view. */
export function Messages(): ReactElement {
  const notice = useWorkspace((state) => state.notice);
  const failure = useWorkspace((state) => state.failure);
  const progress = useWorkspace((state) => state.progress);
  const opening = useWorkspace((state) => state.opening);
  const saveError = useWorkspace((state) => state.saveError);
  const worked = useWorkspace(({ list }) => list.edits.length > 0);
  const [dismissed, setDismissed] = useState("");
  return (
    <div className="messages">
      {opening && (
        <Waiting label={`Opening ${opening.name}`} share={opening.share} onCancel={workspace.cancelOpening} />
      )}
      {progress !== null && (
        <Waiting label="Working it out" share={progress} onCancel={workspace.cancelWork} />
      )}
      {failure && <Banner notice={noticeOf(failure, currentEdits())} />}
      {saveError && worked && saveError !== dismissed && (
        <Banner notice={storeNotice(saveError)} onDismiss={() => setDismissed(saveError)} />
      )}
      {notice && <Banner notice={notice} onDismiss={() => workspace.notify(null)} />}
    </div>
  );
}
