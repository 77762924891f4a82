import type { ReactElement } from "react";
import { LONGEST_REASON } from "../../src/edits/placing.ts";
import { Field } from "../controls/fields.tsx";

interface Annotated {
  readonly reason?: string;
  readonly flag?: string;
}

/** Why an edit was made, and what the cells that it changes are called in an export. */
export function Annotations(props: {
  of: Annotated;
  flags: boolean;
  /** Follows each label. */
  suffix?: string;
  onChange: (changes: Annotated) => void;
}): ReactElement {
  const field = (name: keyof Annotated, label: string, placeholder: string): ReactElement => (
    <Field
      wide
      label={label + (props.suffix ?? "")}
      value={props.of[name] ?? ""}
      placeholder={placeholder}
      onCommit={(text) =>
        props.onChange({
          [name]: text.slice(0, LONGEST_REASON) || undefined,
        })
      }
    />
  );
  return (
    <>
      {field("reason", "Reason", "for the change log")}
      {props.flags && field("flag", "Flag", "for its cells in the flags column")}
    </>
  );
}
