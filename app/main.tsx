import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./App.tsx";
import { catchDroppedFocus } from "./focus.ts";
import { acceptDropsAndPastes } from "./incoming.ts";
import { prepareForOffline } from "./browser/offline.ts";
import { startShortcuts } from "./shortcuts.ts";
import { startCautions } from "./state/cautions.ts";
import { startHorizon } from "./state/extending.ts";
import { startNotices } from "./state/notices.ts";
import { startPipeline } from "./state/pipeline.ts";
import { startOverlays } from "./state/scenarios.ts";
import { openFirstDocument } from "./state/startup.ts";
import { startBands } from "./state/takes.ts";
import { startTheme } from "./state/theme.ts";
import { loadModel } from "./browser/workers.ts";
import { hasUnsavedWork } from "./storage/library.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/popups.css";
import "./styles/inspector.css";
import "./styles/tablet.css";

startTheme();
startPipeline();
startBands();
startHorizon();
startOverlays();
startCautions();
startNotices();
startShortcuts();
catchDroppedFocus();
acceptDropsAndPastes();
prepareForOffline();
loadModel();
void openFirstDocument();
addEventListener("beforeunload", (event) => hasUnsavedWork() && event.preventDefault());

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
