import { type ReactElement, type ReactNode, Suspense, useState } from "react";

/** Controls behind a title, which are loaded when it is first opened. */
export function LazyFold(props: { title: string; children: ReactNode }): ReactElement {
  const [wasOpened, setOpened] = useState(false);
  return (
    <details className="wide" onToggle={() => setOpened(true)}>
      <summary>{props.title}</summary>
      <Suspense>{wasOpened && props.children}</Suspense>
    </details>
  );
}
