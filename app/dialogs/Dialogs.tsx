import type { ReactElement } from "react";
import { useView } from "../state/view.ts";
import { useWorkspace } from "../workspace.ts";
import "./dialogs.css";
import { Help } from "./Help.tsx";
import { ReadingForm } from "./ReadingForm.tsx";
import { RecentDocuments } from "./RecentDocuments.tsx";

export default function Dialogs(): ReactElement | null {
  const dialog = useView((view) => view.dialog);
  const correcting = useWorkspace((state) => state.correcting);
  const close = (): void => useView.setState({ dialog: null });
  if (correcting) return <ReadingForm {...correcting} />;
  if (dialog === "help") return <Help onClose={close} />;
  return dialog === "recent" ? <RecentDocuments onClose={close} /> : null;
}
