import { Trash2, X } from "lucide-react";
import type { ReactElement } from "react";
import type { Series } from "../../src/data/series.ts";
import type { Edit } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { isOfSeveral } from "../../src/edits/several.ts";
import { nameOf, severalOf, versionOf } from "../../src/edits/terms.ts";
import { MeterWarning } from "../columns/MeterWarning.tsx";
import { ActionButton } from "../controls/ActionButton.tsx";
import { Check } from "../controls/fields.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { ACTIONS } from "../shell/actions.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { Annotations } from "./Annotations.tsx";
import { controlsOf } from "./edit-controls.tsx";
import { checked, partsOf, putEdit, removeEdit, withEdit } from "./edits.ts";

/** Every number of the selected edit, ready to be typed over. */
export function EditPanel({
  edit,
  index,
  series,
}: {
  edit: Edit;
  index: number;
  series: Series;
}): ReactElement {
  const set = (changes: object): void => {
    const changed = checked({ ...edit, ...changes } as Edit, series);
    putEdit(changed, index);
    // The keyboard's row goes along with an edit that moves.
    if (useView.getState().cursor !== null)
      useView.setState({ cursor: partsOf(changed, series)[0]?.first ?? null });
  };
  const slide = (changes: object): void =>
    workspace.amend(withEdit(currentEdits(), index, { ...edit, ...changes } as Edit), index);
  return (
    <section aria-label="Selected edit" className="selected-edit">
      <h2>
        {nameOf(edit)}
        <span className="spacer" />
        <ActionButton action={ACTIONS.moveEarlier} />
        <ActionButton action={ACTIONS.moveLater} />
        <IconButton icon={Trash2} label="Delete" title="Delete (Del)" onClick={() => removeEdit(index)} />
        <IconButton
          icon={X}
          label="Close"
          title="Close (Esc)"
          onClick={() => useView.setState({ selected: null })}
        />
      </h2>
      <div className="fields">
        {controlsOf(edit).fields?.map((Control, i) => (
          <Control key={i} edit={edit} index={index} series={series} onChange={set} onSlide={slide} />
        ))}
        {kindOf(edit).sums && isOfSeveral(severalOf(edit)) && (
          <Check
            label="For each series"
            title="Otherwise it speaks of their sum"
            checked={severalOf(edit).each ?? false}
            onChange={(each) => set({ each: each || undefined })}
          />
        )}
        <Annotations of={edit} flags={versionOf(edit) > 1} onChange={set} />
      </div>
      <MeterWarning series={series} index={index} />
    </section>
  );
}
