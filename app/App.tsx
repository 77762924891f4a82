import type { ReactElement } from "react";
import { Chart } from "./chart/Chart.tsx";
import { Overview } from "./chart/Overview.tsx";
import { Footer } from "./panels/Footer.tsx";
import { Header } from "./panels/Header.tsx";
import { Inspector } from "./panels/Inspector.tsx";
import { Messages } from "./panels/Messages.tsx";
import { Toolbar } from "./panels/Toolbar.tsx";

export function App(): ReactElement {
  return (
    <>
      <Header />
      <main>
        <Chart />
        <Toolbar />
        <Messages />
        <Overview />
      </main>
      <Inspector />
      <Footer />
    </>
  );
}
