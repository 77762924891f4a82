import { type ReactElement, useState } from "react";
import { formatRow } from "../../src/data/format.ts";
import type { Period } from "../../src/data/periods.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import { TARGET_PERIODS } from "../../src/edits/periods.ts";
import { InputError } from "../../src/errors.ts";
import { capitalised } from "../../src/phrases.ts";
import { isMeter } from "../columns/meter.ts";
import { FoldedForm, PasteBox } from "../controls/FoldedForm.tsx";
import { Choice } from "../controls/fields.tsx";
import { pastedNumbers, typedCount, typedNumber } from "../controls/typing.ts";
import { checked, placeOnSelection, putAndSelect } from "./edits.ts";
import { redrawing } from "./redraw.ts";

interface Props {
  readonly series: Series;
  readonly span: Span | null;
}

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
  const [period, setPeriod] = useState<Period>("month");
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
