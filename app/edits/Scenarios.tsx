import { ChevronDown } from "lucide-react";
import type { ReactElement } from "react";
import { useShallow } from "zustand/react/shallow";
import { scenariosOf } from "../../src/workspace/scenario.ts";
import { scenarioColour } from "../chart/paint/palette.ts";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Field } from "../controls/fields.tsx";
import { Popup } from "../controls/Popup.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { useWorkspace, workspace } from "../workspace.ts";

/** Names, duplicates, switches and overlays versions of the edits. */
export function Scenarios(): ReactElement {
  const names = useWorkspace(useShallow((state) => scenariosOf(state).map(({ name }) => name)));
  const active = useWorkspace((state) => state.active);
  // The colours follow the theme.
  useView(({ dark }) => dark);
  const place = names.length > 1 ? `${active + 1}/${names.length}` : "";
  const face = (
    <>
      <span className="scenario-name">{names[active]}</span> {place && <small>{place}</small>}
      <ChevronDown />
    </>
  );
  return (
    <Popup label={`Scenarios: ${names[active]} ${place}`.trim()} face={face}>
      <Field label="Scenario name" value={names[active]} onCommit={workspace.renameScenario} />
      {names.length > 1 && (
        <div role="radiogroup" aria-label="Scenario showing">
          {names.map((name, index) => (
            <label key={index} className="check">
              <input
                type="radio"
                name="scenario"
                checked={index === active}
                onChange={() => workspace.switchScenario(index)}
              />
              <span className="scenario-name">{name}</span>
              <span
                className="swatch"
                style={{ background: index === active ? "var(--curve)" : scenarioColour(index) }}
              />
            </label>
          ))}
        </div>
      )}
      <hr />
      {[ACTIONS.duplicate, ACTIONS.blank, ACTIONS.overlay, ACTIONS.deleteScenario].map((action) => (
        <ActionButton key={action.name} action={action} look="item" />
      ))}
    </Popup>
  );
}
