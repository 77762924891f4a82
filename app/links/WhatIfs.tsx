import { type ReactElement, useId, useState } from "react";
import { formatList } from "../../src/phrases.ts";
import { reportOf } from "../../src/workspace/scenario.ts";
import { showColumn } from "../columns/columns.ts";
import { Choice } from "../controls/fields.tsx";
import { usePaced } from "../controls/pace.ts";
import { useEdits, workspace } from "../workspace.ts";
import { Card, type RelationProps, relate } from "./Card.tsx";
import { ColumnPicker } from "./ColumnPicker.tsx";

const VIEWS = [
  ["here", "What would have happened here", "The same rows, with their own ups and downs."],
  ["general", "What generally happens", "A fresh take under the same conditions, with a band."],
] as const;

export function WhatIfs({ names, column }: { names: readonly string[]; column: string }): ReactElement {
  const edits = useEdits();
  const asked = edits.filter((edit) => edit.type === "whatif").length;
  const form = <NewWhatIf key={asked} names={names} column={column} />;
  return (
    <section aria-label="What if">
      <h2>What if</h2>
      <p className="quiet">
        Edit a driver and the target responds. On real data this is a scenario, assuming that the drivers move
        the target as they seem to in this file. It is not proof of cause.
      </p>
      {edits.map(
        (edit, index) =>
          edit.type === "whatif" && <WhatIf key={index} edit={edit} index={index} names={names} />,
      )}
      {asked === 0 ? (
        form
      ) : (
        <details key={asked}>
          <summary>Another target</summary>
          {form}
        </details>
      )}
    </section>
  );
}

function NewWhatIf({ names, column }: { names: readonly string[]; column: string }): ReactElement {
  const [chosen, setChosen] = useState<string | null>(null);
  const [ticked, setTicked] = useState<string[]>([]);
  const target = chosen ?? column;
  const drivers = ticked.filter((name) => name !== target);
  const ask = (): void => {
    relate({ type: "whatif", column: target, drivers });
    showColumn(drivers[0]);
  };
  return (
    <div className="stack">
      <Choice
        label="Target"
        value={target}
        options={Object.fromEntries(names.map((name) => [name, name]))}
        onChoose={setChosen}
      />
      <ColumnPicker
        legend="Its drivers"
        names={names.filter((name) => name !== target)}
        chosen={drivers}
        onChoose={setTicked}
      />
      <button type="button" disabled={drivers.length === 0} onClick={ask}>
        Ask what if
      </button>
    </div>
  );
}

function WhatIf({ edit, index, names }: RelationProps<"whatif">): ReactElement {
  const group = useId();
  const report = usePaced(workspace, ({ result }) => reportOf(result, edit));
  return (
    <Card edit={edit} index={index}>
      <div role="radiogroup" aria-label="View">
        {VIEWS.map(([view, name, meaning]) => (
          <label key={view} className="check">
            <input
              type="radio"
              name={group}
              checked={view === (edit.view ?? "here")}
              onChange={() => relate({ ...edit, view }, index)}
            />
            <span>
              {name} <small>{meaning}</small>
            </span>
          </label>
        ))}
      </div>
      {report?.warning && <p className="warning">{report.warning}</p>}
      {report?.achieved === 0 && !report.warning && (
        <p>Now edit {formatList(edit.drivers, "or")} on the chart.</p>
      )}
      <details>
        <summary>Change drivers</summary>
        <ColumnPicker
          legend="Drivers"
          names={names.filter((name) => name !== edit.column)}
          chosen={edit.drivers}
          least={1}
          onChoose={(drivers) => relate({ ...edit, drivers }, index)}
        />
      </details>
    </Card>
  );
}
