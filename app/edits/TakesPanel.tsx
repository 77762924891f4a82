import { Layers } from "lucide-react";
import { type ReactElement, useState } from "react";
import { takeOf } from "../../src/evaluate/takes.ts";
import { fannedEdit } from "../../src/workspace/comparison.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Field } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { typedCount } from "../controls/typing.ts";
import { ACTIONS } from "../shell/actions.ts";
import { useWorkspace, workspace } from "../workspace.ts";

const MAX_VARIANTS = 200;

/** Choosing among the takes of whatever is drawn anew. */
export default function TakesPanel(): ReactElement {
  const current = useWorkspace((state) => takeOf(state.list, fannedEdit(state)));
  const comparison = usePaced(workspace, (state) => state.comparison);
  const takes = comparison?.takes ?? [];
  const blocked = useWorkspace(({ failure }) => failure !== null);
  const [count, setCount] = useState(10);
  return (
    <section aria-label="Takes">
      <h2>Takes</h2>
      <div className="buttons">
        <ActionButton look="labelled" action={ACTIONS.anotherTake} />
        <button
          type="button"
          aria-pressed={takes.length > 0}
          disabled={blocked}
          onClick={workspace.compareTakes}
        >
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
              aria-pressed={take === current}
              onClick={() => workspace.pickTake(take)}
            >
              {i + 1}
            </button>
          ))}
        </div>
      )}
      {comparison && (
        <p className="quiet">
          {comparison.of === null
            ? "The band holds about nine takes in ten."
            : "These are takes of this edit alone."}
        </p>
      )}
      <div className="fields">
        <Field
          label="Variants"
          value={`${count}`}
          onCommit={(text) => setCount(typedCount(text, 1, MAX_VARIANTS))}
        />
        <button type="button" disabled={blocked} onClick={() => void workspace.exportVariants(count)}>
          Export variants
        </button>
      </div>
    </section>
  );
}
