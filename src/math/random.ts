/** Seeded randomness. Everything random in Reweave comes from here, so a seed fixes the result. */
export class Random {
  private state = 0;

  /** Each list of whole numbers names its own stream. */
  constructor(...keys: number[]) {
    for (const key of keys) {
      this.state = scramble(this.state + scramble(key) + scramble(Math.floor(key / 2 ** 32) + 1));
    }
  }

  /** Uniform between 0 and 1, never either. */
  uniform(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return (scramble(this.state) + 0.5) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number from `low` up to, but not including, `high`. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high));
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length)];
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  normals(count: number): Float64Array {
    return new Float64Array(count).map(() => this.normal());
  }
}

/** The 32-bit finaliser of MurmurHash3. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** Gives each row a normal number of its own, by its keys, so that a row keeps its noise when others come and go. */
export class RowRandom extends Random {
  constructor(private readonly rows: readonly (readonly number[])[]) {
    super(...rows[0]);
  }

  /** Any beyond the rows' own come from the first row's stream. */
  override normals(count: number): Float64Array {
    return new Float64Array(count).map((_, i) =>
      (this.rows[i] ? new Random(1, ...this.rows[i]) : this).normal(),
    );
  }
}
