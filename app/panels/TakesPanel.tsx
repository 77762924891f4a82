import { Layers } from "lucide-react";
import { type ReactElement, useState } from "react";
import { ACTIONS } from "../actions.ts";
import { change, useDocument } from "../state/document.ts";
import { useResults } from "../state/results.ts";
import { compareTakes, exportVariants } from "../state/takes.ts";
import { ActionButton } from "./ActionButton.tsx";
import { Field, typedCount } from "./fields.tsx";

const MAX_VARIANTS = 200;

/** Choosing among the takes of whatever is drawn anew. */
export function TakesPanel(): ReactElement {
  const seed = useDocument(({ list }) => list.seed ?? 0);
  const comparison = useResults((results) => results.comparison);
  const takes = comparison?.seeds ?? [];
  const blocked = useResults(({ failure }) => failure !== null);
  const [count, setCount] = useState(10);
  return (
    <section aria-label="Takes">
      <h2>Takes</h2>
      <div className="buttons">
        <ActionButton look="labelled" action={ACTIONS.anotherTake} />
        <button type="button" aria-pressed={takes.length > 0} disabled={blocked} onClick={compareTakes}>
          <Layers /> Compare takes
        </button>
      </div>
      {takes.length > 0 && (
        <div className="takes">
          {takes.map((take, i) => (
            <button
              key={take}
              type="button"
              aria-label={`Take ${i + 1}`}
              aria-pressed={take === seed}
              onClick={() => change({ seed: take })}
            >
              {i + 1}
            </button>
          ))}
        </div>
      )}
      {comparison && <p className="quiet">The band holds about nine takes in ten.</p>}
      <div className="fields">
        <Field
          label="Variants"
          value={`${count}`}
          onCommit={(text) => setCount(typedCount(text, 1, MAX_VARIANTS))}
        />
        <button type="button" disabled={blocked} onClick={() => void exportVariants(count)}>
          Export variants
        </button>
      </div>
    </section>
  );
}
