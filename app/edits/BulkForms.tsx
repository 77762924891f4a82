import { type ReactElement, useState } from "react";
import { formatRow } from "../../src/data/format.ts";
import type { Series } from "../../src/data/series.ts";
import { TARGET_PERIODS } from "../../src/edits/periods.ts";
import { InputError, unlessRefused } from "../../src/errors.ts";
import { capitalised } from "../../src/phrases.ts";
import { isMeter } from "../columns/meter.ts";
import { FoldedForm, PasteBox } from "../controls/FoldedForm.tsx";
import { Check, Choice } from "../controls/fields.tsx";
import { pastedNumbers, pastedPairs, typedCount, typedNumber } from "../controls/typing.ts";
import { useView } from "../view.ts";
import { currentEdits, workspace } from "../workspace.ts";
import { checked, placeOnSelection, putAndSelect } from "./edits.ts";
import { redrawing } from "./redraw.ts";
import type { Selection } from "./selection.ts";

interface Props {
  readonly series: Series;
  readonly span: Selection | null;
}

type TargetPeriod = (typeof TARGET_PERIODS)[number];

const PERIOD_NAMES = Object.fromEntries(TARGET_PERIODS.map((period) => [period, capitalised(period)]));

export function BulkAnchors({ series, span }: Props): ReactElement {
  const lay = (typed: (name: string) => string): void => {
    const every = typedCount(typed("every"), 1);
    const value = typed("value").trim() ? typedNumber(typed("value").trim()) : undefined;
    putAndSelect(
      checked({ type: "anchors", ...placeOnSelection(series, span), every, value, ...redrawing() }, series),
    );
  };
  return (
    <FoldedForm title="Anchors at an interval" onSubmit={lay}>
      <label className="field">
        Rows apart
        <input name="every" defaultValue={7} autoComplete="off" />
      </label>
      <label className="field">
        All at
        <input name="value" placeholder="where they are" autoComplete="off" />
      </label>
      <button type="submit">Lay anchors</button>
    </FoldedForm>
  );
}

export function RemoveBeyond({ series, span }: Props): ReactElement {
  const remove = (typed: (name: string) => string): void => {
    const [below, above] = ["below", "above"]
      .map((name) => typed(name).trim())
      .map((text) => (text ? typedNumber(text) : undefined));
    if (below === undefined && above === undefined)
      throw new InputError("Type one of the two values, or both.");
    putAndSelect(checked({ type: "remove", ...placeOnSelection(series, span), below, above }, series));
  };
  return (
    <FoldedForm title="Remove values out of range" onSubmit={remove}>
      <label className="field">
        Those below
        <input name="below" placeholder="none" autoComplete="off" />
      </label>
      <label className="field">
        Those above
        <input name="above" placeholder="none" autoComplete="off" />
      </label>
      <button type="submit">Remove them</button>
    </FoldedForm>
  );
}

export function PastedTotals({ series, span }: Props): ReactElement {
  const [period, setPeriod] = useState<TargetPeriod>("month");
  const set = (typed: (name: string) => string): void => {
    const { to, ...place } = placeOnSelection(series, span);
    const values = pastedNumbers(typed("totals"));
    putAndSelect(checked({ type: "totals", ...place, period, values, ...redrawing() }, series));
  };
  return (
    <FoldedForm title="Paste period totals" onSubmit={set}>
      <PasteBox
        name="totals"
        label={`${isMeter(series) ? "Consumption, one" : "One"} on each line, starting at ${formatRow(series, span?.first ?? 0)}`}
      />
      <Choice label="Period" value={period} options={PERIOD_NAMES} onChoose={setPeriod} />
      <button type="submit">Set totals</button>
    </FoldedForm>
  );
}

export function PastedPeaks({ series, span }: Props): ReactElement {
  const [period, setPeriod] = useState<TargetPeriod>("month");
  const [withTotals, setWithTotals] = useState(false);
  const set = (typed: (name: string) => string): void => {
    const { to: _, ...place } = placeOnSelection(series, span);
    const text = typed("peaks");
    const [totals, values] = withTotals ? pastedPairs(text) : [null, pastedNumbers(text)];
    const added = [
      ...(totals ? [{ type: "totals", ...place, period, values: totals } as const] : []),
      { type: "peaks", ...place, period, values } as const,
    ].map((edit) => checked(edit, series));
    const edits = [...currentEdits(), ...added];
    workspace.changeShown(edits);
    useView.setState({ selected: edits.length - 1 });
  };
  // A column of labels may be numbers too, so this only ticks the box.
  const guess = (text: string): void => {
    const [totals, peaks] = unlessRefused(() => pastedPairs(text)) ?? [];
    setWithTotals(totals?.every((total, i) => (total ?? Infinity) >= (peaks?.[i] ?? 0)) ?? false);
  };
  return (
    <FoldedForm title="Paste period peaks" onSubmit={set}>
      <PasteBox
        name="peaks"
        label={`A peak, or a total and a peak, for each period from ${formatRow(series, span?.first ?? 0)}`}
        onType={guess}
      />
      <div className="wide">
        <Check
          label="The column before the peaks holds totals"
          checked={withTotals}
          onChange={setWithTotals}
        />
      </div>
      <Choice label="Peak of each" value={period} options={PERIOD_NAMES} onChoose={setPeriod} />
      <button type="submit">{withTotals ? "Set both" : "Set peaks"}</button>
    </FoldedForm>
  );
}
