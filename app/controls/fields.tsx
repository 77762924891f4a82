import {
  type ComponentProps,
  type ReactElement,
  useEffect,
  useId,
  useLayoutEffect,
  useRef,
  useState,
} from "react";
import { InputError } from "../../src/errors.ts";
import { workspace } from "../workspace.ts";

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  /** What else may be typed. It shows during the typing. */
  readonly hint?: string;
  readonly wide?: boolean;
  /** What the browser offers as it is typed. */
  readonly suggestions?: readonly string[];
  /** Without a visible label, as in a table. */
  readonly bare?: boolean;
  /** The field that Enter on the chart leads to. */
  readonly main?: boolean;
  /** Throws InputError to refuse the text, which then stays in the field with the reason. */
  readonly onCommit: (text: string) => void;
  /** Returns whether it has dealt with pasted text, which then takes the place of any typing. */
  readonly onPaste?: (text: string) => boolean;
}

/** A text box that takes effect on Enter or when it is left. Escape takes the typing back. */
export function Field({
  label,
  value,
  placeholder,
  hint,
  wide,
  suggestions,
  bare,
  main,
  onCommit,
  onPaste,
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
  const finish = (refuse: (reason: string) => void = setRefusal): void => {
    if (draft === null || !isTyped.current) return;
    try {
      onCommit(draft.trim());
      reset();
    } catch (error) {
      refuse(refusalOf(error));
    }
  };
  // A table drops the cells that scroll out of sight, and no blur is sent.
  const onGone = useRef(finish);
  onGone.current = finish;
  useEffect(
    () => () => {
      if (bare) onGone.current((reason) => workspace.notifyError(`${label} was not changed. ${reason}`));
    },
    [bare, label],
  );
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
        list={suggestions && `${id}-list`}
        autoComplete="off"
        spellCheck={false}
        aria-invalid={refusal !== ""}
        aria-describedby={refusal ? `${id}-refusal` : hint && `${id}-hint`}
        onChange={(event) => {
          isTyped.current = true;
          setDraft(event.target.value);
        }}
        onFocus={(event) => event.target.select()}
        onBlur={() => finish()}
        onPaste={(event) => {
          if (!onPaste?.(event.clipboardData.getData("text/plain"))) return;
          event.preventDefault();
          reset();
        }}
        onKeyDown={(event) => {
          if (event.key === "Enter") finish();
          if (event.key === "Escape" && draft !== null) {
            event.preventDefault();
            reset();
          }
        }}
        data-dirty={draft !== null}
      />
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((text) => (
            <option key={text} value={text} />
          ))}
        </datalist>
      )}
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
export function ShareInput({
  onSlide,
  ...attributes
}: ComponentProps<"input"> & { onSlide: (share: number) => void }): ReactElement {
  return (
    <input
      {...attributes}
      type="range"
      min={0}
      max={1}
      step={0.05}
      onChange={(event) => onSlide(event.target.valueAsNumber)}
      onPointerUp={workspace.commit}
      onTouchEnd={workspace.commit}
      onKeyUp={workspace.commit}
      onBlur={workspace.commit}
    />
  );
}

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
        <ShareInput id={id} value={props.value} onSlide={props.onSlide} />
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
