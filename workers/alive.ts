/** Holds a lock for as long as this worker lives, and tells the page its name. No event says that a worker has ended. */
export function signalLife(): void {
  const lock = `reweave worker ${crypto.getRandomValues(new BigUint64Array(1))}`;
  navigator.locks
    ?.request(lock, () => {
      postMessage({ lock });
      return new Promise(() => undefined);
    })
    .catch(() => undefined);
}
