import { X } from "lucide-react";
import { type ReactElement, useState } from "react";
import { numberingOf } from "../../src/edits/list.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { versionOf } from "../../src/edits/terms.ts";
import { grouped } from "../../src/phrases.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import type { Notice, WorkspaceState } from "../../src/workspace/state.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { areTogether, reviseEdits } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";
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

function faultNotice({ message }: NonNullable<WorkspaceState["failure"]>): Notice {
  return {
    tone: "error",
    message: `${message} The chart shows the last result that worked.`,
    actions: [{ label: "Undo it", run: ACTIONS.undo.run }],
  };
}

/** Removes the edits of the first clash that were not applied. A rough forecast goes with its refinement. */
function takeBack({ list, refusals }: RevisionResult): void {
  const refused = new Set(
    refusals.filter(({ message }) => message === refusals[0].message).map(({ edit }) => list.edits[edit]),
  );
  const refinements = [...refused].filter((edit) => edit.type === "refine" && versionOf(edit) > 1);
  const goes = (edit: Edit): boolean =>
    refused.has(edit) || refinements.some((one) => areTogether(one, edit));
  reviseEdits(
    workspace.getState().list.edits.flatMap((edit, index) => (goes(edit) ? index : [])),
    null,
  );
}

/** Why an edit is not applied, and the ways out. */
function Clash(): ReactElement | null {
  const whole = useWorkspace((state) =>
    state.beforeGesture || state.whole.refusals.length === 0 ? null : state.whole,
  );
  const offers = useWorkspace((state) => state.offers);
  const dismissed = useView((view) => view.dismissedClash);
  const first = whole?.refusals[0];
  if (!whole || !first || first.message === dismissed) return null;
  const others = whole.refusals.length - 1;
  const subject = `Edit ${numberingOf(whole.list.edits)(first.edit)}${others > 0 ? ` and ${grouped(others)} more are` : " is"}`;
  const actions = [
    ...offers.map((offer) => ({ label: offer.text, run: () => workspace.acceptOffer(offer) })),
    { label: "Take it back", run: () => takeBack(whole) },
  ];
  return (
    <Banner
      notice={{ tone: "error", message: `${first.message} ${subject} not applied.`, actions }}
      onDismiss={() => useView.setState({ dismissedClash: first.message })}
    />
  );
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
      {failure && <Banner notice={faultNotice(failure)} />}
      <Clash />
      {saveError && worked && saveError !== dismissed && (
        <Banner notice={storeNotice(saveError)} onDismiss={() => setDismissed(saveError)} />
      )}
      {notice && <Banner notice={notice} onDismiss={() => workspace.notify(null)} />}
    </div>
  );
}
