import type { ChangeEvent, ComponentProps, ReactElement } from "react";

interface Props extends ComponentProps<"input"> {
  readonly onChoose: (first: File, all: File[]) => Promise<void>;
}

export function FileInput({ onChoose, ...attributes }: Props): ReactElement {
  const take = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    const files = [...(target.files ?? [])];
    // Clearing it lets the same file be chosen again.
    target.value = "";
    if (files.length > 0) void onChoose(files[0], files);
  };
  return <input type="file" {...attributes} onChange={take} />;
}
