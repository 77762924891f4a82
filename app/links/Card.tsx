import { Trash2 } from "lucide-react";
import type { PropsWithChildren, ReactElement } from "react";
import { entriesOf } from "../../src/edits/list.ts";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { columnOf, relatedColumns } from "../../src/edits/terms.ts";
import { showLanes } from "../columns/columns.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { removeEdit } from "../edits/edits.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";

export interface RelationProps<Type extends "link" | "whatif"> {
  readonly edit: EditOf<Type>;
  readonly index: number;
  /** Those of all the file's columns. */
  readonly names: readonly string[];
}

/** One link or what-if, with its settings. */
export function Card({
  edit,
  index,
  children,
}: PropsWithChildren<{ edit: Edit; index: number }>): ReactElement {
  const title = kindOf(edit).subject?.(edit);
  return (
    <div className="card">
      <h3>
        <span>
          {title} {edit.enabled === false && <small>Off</small>}
        </span>
        <IconButton
          icon={Trash2}
          label={`Remove ${title}`}
          title="Remove"
          onClick={() => removeEdit(index)}
        />
      </h3>
      {children}
    </div>
  );
}

/** Adds or replaces a link or a what-if, before the edits that it should answer, and puts its columns on the chart. */
export function relate(edit: Edit & EditOf<"link" | "whatif">, index = currentEdits().length): void {
  const edits = currentEdits();
  const sources = edit.type === "link" ? edit.columns : edit.drivers;
  const isAnswered = (one: Edit): boolean => {
    const column = columnOf(one);
    return (
      !kindOf(one).relate &&
      (column === undefined ? kindOf(one).place !== undefined : sources.includes(column))
    );
  };
  const [first = index] = entriesOf(edits).find((entry) => entry.some((at) => isAnswered(edits[at]))) ?? [];
  // One that was moved down the list on purpose stays there while its columns do.
  const stays = edit.together || `${relatedColumns(edits[index] ?? edit)}` === `${relatedColumns(edit)}`;
  const place = index < edits.length && stays ? index : Math.min(first, index);
  if (place !== index) useView.setState({ selected: null });
  workspace.changeShown(edits.toSpliced(index, 1).toSpliced(place, 0, edit));
  showLanes(relatedColumns(edit));
}
