/** After a reload, the page that was here before may take a moment to let go. */
const PATIENCE_MS = 400;

const held = new Map<string, () => void>();

export function claim(id: string): Promise<boolean> {
  // Without HTTPS there are no locks, and only revisions keep tabs apart.
  if (held.has(id) || !navigator.locks) return Promise.resolve(true);
  return new Promise((answer) => {
    const hold = (): Promise<void> =>
      new Promise((release) => {
        held.set(id, release);
        answer(true);
      });
    navigator.locks
      .request(`reweave ${id}`, { signal: AbortSignal.timeout(PATIENCE_MS) }, hold)
      .catch(() => answer(false));
  });
}

export function keepOnly(id: string): void {
  for (const [other, release] of held) {
    if (other === id) continue;
    release();
    held.delete(other);
  }
}
