import type { SeriesKind, SeriesKinds } from "../data/kinds/kind.ts";
import { withKind } from "../data/kinds/kind.ts";
import type { Series } from "../data/series.ts";
import { columnOf } from "../edits/terms.ts";
import { quoted } from "../phrases.ts";
import type { Context } from "./context.ts";
import type { History } from "./history.ts";

/** The command that corrects what a series was guessed to be, as one step of history. */
export function createKinds({ get, notify }: Context, { change, undo }: History) {
  function setKind(column: string, kind: SeriesKind): void {
    const { list, file, later, result } = get();
    const isGuess = file?.table.series.some((one) => one.name === column && one.kind === kind);
    const others = Object.entries(list.kinds ?? {}).filter(([name]) => name !== column);
    change({ kinds: kindsOf(isGuess ? others : [...others, [column, kind]]) }, later);
    const was = result.originals.find(({ name }) => name === column)?.kind;
    const isEdited = list.edits.some((edit) => (columnOf(edit) ?? column) === column);
    if (!isEdited || (was === "cumulative") === (kind === "cumulative")) return;
    notify({
      tone: "info",
      untilChanged: true,
      message: `Any totals, averages and scales of ${quoted(column)} now speak of its ${kind === "cumulative" ? "consumption" : "readings"}, so its values may have changed.`,
      actions: [{ label: "Undo the change of kind", run: undo }],
    });
  }

  return { setKind };
}

/** A list without corrections has no such field. */
export function kindsOf(entries: readonly (readonly [string, SeriesKind])[]): SeriesKinds | undefined {
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** The series with the kinds that a list gives them, or else those `guessed`. What does not change keeps its identity. */
export function withKinds(
  series: readonly Series[],
  guessed: readonly Series[],
  kinds: SeriesKinds | undefined,
): readonly Series[] {
  const corrected = series.map((one, index) => {
    const { kind } = withKind(guessed[index] ?? one, kinds);
    return kind === one.kind ? one : { ...one, kind };
  });
  return corrected.some((one, index) => one !== series[index]) ? corrected : series;
}
