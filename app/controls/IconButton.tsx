import type { LucideIcon } from "lucide-react";
import type { ComponentProps, ReactElement } from "react";

type Props = ComponentProps<"button"> & { readonly icon: LucideIcon; readonly label: string };

export function IconButton({ icon: Icon, label, ...rest }: Props): ReactElement {
  return (
    <button type="button" className="icon" aria-label={label} {...rest}>
      <Icon />
    </button>
  );
}
