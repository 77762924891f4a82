import { type ReactElement, type ReactNode, useId, useState } from "react";
import type { Period } from "../../src/data/periods.ts";
import { PERIODS } from "../../src/data/periods.ts";
import type { Series } from "../../src/data/series.ts";
import type { Span } from "../../src/data/spans.ts";
import type { Edit } from "../../src/edits/schema.ts";
import { InputError } from "../../src/errors.ts";
import { parsePastedNumbers } from "../../src/io/numbers/pasted.ts";
import { formatRow } from "../format.ts";
import { placeOn, putAndSelect } from "../state/edits.ts";
import { checked } from "./checked.ts";
import { Choice, typedCount, typedNumber } from "./fields.tsx";

interface Props {
  readonly series: Series;
  readonly span: Span;
}

const PERIOD_NAMES = Object.fromEntries(
  PERIODS.map((period) => [period, period[0].toUpperCase() + period.slice(1)]),
);

function BulkForm(props: {
  title: string;
  action: string;
  series: Series;
  children: ReactNode;
  makeEdit: (typed: (name: string) => string) => Edit;
}): ReactElement {
  const [refusal, setRefusal] = useState("");
  return (
    <details>
      <summary>{props.title}</summary>
      <form
        className="fields"
        onSubmit={(event) => {
          event.preventDefault();
          const data = new FormData(event.currentTarget);
          try {
            putAndSelect(
              checked(
                props.makeEdit((name) => String(data.get(name))),
                props.series,
              ),
            );
            setRefusal("");
          } catch (error) {
            if (!(error instanceof InputError)) throw error;
            setRefusal(error.message);
          }
        }}
      >
        {props.children}
        <button type="submit">{props.action}</button>
        {refusal && (
          <p className="refusal wide" role="alert">
            {refusal}
          </p>
        )}
      </form>
    </details>
  );
}

export function BulkAnchors({ series, span }: Props): ReactElement {
  return (
    <BulkForm
      title="Anchors at an interval"
      action="Lay anchors"
      series={series}
      makeEdit={(typed) => ({
        type: "anchors",
        ...placeOn(series, span),
        every: typedCount(typed("every"), 1),
        value: typed("value").trim() ? typedNumber(typed("value").trim()) : undefined,
      })}
    >
      <label className="field">
        Rows apart
        <input name="every" defaultValue={7} autoComplete="off" />
      </label>
      <label className="field">
        All at
        <input name="value" placeholder="where they are" autoComplete="off" />
      </label>
    </BulkForm>
  );
}

export function PastedTotals({ series, span }: Props): ReactElement {
  const id = useId();
  const [period, setPeriod] = useState<Period>("month");
  return (
    <BulkForm
      title="Paste period totals"
      action="Set totals"
      series={series}
      makeEdit={(typed) => {
        const { column, from } = placeOn(series, span);
        return { type: "totals", column, from, period, values: parsePastedNumbers(typed("totals")) };
      }}
    >
      <div className="field wide">
        <label htmlFor={id}>One on each line, starting at {formatRow(series, span.first)}</label>
        <textarea id={id} name="totals" rows={4} />
      </div>
      <Choice label="Period" value={period} options={PERIOD_NAMES} onChoose={setPeriod} />
    </BulkForm>
  );
}
