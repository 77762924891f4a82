import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { createWorkspace } from "../src/workspace/workspace.ts";
import { prepareForOffline } from "./browser/offline.ts";
import { browserServices } from "./browser/services.ts";
import { followSubject } from "./edits/redraw.ts";
import { acceptDropsAndPastes, incomingSample, servedFile } from "./files/incoming.ts";
import { SAMPLES } from "./files/samples.ts";
import { startHorizon } from "./forecast/extending.ts";
import { keepReviewInTab } from "./forecast/refining.ts";
import { startCautions } from "./realism/cautions.ts";
import { App } from "./shell/App.tsx";
import { catchDroppedFocus } from "./shell/focus.ts";
import {
  dropStaleSelections,
  pageView,
  rememberFlags,
  showNumbersAsInFile,
} from "./shell/follow-workspace.ts";
import { startShortcuts } from "./shell/shortcuts.ts";
import { startTheme } from "./shell/theme.ts";
import { useView } from "./view.ts";
import { attachWorkspace } from "./workspace.ts";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/popups.css";
import "./styles/inspector.css";
import "./styles/tablet.css";

const served = servedFile();
const workspace = createWorkspace({ ...browserServices(served?.origin), view: pageView });
attachWorkspace(workspace);
showNumbersAsInFile();
useView.setState({ touch: matchMedia("(pointer: coarse)").matches });
startTheme();
dropStaleSelections();
followSubject();
rememberFlags();
keepReviewInTab();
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
