/** Counts how often each key is seen. */
export class Tally<Key> extends Map<Key, number> {
  add(key: Key, times = 1): void {
    this.set(key, this.count(key) + times);
  }

  count(key: Key): number {
    return this.get(key) ?? 0;
  }

  /** The most frequent key; the earliest seen wins a tie. */
  commonest(): Key | undefined {
    let best: Key | undefined;
    let most = 0;
    for (const [key, count] of this) {
      if (count > most) [best, most] = [key, count];
    }
    return best;
  }
}

export function tallyOf<Key>(keys: Iterable<Key>): Tally<Key> {
  const tally = new Tally<Key>();
  for (const key of keys) tally.add(key);
  return tally;
}
