import { Trash2 } from "lucide-react";
import { type ReactElement, useEffect, useState } from "react";
import { counted } from "../../src/phrases.ts";
import type { Recent } from "../../src/workspace/services.ts";
import { Dialog } from "../controls/Dialog.tsx";
import { Refusal } from "../controls/fields.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { useWorkspace, workspace } from "../workspace.ts";

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export function RecentDocuments({ onClose }: { onClose: () => void }): ReactElement {
  const [recents, setRecents] = useState<Recent[] | null>(null);
  const [doomed, setDoomed] = useState<Recent | null>(null);
  const [refusal, setRefusal] = useState("");
  const openId = useWorkspace(({ id }) => workspace.recents.placeOf(id));
  useEffect(() => void workspace.recents.list().then(setRecents), []);
  const open = (recent: Recent): void => {
    onClose();
    if (recent.id !== openId) void workspace.openRecent(recent);
  };
  const remove = async (recent: Recent): Promise<void> => {
    const isGone = await workspace.recents.remove(recent);
    setRefusal(
      isGone ? "" : `${recent.name} is open in another tab, so it was not deleted. Close it there first.`,
    );
    setRecents(await workspace.recents.list());
  };
  return (
    <Dialog title="Recent documents" onClose={onClose}>
      <p className="quiet">
        They are kept in this browser only, and go if its site data is cleared. Save a project to keep one for
        good.
      </p>
      {recents?.length === 0 && <p>Nothing yet. Files that you open or edit appear here.</p>}
      <Refusal text={refusal} />
      <ul className="recents">
        {recents?.map((recent) => (
          <li key={recent.id}>
            <button type="button" className="summary" onClick={() => open(recent)}>
              <strong>{recent.name}</strong>
              {counted(recent.edits, "edit")} ·{" "}
              {recent.id === openId ? "open now" : WHEN.format(recent.savedAt)}
            </button>
            {doomed === recent ? (
              <button type="button" className="danger" onClick={() => void remove(recent)}>
                Delete for good
              </button>
            ) : (
              <IconButton
                icon={Trash2}
                label={`Delete ${recent.name}`}
                disabled={recent.id === openId}
                onClick={() => setDoomed(recent)}
              />
            )}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
