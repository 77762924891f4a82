import type { Series } from "../../src/data/series.ts";
import { spanName } from "../../src/data/span-name.ts";
import { numberingOf } from "../../src/edits/list.ts";
import type { Edit, EditList } from "../../src/edits/registry.ts";
import { kindOf } from "../../src/edits/registry.ts";
import { remarkOn } from "../../src/edits/remarks.ts";
import type { EditReport } from "../../src/edits/report.ts";
import { captioned } from "../../src/edits/report.ts";
import { groupName, isOfSeveral } from "../../src/edits/several.ts";
import { columnOf, phraseOf, severalOf, subjectOf, versionOf } from "../../src/edits/terms.ts";
import { groupBy } from "../../src/math/vector.ts";
import { capitalised, counted, formatList, grouped } from "../../src/phrases.ts";
import { isOfSum } from "../../src/workspace/groups/bearing.ts";
import { groupBehind } from "../../src/workspace/groups/curve.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { seriesOfEdit } from "../../src/workspace/scenario.ts";
import { isOutdated, OUTDATED } from "../forecast/extending.ts";
import { ROUGH_NAME } from "../format.ts";
import { memoize } from "../memoize.ts";
import { isNote, noteReport, rowsOfEdit } from "../notes/notes.ts";
import { isRough } from "./edits.ts";
import { redrawOf } from "./redraw.ts";

export type Status = "met" | "unmet" | "overridden" | "refused" | "off" | "unknown";

/** What the list says of one edit, or of a `together`. */
export interface Line {
  readonly title: string;
  readonly status: Status;
  /** Its column, if the file has several. */
  readonly column?: string;
  readonly figures?: string;
  /** Why it is not applied, overridden, unmet or without effect. */
  readonly remark?: string;
  readonly warning?: string;
  readonly words?: string;
}

const PROBLEMS = { refused: "not applied", unmet: "not met", overridden: "overridden", off: "off" } as const;

const placesIn = memoize(({ edits }: EditList) => new Map(edits.map((edit, index) => [edit, index])));
const numbering = memoize(({ edits }: EditList) => numberingOf(edits));
const refusalsIn = memoize(({ refusals }: RevisionResult) => new Map(refusals.map((one) => [one.edit, one])));

function redrawnIn(edit: Edit): string {
  const redraw = redrawOf(edit);
  return redraw === 0 ? "" : `, ${redraw < 1 ? `${Math.round(100 * redraw)}% ` : ""}redrawn`;
}

/** The figures of hundreds of series would say nothing, so they are counted. */
function figuresOfEach(edit: Edit, { target, met, changed }: EditReport, series: Series): string | undefined {
  if (!isOfSeveral(severalOf(edit)) || isOfSum(edit) || !Array.isArray(target)) return undefined;
  const count = groupBehind(series)?.members.length;
  const where = `${met ? (kindOf(edit).sums ? "Met in each" : "Applied to each") : "Asked of each"}${count ? ` of ${grouped(count)}` : ""} series`;
  return changed ? `${where} · ${counted(changed, "cell")} changed` : where;
}

/** Puts a list's edits into words, with how they fared in a result that may be a little behind it. */
export class Story {
  constructor(
    readonly edits: readonly Edit[],
    private readonly result: RevisionResult,
  ) {}

  lineFor(indexes: readonly number[]): Line {
    return indexes.length === 1 ? this.single(indexes[0]) : this.together(indexes);
  }

  private single(index: number): Line {
    const { result } = this;
    const edit = this.edits[index];
    const [kind, series, status, at] = [
      kindOf(edit),
      this.seriesOf(edit),
      this.statusOf(index),
      this.placeOf(index),
    ];
    const rough = isRough(edit, this.edits, series);
    const line = {
      title: rough ? ROUGH_NAME : phraseOf([edit], this.where(index, index)) + redrawnIn(edit),
      status,
      column: subjectOf(edit) ?? (result.originals.length > 1 ? columnOf(edit) : undefined),
      words: [kind.words?.(edit), edit.reason].filter(Boolean).join(" · "),
    };
    if (status === "off") return { ...line, figures: "Off" };
    if (status === "refused") return { ...line, remark: `Not applied: ${this.causeOf(at)}` };
    if (status === "unknown") return line;
    const report = result.report.edits[at];
    const remark = remarkOn(result.list.edits, at, report, numbering(result.list));
    return {
      ...line,
      remark,
      figures:
        status === "overridden"
          ? undefined
          : (figuresOfEach(edit, report, series) ??
            (kind.figures ?? captioned())(report, series.decimals, edit)),
      warning:
        report.warning && remark?.includes(report.warning)
          ? undefined
          : isOutdated(result, at)
            ? `${OUTDATED} Renew it under Forecast.`
            : report.warning,
    };
  }

  private together(indexes: readonly number[]): Line {
    const edits = indexes.map((index) => this.edits[index]);
    const byStatus = groupBy(indexes, (index) => this.statusOf(index));
    const problems = (Object.keys(PROBLEMS) as (keyof typeof PROBLEMS)[]).filter((one) => byStatus.has(one));
    const isOff = byStatus.get("off")?.length === indexes.length;
    const counts = problems.map((one) => `${grouped(byStatus.get(one)?.length ?? 0)} ${PROBLEMS[one]}`);
    const where = this.where(indexes[0], indexes[indexes.length - 1]);
    const title = phraseOf(edits, where);
    const isOld = versionOf(edits[0]) === 1;
    return {
      title,
      status: isOff
        ? "off"
        : (problems.find((one) => one === "refused" || one === "unmet") ??
          (byStatus.has("met") ? "met" : (problems[0] ?? "unknown"))),
      column:
        !isOld && this.result.originals.length > 1
          ? (groupName(severalOf(edits[0])) ?? columnOf(edits[0]))
          : undefined,
      figures: isOff
        ? "Off"
        : isOld
          ? "From an earlier version"
          : where && !title.includes(where)
            ? capitalised(where)
            : undefined,
      remark: isOff || counts.length === 0 ? undefined : `Of these, ${formatList(counts)}.`,
      words: edits[0].together?.reason,
    };
  }

  private statusOf(index: number): Status {
    const [edit, at] = [this.edits[index], this.placeOf(index)];
    if (edit.enabled === false) return "off";
    if (at < 0 || this.result.list.edits[at].enabled === false) return "unknown";
    if (refusalsIn(this.result).has(at)) return "refused";
    const report = isNote(edit) ? noteReport(this.result, edit, at) : this.result.report.edits[at];
    // A rough forecast is there to be departed from, so it is neither met nor unmet.
    if (!report || (edit.type === "trend" && isRough(edit, this.edits, this.seriesOf(edit))))
      return "unknown";
    if (report.overriddenBy !== undefined) return "overridden";
    return report.met ? "met" : "unmet";
  }

  /** An edit's index in the result's list, or -1. One that is being dragged is a frame ahead of its result. */
  private placeOf(index: number): number {
    const { list } = this.result;
    const isAhead =
      list.edits.length === this.edits.length && list.edits[index].type === this.edits[index].type;
    return placesIn(list).get(this.edits[index]) ?? (isAhead ? index : -1);
  }

  private causeOf(at: number): string {
    const { message = "", clashing = [] } = refusalsIn(this.result).get(at) ?? {};
    const others = clashing.filter((index) => index !== at).map(numbering(this.result.list));
    if (others.length > 0)
      return `it clashes with ${others.length > 1 ? "edits" : "edit"} ${formatList(others)}.`;
    return message.replace(/^Edit [\d.]+ \(\w+\): /, "");
  }

  /** The rows from one edit's to another's, in words. */
  private where(from: number, to: number): string | null {
    const series = this.seriesOf(this.edits[from]);
    const [start, end] = [from, to].map((index) =>
      rowsOfEdit(this.edits[index], this.placeOf(index), series, this.result),
    );
    const dates = ["at", "from", "to"].flatMap((name) => Reflect.get(this.edits[from], name) ?? []);
    const findsItsRows = ["note", "totals"].includes(this.edits[from].type);
    if (dates.length === 0 && !findsItsRows) return "the whole series";
    if (start && end) return spanName(series, { first: start.first, last: Math.max(start.last, end.last) });
    // An edit beyond the series' end has only its own dates to go by.
    return [...new Set(dates)].join(" to ") || null;
  }

  private seriesOf(edit: Edit): Series {
    return seriesOfEdit(this.result, edit) as Series;
  }
}
