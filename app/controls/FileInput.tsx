import type { ReactElement } from "react";

export function FileInput({
  onChoose,
  ...attributes
}: {
  id: string;
  accept?: string;
  hidden?: boolean;
  onChoose: (file: File) => Promise<void>;
}): ReactElement {
  return (
    <input
      type="file"
      {...attributes}
      onChange={({ target }) => {
        const [file] = target.files ?? [];
        // Clearing it lets the same file be chosen again.
        target.value = "";
        if (file) void onChoose(file);
      }}
    />
  );
}
