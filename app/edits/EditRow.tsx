import { Check, CornerDownRight, TriangleAlert, X } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { selectEdit } from "../chart/gestures/cursor.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { useView } from "../view.ts";
import { workspace } from "../workspace.ts";
import { reviseEdits } from "./edits.ts";
import type { Line } from "./story.ts";

const ICONS: Partial<Record<Line["status"], ReactElement>> = {
  met: <Check aria-label="met" />,
  unmet: <TriangleAlert aria-label="not met" />,
  refused: <TriangleAlert aria-label="not applied" />,
  overridden: <CornerDownRight aria-label="overridden" />,
};

/** One line of the list: an edit, or all those of a `together`. `children` are further buttons. */
export function EditRow(props: {
  number: string;
  line: Line;
  indexes: readonly number[];
  current: boolean;
  grip?: ReactNode;
  children?: ReactNode;
}): ReactElement {
  const { line, indexes } = props;
  const name = `${props.number}${props.number.includes(".") ? "" : "."} ${line.title}`;
  const on = line.status !== "off";
  const visit = (): void => {
    workspace.rewind(indexes[0]);
    if (indexes.length === 1) selectEdit(indexes[0]);
    else useView.setState({ selected: null });
  };
  return (
    <div className={`edit ${line.status}`} aria-current={props.current}>
      {props.grip}
      <input
        type="checkbox"
        role="switch"
        aria-label={`${name} on`}
        aria-checked={on}
        checked={on}
        onChange={() => reviseEdits(indexes, (edit) => ({ ...edit, enabled: on ? false : undefined }))}
      />
      <button
        type="button"
        className="summary"
        title="See the series as it was after this edit"
        onClick={visit}
      >
        <strong>{name}</strong>
        {line.column && <span>{line.column}</span>}
        <span className={line.remark && "remark"}>
          {ICONS[line.status]}
          {line.remark ?? line.figures}
        </span>
        {line.remark && <span>{line.figures}</span>}
        {line.warning && <span className="warning">{line.warning}</span>}
        {line.words && <em>{line.words}</em>}
      </button>
      {props.children}
      <IconButton icon={X} label={`Remove ${name}`} onClick={() => reviseEdits(indexes, null)} />
    </div>
  );
}
