import { type ReactElement, useId, useLayoutEffect, useRef, useState } from "react";
import type { Position } from "../../src/data/positions.ts";
import { LARGEST, PERCENT_CHANGE } from "../../src/edits/placing.ts";
import { InputError } from "../../src/errors.ts";
import { parseTypedNumber } from "../../src/io/numbers/number.ts";
import { workspace } from "../workspace.ts";

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  /** What else may be typed. It shows during the typing. */
  readonly hint?: string;
  readonly wide?: boolean;
  /** Without a visible label, as in a table. */
  readonly bare?: boolean;
  /** The field that Enter on the chart leads to. */
  readonly main?: boolean;
  /** Throws InputError to refuse the text, which then stays in the field with the reason. */
  readonly onCommit: (text: string) => void;
}

/** A text box that takes effect on Enter or when it is left. Escape takes the typing back. */
export function Field({
  label,
  value,
  placeholder,
  hint,
  wide,
  bare,
  main,
  onCommit,
}: FieldProps): ReactElement {
  const id = useId();
  const [draft, setDraft] = useState<string | null>(null);
  const [refusal, setRefusal] = useState("");
  const input = useRef<HTMLInputElement>(null);
  // A result that arrives late would drop the selection, and typing would then add to the figure.
  useLayoutEffect(() => {
    if (value && draft === null && document.activeElement === input.current) input.current?.select();
  }, [value, draft]);
  // In a table Enter also leaves the cell, before the next render, and "+100" must not count twice.
  const isTyped = useRef(false);
  const reset = (): void => {
    isTyped.current = false;
    setDraft(null);
    setRefusal("");
  };
  const finish = (): void => {
    if (draft === null || !isTyped.current) return;
    try {
      onCommit(draft.trim());
      reset();
    } catch (error) {
      setRefusal(refusalOf(error));
    }
  };
  return (
    <div className={wide ? "field wide" : "field"}>
      {!bare && <label htmlFor={id}>{label}</label>}
      <input
        ref={input}
        id={id}
        aria-label={bare ? label : undefined}
        data-main={main}
        value={draft ?? value}
        placeholder={placeholder}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={refusal !== ""}
        aria-describedby={refusal ? `${id}-refusal` : hint && `${id}-hint`}
        onChange={(event) => {
          isTyped.current = true;
          setDraft(event.target.value);
        }}
        onFocus={(event) => event.target.select()}
        onBlur={finish}
        onKeyDown={(event) => {
          if (event.key === "Enter") finish();
          if (event.key === "Escape" && draft !== null) {
            event.preventDefault();
            reset();
          }
        }}
        data-dirty={draft !== null}
      />
      {hint && !refusal && (
        <small id={`${id}-hint`} className="field-hint">
          {hint}
        </small>
      )}
      <Refusal id={`${id}-refusal`} text={refusal} />
    </div>
  );
}

/** What an InputError says. Any other error is thrown on. */
export function refusalOf(error: unknown): string {
  if (error instanceof InputError) return error.message;
  throw error;
}

export function Refusal({ text, id }: { text: string; id?: string }): ReactElement | null {
  if (!text) return null;
  return (
    <p id={id} className="refusal wide" role="alert">
      {text}
    </p>
  );
}

/** Half the inspector's width holds a date with hours and minutes. */
const HALF_WIDTH_CHARACTERS = 16;

/** A field for a time, which takes a whole line where its seconds would be cut off. */
export function TimeField(props: FieldProps): ReactElement {
  return <Field {...props} wide={props.value.length > HALF_WIDTH_CHARACTERS} />;
}

/** A share from 0 to 1, previewed while it slides and one step of history when it is let go. */
export function ShareSlider(props: {
  label: string;
  value: number;
  onSlide: (share: number) => void;
}): ReactElement {
  const id = useId();
  return (
    <div className="field wide">
      <label htmlFor={id}>{props.label}</label>
      <div className="slider">
        <input
          id={id}
          type="range"
          min={0}
          max={1}
          step={0.05}
          value={props.value}
          onChange={(event) => props.onSlide(event.target.valueAsNumber)}
          onPointerUp={workspace.commit}
          onKeyUp={workspace.commit}
          onBlur={workspace.commit}
        />
        <span>{Math.round(100 * props.value)}%</span>
      </div>
    </div>
  );
}

export function Choice<Value extends string>(props: {
  label: string;
  value: Value;
  options: Partial<Record<Value, string>>;
  onChoose: (value: Value) => void;
}): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{props.label}</label>
      <select id={id} value={props.value} onChange={(event) => props.onChoose(event.target.value as Value)}>
        {Object.entries<string | undefined>(props.options).map(([value, name]) => (
          <option key={value} value={value}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Check(props: {
  label: string;
  checked: boolean;
  disabled?: boolean;
  title?: string;
  onChange: (checked: boolean) => void;
}): ReactElement {
  const { label, title, onChange, ...state } = props;
  return (
    <label className="check" title={title}>
      <input type="checkbox" {...state} onChange={({ target }) => onChange(target.checked)} />
      <span>{label}</span>
    </label>
  );
}

export function typedNumber(text: string): number {
  const value = text.endsWith("%") ? NaN : parseTypedNumber(text);
  if (Math.abs(value) <= LARGEST) return value;
  throw new InputError("Type a number, such as 1250.5.");
}

export function typedCount(text: string, least: number, most = Number.MAX_SAFE_INTEGER): number {
  const count = parseTypedNumber(text);
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  throw new InputError(
    `Type a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : " up"}.`,
  );
}

function typedPercentage(text: string): string {
  const change = text.replace(/\s/g, "").replace("−", "-").replace(",", ".");
  if (PERCENT_CHANGE.test(change)) return change;
  throw new InputError("Give the change a sign, as in +8% or -8%.");
}

/**
 * A value, or a change such as "+8%" or "+1000". A bare "-5" is a value among `negatives`, and elsewhere a change;
 * "=-5" is always the first, and "-=5" the second.
 */
export function typedAmountOrChange(text: string, negatives: boolean): number | string {
  if (text.endsWith("%")) return typedPercentage(text);
  const [, sign, equals, rest] = /^([+−-]?)\s*(=?)\s*(.*)$/s.exec(text) ?? [];
  const amount = typedNumber(rest);
  if (!sign) return amount;
  if (sign !== "+" && negatives && !equals) return 0 - amount;
  const digits = Math.abs(amount).toLocaleString("en-US", { useGrouping: false, maximumFractionDigits: 20 });
  return `${(sign === "+") === amount >= 0 ? "+" : "-"}${digits}`;
}

export function amountHint(negatives: boolean): string {
  return negatives
    ? "-5 is a value. Changes: +1000, -=1000, -8%"
    : "Changes: +1000, -1000, -8%. Below zero: =-5";
}

/** A factor, typed as 1.08 or as +8%. */
export function typedFactor(text: string): number {
  if (text.endsWith("%")) return (100 + Number.parseFloat(typedPercentage(text))) / 100;
  return typedNumber(text.replace(/^[x×*]/, ""));
}

/** A time as the chart shows it, or a row number. With times in the file, four digits are a year. */
export function typedPosition(text: string, hasTimes: boolean): Position {
  const row = /^(?:row\s*)?(\d+)$/i.exec(text);
  return row && !(hasTimes && /^\d{4}$/.test(text)) ? Number(row[1]) : text.replace(" ", "T");
}
