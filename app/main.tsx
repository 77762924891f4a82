import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { createWorkspace } from "../src/workspace/workspace.ts";
import { App } from "./App.tsx";
import { prepareForOffline } from "./browser/offline.ts";
import { browserServices } from "./browser/services.ts";
import { catchDroppedFocus } from "./focus.ts";
import { dropStaleSelections, pageView } from "./follow-workspace.ts";
import { acceptDropsAndPastes, incomingSample, servedFile } from "./incoming.ts";
import { SAMPLES } from "./samples.ts";
import { startShortcuts } from "./shortcuts.ts";
import { startCautions } from "./state/cautions.ts";
import { startHorizon } from "./state/extending.ts";
import { startTheme } from "./state/theme.ts";
import { useView } from "./state/view.ts";
import { attachWorkspace } from "./workspace.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/popups.css";
import "./styles/inspector.css";
import "./styles/tablet.css";

const served = servedFile();
const workspace = createWorkspace({ ...browserServices(served?.origin), view: pageView });
attachWorkspace(workspace);
useView.setState({ touch: matchMedia("(pointer: coarse)").matches });
startTheme();
dropStaleSelections();
startHorizon();
startCautions();
startShortcuts();
catchDroppedFocus();
acceptDropsAndPastes();
prepareForOffline();
void workspace.resume(served ?? incomingSample(SAMPLES[0]));
addEventListener("beforeunload", (event) => workspace.recents.hasUnsavedWork() && event.preventDefault());

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
