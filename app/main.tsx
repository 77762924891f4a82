import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { runShortcut } from "./actions.ts";
import { openChosenFile, openFirstFile } from "./state/opening.ts";
import { startPipeline } from "./state/pipeline.ts";
import { hasUnsavedEdits } from "./state/saving.ts";
import { startFillBands } from "./state/takes.ts";
import { loadModel } from "./state/workers.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/inspector.css";

startPipeline();
startFillBands();
void openFirstFile();
loadModel();

addEventListener("keydown", runShortcut);
addEventListener("beforeunload", (event) => hasUnsavedEdits() && event.preventDefault());
addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
addEventListener("dragleave", () => document.body.classList.remove("dropping"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dropping");
  const [file] = event.dataTransfer?.files ?? [];
  if (!file) return;
  event.preventDefault();
  void openChosenFile(file);
});

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
