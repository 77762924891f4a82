import { X } from "lucide-react";
import { type ReactElement, useEffect, useRef } from "react";
import { useStore } from "zustand";
import { FAULT_KINDS } from "../../src/check/finding.ts";
import { formatRow, formatSigned } from "../../src/data/format.ts";
import { counted, grouped } from "../../src/phrases.ts";
import { FAULT_NAMES, isMendedByRule, lastDisplaced, mendOf } from "../../src/workspace/check/mends.ts";
import { Choice } from "../controls/fields.tsx";
import { IconButton } from "../controls/IconButton.tsx";
import { useView } from "../view.ts";
import { useWorkspace } from "../workspace.ts";
import { FindingList } from "./FindingList.tsx";
import { showFindings } from "./marks.ts";
import {
  cancelCheck,
  checking,
  decide,
  type Item,
  setSensitivity,
  showOnly,
  startReview,
  useReview,
} from "./review.ts";
import "../styles/cards.css";
import "./check.css";

const SENSITIVITIES = { 0.25: "Low", 0.5: "Usual", 0.75: "High" };

/** The faults of every column, to accept or dismiss. */
export default function CheckPanel(): ReactElement {
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    const lifetime = new AbortController();
    if (!panel.current?.contains(document.activeElement)) panel.current?.focus();
    startReview();
    showFindings(lifetime.signal);
    return () => {
      lifetime.abort();
      checking.close();
    };
  }, []);
  const { columns, sensitivity, progress, stopped } = useStore(checking.store);
  const { items, current, only } = useReview();
  const pending = useWorkspace((state) => state.pending);
  const open = columns.flatMap((column) => column.open);
  const dismissed = columns.flatMap((column) => column.dismissed).length;
  const isChecked = !pending && columns.length > 0 && columns.every((column) => column.isChecked);
  const jumps = open.filter((finding) => !isMendedByRule(finding)).length;
  const filters = FAULT_KINDS.map((kind) => [
    kind,
    `${FAULT_NAMES[kind]} (${grouped(open.filter((one) => one.kind === kind).length)})`,
  ]);
  const where = counted(columns.length, "column");
  const summary =
    open.length > 0
      ? `${counted(open.length, "finding")} in ${counted(columns.filter((one) => one.open.length > 0).length, "column")}`
      : dismissed > 0
        ? `Nothing is left to review in ${where}.`
        : `No spikes, stuck values, jumps or gaps in ${where}.`;
  return (
    <section ref={panel} aria-label="Check" className="check-panel" tabIndex={-1}>
      <h2>
        Check
        <IconButton icon={X} label="Close Check" onClick={() => useView.setState({ side: "edit" })} />
      </h2>
      <div className="fetching">
        <p aria-live="polite">
          {pending ? "Waiting for the edits…" : isChecked ? summary : (stopped ?? "Checking…")}
        </p>
        {!isChecked && !pending && !stopped && (
          <progress aria-label="Checking" value={progress ?? undefined} />
        )}
        {!isChecked && !pending && (
          <button type="button" onClick={() => (stopped ? checking.resume() : cancelCheck())}>
            {stopped ? "Go on" : "Cancel"}
          </button>
        )}
      </div>
      {current && (
        <Current
          item={current}
          place={`${grouped(items.indexOf(current) + 1)} of ${grouped(items.length)}`}
        />
      )}
      {items.length > 0 && (
        <>
          <FindingList />
          <small id="finding-keys">↑ ↓ step, Enter accepts, Delete dismisses.</small>
        </>
      )}
      {open.length > jumps && (
        <>
          <button type="button" disabled={!isChecked} onClick={() => checking.acceptAll()}>
            Accept all
          </button>
          <small>
            Adds rules for spikes, stuck values and gaps, which also run on your next file.
            {jumps > 0 && " A jump may be a real change, so each is left to you."}
          </small>
        </>
      )}
      <div className="fields">
        {open.length > 0 && (
          <Choice
            label="List"
            value={only}
            options={{ all: "All findings", ...Object.fromEntries(filters) }}
            onChoose={showOnly}
          />
        )}
        <Choice<string>
          label="Sensitivity"
          value={`${sensitivity}`}
          options={SENSITIVITIES}
          onChoose={(chosen) => setSensitivity(Number(chosen))}
        />
        {dismissed > 0 && (
          <button type="button" className="wide" onClick={() => checking.restoreDismissed()}>
            Bring back {grouped(dismissed)} dismissed
          </button>
        )}
      </div>
    </section>
  );
}

function Current({ item, place }: { item: Item; place: string }): ReactElement {
  const { series, finding } = item;
  const canMend = mendOf(series, finding).length > 0;
  return (
    <div className="card finding">
      <h3>
        {FAULT_NAMES[finding.kind]} in {series.name}
        <small>{place}</small>
      </h3>
      <div className="buttons">
        <button type="button" className="primary" disabled={!canMend} onClick={() => decide("accept")}>
          Accept
        </button>
        <button type="button" onClick={() => decide("dismiss")}>
          Dismiss
        </button>
      </div>
      <p>
        {formatRow(series, finding.first)}: {finding.why}.
      </p>
      <small>{canMend ? mendInWords(item) : "The column has no values to fill it from."}</small>
    </div>
  );
}

function mendInWords({ series, finding }: Item): string {
  const { kind, first, size = 0, absent } = finding;
  if (absent) return "Accept inserts all the file’s absent rows, and fills these.";
  if (kind === "gap") return "Accept fills it with the likeliest values.";
  if (kind !== "jump") return "Accept removes it, and fills its place with the likeliest values.";
  const rows = counted(lastDisplaced(series, finding) - first + 1, "row");
  return `Accept shifts ${rows} by ${formatSigned(-size, series.decimals)}. Dismiss it if the change is real.`;
}
