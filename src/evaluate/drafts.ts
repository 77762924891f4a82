import type { Series } from "../data/series.ts";
import type { Draft } from "../edits/draft.ts";

/** A step's drafts, each made when it is first needed. */
export class Drafts {
  /** Those of the file's series, and those of groups' sums. */
  readonly series: Draft[] = [];
  readonly curves: Draft[] = [];
  private readonly made = new Map<Series, Draft>();

  constructor(
    private readonly make: (series: Series) => Draft,
    private readonly isCurve: (series: Series) => boolean,
  ) {}

  readonly of = (series: Series): Draft => {
    let draft = this.made.get(series);
    if (draft) return draft;
    draft = this.make(series);
    this.made.set(series, draft);
    (this.isCurve(series) ? this.curves : this.series).push(draft);
    return draft;
  };
}
