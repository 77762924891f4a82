import { Trash2 } from "lucide-react";
import type { PropsWithChildren, ReactElement } from "react";
import type { Edit, EditOf } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { relatedColumns } from "../../src/edits/terms.ts";
import { showLanes } from "../columns/columns.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { putEdit, removeEdit } from "../edits/edits.ts";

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

/** Adds or replaces a link or a what-if, and puts its columns on the chart. */
export function relate(edit: EditOf<"link" | "whatif">, index?: number): void {
  putEdit(edit, index);
  showLanes(relatedColumns(edit));
}
