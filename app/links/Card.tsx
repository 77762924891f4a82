import { Trash2 } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import type { Edit } from "../../src/edits/schema.ts";
import { describeRelation } from "../format.ts";
import { removeEdit } from "../state/edits.ts";

/** One link or what-if, with its settings. */
export function Card({
  edit,
  index,
  children,
}: {
  edit: Edit;
  index: number;
  children: ReactNode;
}): ReactElement {
  const title = describeRelation(edit);
  return (
    <div className="card">
      <h3>
        <span>
          {title} {edit.enabled === false && <small>Off</small>}
        </span>
        <button
          type="button"
          className="icon"
          aria-label={`Remove ${title}`}
          title="Remove"
          onClick={() => removeEdit(index)}
        >
          <Trash2 />
        </button>
      </h3>
      {children}
    </div>
  );
}
