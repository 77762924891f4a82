import { X } from "lucide-react";
import type { ReactElement } from "react";
import type { Edit } from "../../src/edits/schema.ts";
import { ACTIONS } from "../actions.ts";
import { useDocument } from "../state/document.ts";
import { putEdit } from "../state/edits.ts";
import { type Notice, notify, useNotice } from "../state/notices.ts";
import { type ResultsState, useResults } from "../state/results.ts";
import { cancelWork } from "../state/takes.ts";

function Banner({ notice, onDismiss }: { notice: Notice; onDismiss?: () => void }): ReactElement {
  return (
    <div className={`banner ${notice.tone}`} role="alert">
      <p>{notice.message}</p>
      {notice.actions?.map(({ label, run }) => (
        <button key={label} type="button" onClick={run}>
          {label}
        </button>
      ))}
      {onDismiss && (
        <button type="button" className="icon" aria-label="Dismiss" onClick={onDismiss}>
          <X />
        </button>
      )}
    </div>
  );
}

function noticeOf(failure: NonNullable<ResultsState["failure"]>, edits: readonly Edit[]): Notice {
  const mends = (failure.kind === "conflict" ? failure.nearest : []).flatMap(
    ({ edit: index, field, value }) => {
      const edit = edits[index];
      if (!edit || edit.type === "anchors" || edit.type === "totals") return [];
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

/** Whatever needs attention, over the foot of the chart so that the work stays in view. */
export function Messages(): ReactElement {
  const notice = useNotice((state) => state.notice);
  const failure = useResults((results) => results.failure);
  const progress = useResults((results) => results.progress);
  const edits = useDocument(({ list }) => list.edits);
  return (
    <div className="messages">
      {progress !== null && (
        <div className="banner">
          <progress aria-label="Progress" value={progress} />
          <button type="button" onClick={cancelWork}>
            Cancel
          </button>
        </div>
      )}
      {failure && <Banner notice={noticeOf(failure, edits)} />}
      {notice && <Banner notice={notice} onDismiss={() => notify(null)} />}
    </div>
  );
}
