import { type FormEvent, type ReactElement, type ReactNode, useId, useState } from "react";
import { Refusal, refusalOf } from "./fields.tsx";

/** A form behind its title. `onSubmit` throws InputError to refuse what was typed. */
export function FoldedForm(props: {
  title: string;
  children: ReactNode;
  onSubmit: (typed: (name: string) => string) => unknown;
}): ReactElement {
  const [refusal, setRefusal] = useState("");
  const submit = async (event: FormEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    setRefusal("");
    try {
      await props.onSubmit((name) => String(data.get(name)));
    } catch (error) {
      setRefusal(refusalOf(error));
    }
  };
  return (
    <details>
      <summary>{props.title}</summary>
      <form className="fields" onSubmit={submit}>
        {props.children}
        <Refusal text={refusal} />
      </form>
    </details>
  );
}

export function PasteBox(props: {
  label: string;
  name: string;
  onType?: (text: string) => void;
}): ReactElement {
  const { label, name, onType } = props;
  const id = useId();
  return (
    <div className="field wide">
      <label htmlFor={id}>{label}</label>
      <textarea id={id} name={name} rows={4} onChange={({ target }) => onType?.(target.value)} />
    </div>
  );
}
