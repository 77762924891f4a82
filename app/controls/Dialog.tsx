import { X } from "lucide-react";
import { type ReactElement, type ReactNode, useEffect, useId, useRef } from "react";
import { IconButton } from "./IconButton.tsx";

export function Dialog(props: {
  title: string;
  wide?: boolean;
  onClose: () => void;
  children: ReactNode;
}): ReactElement {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => element.current?.showModal(), []);
  return (
    <dialog
      ref={element}
      className={props.wide ? "broad" : undefined}
      aria-labelledby={id}
      closedby="any"
      onClose={props.onClose}
    >
      <h2>
        <span id={id}>{props.title}</span>
        <IconButton icon={X} label="Close" onClick={() => element.current?.close()} />
      </h2>
      {props.children}
    </dialog>
  );
}
