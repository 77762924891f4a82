export const FAULT_KINDS = ["spike", "flat", "jump", "gap"] as const;

/** A suspected fault on rows `first` to `last` of a series. */
export interface Finding {
  readonly kind: (typeof FAULT_KINDS)[number];
  readonly first: number;
  readonly last: number;
  /** The reason, with its figures, for people to read. */
  readonly why: string;
  /** How far a spike or a jump lies above what was expected; negative if below. */
  readonly size?: number;
  /** Only for a gap where the file has no rows: how many it lacks between `first` and `last`, which have values. */
  readonly absent?: number;
}
