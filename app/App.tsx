import { lazy, type ReactElement, Suspense } from "react";
import { Chart } from "./chart/Chart.tsx";
import { Overview } from "./chart/Overview.tsx";
import { ColumnList } from "./panels/ColumnList.tsx";
import { Footer } from "./panels/Footer.tsx";
import { Header } from "./panels/Header.tsx";
import { Hint } from "./panels/Hint.tsx";
import { Inspector } from "./panels/Inspector.tsx";
import { Messages } from "./panels/Messages.tsx";
import { SafetyNet } from "./panels/SafetyNet.tsx";
import { Toolbar } from "./panels/Toolbar.tsx";
import { Welcome } from "./panels/Welcome.tsx";
import { useView } from "./state/view.ts";
import { useWorkspace } from "./workspace.ts";

const Realism = lazy(() => import("./realism/Realism.tsx"));
const Dialogs = lazy(() => import("./dialogs/Dialogs.tsx"));

export function App(): ReactElement {
  const hasFile = useWorkspace(({ file }) => file !== null);
  const realism = useView((view) => view.realism);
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
