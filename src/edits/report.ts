import { formatValue } from "../data/format.ts";
import type { Span } from "../data/spans.ts";
import { sum } from "../math/vector.ts";
import { counted } from "../phrases.ts";
import type { Edit, EditType } from "./registry.ts";

type Figure = number | null;

/** The extension of one column, or of a group's sum. The band has a value for each new row, and should hold four outcomes in five. */
export interface ForecastReport {
  readonly column: string;
  /** The backtest's result. */
  readonly summary: string;
  readonly low: readonly number[];
  readonly high: readonly number[];
  /** From version 2. */
  readonly median?: readonly number[];
  /** For a group: its members, the labels that they share, and the mean correlation of their errors. */
  readonly columns?: readonly string[];
  readonly where?: Readonly<Record<string, string>>;
  readonly correlation?: number;
}

/** How one edit fared, measured on the values as they are exported. docs/edit-list.md says what each type measures. */
export interface EditReport {
  readonly type: EditType;
  /** A list for edits that hold several targets; null for an edit that is switched off. */
  readonly target: Figure | Figure[];
  readonly achieved: Figure | Figure[];
  readonly met: boolean;
  /** The rows either side that were allowed to move. */
  readonly reach?: number;
  /** For an extension, each column's band and backtest. */
  readonly forecasts?: readonly ForecastReport[];
  /** For a note, what it came to in a few words, and as ordinary edits. */
  readonly summary?: string;
  readonly proposal?: readonly Edit[];
  /** For a note that is evidence, the gaps whose fills it informed, in rows. */
  readonly informed?: readonly Span[];
  /** For a fill, the values at which the sensor seems to drop out, and towards which the fill leans. */
  readonly leaning?: "high" | "low";
  /** The rules of the file that a link keeps. */
  readonly rules?: readonly string[];
  /** Something that the user should know about how the edit was carried out. */
  readonly warning?: string;
  /** From version 2: the cells that it changed, and by how much in all. */
  readonly changed?: number;
  readonly net?: number;
  /** The index of the later edit that released it, or one of its parts. */
  readonly overriddenBy?: number;
  /** What stopped it short: the index of a limit, or a floor of zero. */
  readonly heldBy?: number;
  readonly floored?: boolean;
  /** For a `together`. */
  readonly edits?: readonly EditReport[];
}

export interface Report {
  /** How many cells differ from the file. */
  readonly changed: number;
  readonly edits: readonly EditReport[];
}

export type Outcome = Omit<EditReport, "type">;

/** What the user should be told about how the edits were carried out. */
export function warningsIn({ edits }: Report): string[] {
  return [...new Set(edits.flatMap(({ warning }) => warning ?? []))];
}

/** What became of the notes that gave no amount, for those who do not see the summaries. */
export function guessesIn({ edits }: Report): string[] {
  return edits.flatMap(({ type, summary = "", warning }, index) =>
    type === "note" && (summary.includes(", a guess") || (summary === "No change" && !warning))
      ? [
          `Edit ${index + 1} (note) states no amount, and was taken as: ${summary}. To be exact, give one, such as "20% more".`,
        ]
      : [],
  );
}

export const UNMEASURED = { target: null, achieved: null };

export function orNull(figure: number): Figure {
  return Number.isFinite(figure) ? figure : null;
}

export function compared(target: number, achieved: number, tolerance: number): Outcome {
  const met = Math.abs(achieved - target) < tolerance + 1e-13 * Math.abs(target);
  return { target: orNull(target), achieved: orNull(achieved), met };
}

/** The entry of a bulk edit, which lists its parts' figures. */
export function listOutcomes(outcomes: readonly Outcome[]): Outcome {
  const [warning, ...more] = outcomes.flatMap((one) => one.warning ?? []);
  return {
    target: outcomes.flatMap(({ target }) => target),
    achieved: outcomes.flatMap(({ achieved }) => achieved),
    met: outcomes.every(({ met }) => met),
    ...(warning && {
      warning:
        more.length > 0 ? `${warning} ${more.length} more of its totals have such a warning.` : warning,
    }),
  };
}

/** Writes an entry's two figures under these captions. Two in a list are a range, unless it is of a `bulk` edit. */
export function captioned(aim = "Target", result = "achieved", bulk = false) {
  return ({ target, achieved }: Outcome, decimals: number): string => {
    const format = (figure: Outcome["target"]): string => {
      if (!Array.isArray(figure)) return figure === null ? "none" : formatValue(figure, decimals + 2);
      const more = figure.length > 2 ? `; ${figure.length - 2} more` : "";
      return (
        figure
          .slice(0, 2)
          .map(format)
          .join(bulk ? "; " : " to ") + more
      );
    };
    return `${aim} ${format(target)} · ${result} ${format(achieved)}`;
  };
}

/** The entry of an edit that counts cells in each of several series. */
export function summed(outcomes: readonly Outcome[]): Outcome {
  if (outcomes.length === 1) return outcomes[0];
  const [target, achieved] = (["target", "achieved"] as const).map((figure) =>
    sum(outcomes.map((one) => Number(one[figure]))),
  );
  const [warning, ...more] = outcomes.flatMap((one) => one.warning ?? []);
  const others = more.length > 0 ? ` The same goes for ${counted(more.length, "more column")}.` : "";
  return { ...compared(target, achieved, 0.5), ...(warning && { warning: warning + others }) };
}
