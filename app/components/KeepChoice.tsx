import type { ReactElement } from "react";
import { COMPONENT_NAMES, COMPONENTS, type Component } from "../../src/model/components/decompose.ts";
import { Check } from "../controls/fields.tsx";

/** The components that a new take leaves as they are. One must be left to draw. */
export function KeepChoice(props: {
  kept: readonly Component[];
  onChoose: (kept: Component[]) => void;
}): ReactElement {
  const { kept } = props;
  return (
    <fieldset className="choices wide">
      <legend>In a new take</legend>
      {COMPONENTS.map((component) => (
        <Check
          key={component}
          label={`Keep my ${COMPONENT_NAMES[component].toLowerCase()}`}
          checked={kept.includes(component)}
          disabled={!kept.includes(component) && kept.length === COMPONENTS.length - 1}
          onChange={(on) =>
            props.onChoose(COMPONENTS.filter((one) => (one === component ? on : kept.includes(one))))
          }
        />
      ))}
    </fieldset>
  );
}
