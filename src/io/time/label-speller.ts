import { type Numbering, PeriodCount } from "../../data/numbering.ts";
import { parseLabel } from "./period-label.ts";

/** The cells of a numbered period as one label. A year and a number may each have a column. */
export function joinLabel(cells: readonly string[]): string {
  return cells.join(" ");
}

/** Spells numbered periods after `examples`, the nearest first, each with one cell for each time column. */
export function learnLabelStyle(
  examples: readonly (readonly string[])[],
  numbering: Numbering,
  origin: number,
): (wall: number) => string[] {
  const labels = examples.flatMap((cells) => parseLabel(joinLabel(cells)) ?? []);
  const [model, [cells]] = [labels[0], examples];
  const small = labels.find(({ number }) => number < 10);
  const width = small?.width ?? (cells.length > 1 && !model.unit ? 1 : model.width);
  const periods = new PeriodCount(numbering, origin);
  return (wall) => {
    const { year, number } = periods.at(periods.indexOf(wall));
    const first = model.spansTwo && numbering.yearStart > 1 ? year - 1 : year;
    const text = model.respell({ year: first, number }, width);
    // A year keeps its length.
    return cells.length > 1 ? [text.slice(0, cells[0].length), text.slice(cells[0].length + 1)] : [text];
  };
}
