import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import { useWorkspace } from "../workspace.ts";
import { Links } from "./Links.tsx";
import "../styles/cards.css";
import { WhatIfs } from "./WhatIfs.tsx";

export default function LinksPanel({ series }: { series: Series }): ReactElement {
  const originals = useWorkspace(({ result }) => result.originals);
  const names = originals.map(({ name }) => name);
  if (names.length < 2) {
    return (
      <section aria-label="Links">
        <h2>Links and what if</h2>
        <p className="quiet">
          These need a file with several columns. The bike hires sample in the menu has five.
        </p>
      </section>
    );
  }
  return (
    <div key={names.join()}>
      <Links names={names} column={series.name} />
      <WhatIfs names={names} column={series.name} />
    </div>
  );
}
