import { lazy, type ReactElement, Suspense } from "react";
import { Chart } from "../chart/Chart.tsx";
import { Overview } from "../chart/Overview.tsx";
import { ColumnList } from "../columns/ColumnList.tsx";
import { Welcome } from "../files/Welcome.tsx";
import { useView } from "../view.ts";
import { useWorkspace } from "../workspace.ts";
import { Footer } from "./Footer.tsx";
import { Header } from "./Header.tsx";
import { Hint } from "./Hint.tsx";
import { Inspector } from "./Inspector.tsx";
import { Messages } from "./Messages.tsx";
import { SafetyNet } from "./SafetyNet.tsx";
import { Toolbar } from "./Toolbar.tsx";

const Realism = lazy(() => import("../realism/Realism.tsx"));
const Planning = lazy(() => import("../planning/Planning.tsx"));
const TypicalWeek = lazy(() => import("../calendar/TypicalWeek.tsx"));
const Dialogs = lazy(() => import("./Dialogs.tsx"));

export function App(): ReactElement {
  const hasFile = useWorkspace(({ file }) => file !== null);
  const realism = useView((view) => view.realism);
  const planning = useView((view) => view.planning);
  const week = useView((view) => view.week);
  const dialog = useView((view) => view.dialog !== null);
  const correcting = useWorkspace((state) => state.correcting !== null);
  return (
    <SafetyNet>
      <Header />
      <ColumnList />
      <main>
        <div className="stage">
          {hasFile ? <Toolbar /> : <Welcome />}
          <Chart />
          {hasFile && <Hint />}
          <Messages />
        </div>
        {hasFile && <Overview />}
        {hasFile && planning && (
          <SafetyNet>
            <Suspense>
              <Planning />
            </Suspense>
          </SafetyNet>
        )}
        {hasFile && week && (
          <SafetyNet>
            <Suspense>
              <TypicalWeek />
            </Suspense>
          </SafetyNet>
        )}
        {hasFile && realism && (
          <SafetyNet>
            <Suspense fallback={<p className="realism quiet">Loading the comparison…</p>}>
              <Realism />
            </Suspense>
          </SafetyNet>
        )}
      </main>
      {hasFile && <Inspector />}
      <Footer />
      <Suspense>{(dialog || correcting) && <Dialogs />}</Suspense>
    </SafetyNet>
  );
}
