import type { ReactElement } from "react";
import { isDrawn } from "../../src/engine/takes.ts";
import { useDocument } from "../state/document.ts";
import { useSeries } from "../state/results.ts";
import { useView } from "../state/view.ts";
import { ConstraintList } from "./ConstraintList.tsx";
import { EditPanel } from "./EditPanel.tsx";
import { FilePanel } from "./FilePanel.tsx";
import { SpanPanel } from "./SpanPanel.tsx";
import { TakesPanel } from "./TakesPanel.tsx";

export function Inspector(): ReactElement {
  const series = useSeries();
  const file = useDocument((document) => document.file);
  const { edits } = useDocument((document) => document.list);
  const selected = useView((view) => view.selected) ?? -1;
  const edit = edits[selected];
  return (
    <aside aria-label="Inspector">
      {series &&
        (edit && edit.type !== "insert" ? (
          <EditPanel key={selected} edit={edit} index={selected} series={series} />
        ) : (
          <SpanPanel series={series} />
        ))}
      {edits.some(isDrawn) && <TakesPanel />}
      <ConstraintList />
      {file && <FilePanel file={file} />}
    </aside>
  );
}
