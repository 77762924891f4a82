import { workspace } from "../workspace.ts";

/** Has the browser keep the editor for use without a network, once the model no longer needs the connection. */
export function prepareForOffline(): void {
  if (!import.meta.env.PROD) return;
  const unsubscribe = workspace.subscribe(({ model }) => {
    if (model.state !== "ready") return;
    unsubscribe();
    // Where it is refused, as in a private window, the editor simply needs its server next time.
    navigator.serviceWorker
      ?.register("sw.js")
      .then(takeOver)
      .catch(() => undefined);
  });
}

/** This page came from the server, so it is the newest release, and its service worker need not wait for other tabs. */
function takeOver(registration: ServiceWorkerRegistration): void {
  let isOwn = navigator.serviceWorker.controller === null;
  const promote = (): void => {
    if (!registration.waiting || !navigator.serviceWorker.controller) return;
    isOwn = true;
    registration.waiting.postMessage({ type: "SKIP_WAITING" });
  };
  promote();
  // Only an update that this visit found. One found later is another tab's, and newer than this page.
  void registration.update().then(
    () => registration.installing?.addEventListener("statechange", promote),
    () => undefined,
  );
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    const actions = [{ label: "Reload", run: () => location.reload() }];
    if (!isOwn)
      workspace.notify({
        tone: "info",
        message: "Reweave was updated in another tab. Reload to go on with the new release.",
        actions,
      });
    isOwn = false;
  });
}
