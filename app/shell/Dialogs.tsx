import type { ReactElement } from "react";
import { useView } from "../view.ts";
import { useWorkspace } from "../workspace.ts";
import "../controls/dialogs.css";
import { Dialog } from "../controls/Dialog.tsx";
import { ReadingForm } from "../files/ReadingForm.tsx";
import { RecentDocuments } from "../files/RecentDocuments.tsx";
import { ACTION_GROUPS, type Action } from "./actions.ts";
import { shortcutOf } from "./shortcuts.ts";

const GESTURES = {
  "Move a point": "Drag the line up or down",
  "Type a point's value": "Double-click the line",
  "Select a span": "Drag sideways",
  Zoom: "Scroll, or pinch",
  Pan: "Drag the time axis, or with Space",
  "Cancel a drag": "Esc",
};

function Help({ onClose }: { onClose: () => void }): ReactElement {
  const groups = Object.entries<Record<string, Action>>(ACTION_GROUPS).map(([title, actions]) => ({
    title,
    rows: Object.values(actions).flatMap((action) =>
      action.keys ? [[action.name, shortcutOf(action)]] : [],
    ),
  }));
  return (
    <Dialog title="Help and shortcuts" wide onClose={onClose}>
      <div className="help">
        {[{ title: "Mouse and touch", rows: Object.entries(GESTURES) }, ...groups].map(
          ({ title, rows }, index) => (
            <div key={title}>
              <h3>{title}</h3>
              <dl>
                {rows.map(([name, how]) => (
                  <div key={name}>
                    <dt>{name}</dt>
                    <dd>{index > 0 ? <kbd>{how}</kbd> : how}</dd>
                  </div>
                ))}
              </dl>
            </div>
          ),
        )}
      </div>
    </Dialog>
  );
}

export default function Dialogs(): ReactElement | null {
  const dialog = useView((view) => view.dialog);
  const correcting = useWorkspace((state) => state.correcting);
  const close = (): void => useView.setState({ dialog: null });
  if (correcting) return <ReadingForm {...correcting} />;
  if (dialog === "help") return <Help onClose={close} />;
  return dialog === "recent" ? <RecentDocuments onClose={close} /> : null;
}
