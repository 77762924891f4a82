import { workspace } from "../workspace.ts";

/** Has the browser keep the editor for use without a network, once the model no longer needs the connection. */
export function prepareForOffline(): void {
  if (!import.meta.env.PROD) return;
  const unsubscribe = workspace.subscribe(({ model }) => {
    if (model.state !== "ready") return;
    unsubscribe();
    // Where it is refused, as in a private window, the editor simply needs its server next time.
    navigator.serviceWorker?.register("sw.js").catch(() => undefined);
  });
}
