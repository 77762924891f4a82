import { lazy, type ReactElement } from "react";
import { whenInWords } from "../../src/data/calendars/when.ts";
import { LazyFold } from "../controls/LazyFold.tsx";
import type { WhenProps } from "./WhenFields.tsx";

const WhenFields = lazy(() => import("./WhenFields.tsx"));

/** Says at which recurring times something applies, and opens to change them. */
export function WhenFold(props: WhenProps): ReactElement | null {
  if (!props.series.time) return null;
  const words = whenInWords(props.when ?? {});
  return (
    <LazyFold title={words ? `Only ${words}` : "Only at certain times"}>
      <WhenFields {...props} />
    </LazyFold>
  );
}
