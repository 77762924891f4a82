import type { Series } from "../../src/data/series.ts";
import { sum } from "../../src/math/vector.ts";
import { grouped } from "../../src/phrases.ts";
import { groupBehind, type ShownGroup } from "../../src/workspace/groups/curve.ts";
import { labelsOf } from "../../src/workspace/groups/labels.ts";
import type { RevisionResult } from "../../src/workspace/scenario.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import type { Frame } from "../chart/frame.ts";
import { scenarioColour } from "../chart/paint/palette.ts";
import type { Pen } from "../chart/paint/pen.ts";
import { shortened } from "../format.ts";
import { memoize } from "../memoize.ts";
import { workspace } from "../workspace.ts";

/** Thinner layers could not be told apart, so small members share one. */
const LEAST_SHARE = 1 / 24;
const STEP_PIXELS = 3;
const NAMED_FROM_PIXELS = 13;

interface Layer {
  readonly name: string;
  /** Indexes among the group's members. */
  readonly members: readonly number[];
}

/** The largest first. The file's own values decide, so that no layer changes its place under a drag. */
const layersOf = memoize(({ members }: ShownGroup): Layer[] => {
  const sizes = members.map(({ values }) => sum(values.map(Math.abs)));
  const [least, labels] = [LEAST_SHARE * sum(sizes), labelsOf(members)];
  const nameOf = (one: Series): string => labels.map((label) => one.labels?.[label]).join(" / ") || one.name;
  const layers: number[][] = [];
  let size = Infinity;
  for (const index of [...members.keys()].sort((a, b) => sizes[b] - sizes[a])) {
    if (size >= least) [size, layers[layers.length]] = [0, []];
    layers[layers.length - 1].push(index);
    size += sizes[index];
  }
  return layers.map((own) => ({
    name: own.length > 1 ? `${grouped(own.length)} series` : shortened(nameOf(members[own[0]]), 48),
    members: own,
  }));
});

/** For each layer, what it and those below it come to. A drag paints several frames of each result. */
const topsOf = memoize((edited: RevisionResult["edited"], group: ShownGroup): Float64Array[] => {
  const tops = new Float64Array(group.series.values.length);
  return layersOf(group).map(({ members }) => {
    for (const index of members) {
      const [values, places] = [valuesOf({ edited }, group.members[index]), group.places[index]];
      for (let row = 0; row < values.length; row++) tops[places[row]] += values[row] || 0;
    }
    return tops.slice();
  });
});

/** Stacks a group's members beneath its curve. */
export function paintMembers(pen: Pen, frame: Frame): void {
  const group = groupBehind(frame.series);
  if (!group || group.odd) return;
  const { first, last } = frame.rows;
  const stride = Math.max(1, Math.floor(STEP_PIXELS / frame.pixelsPerRow));
  const all = Array.from({ length: Math.ceil((last - first) / stride) + 1 }, (_, i) =>
    Math.min(last, first + i * stride),
  );
  const rows = all.filter((_, i) => {
    const [left, right] = [all[i - 1] ?? first, all[i + 1] ?? last].map((row) => frame.xOf(row));
    return pen.reaches((left + right) / 2, (right - left) / 2 + 1);
  });
  const named = all.find((row) => frame.xOf(row) >= frame.box.left) ?? first;
  const tops = topsOf(workspace.getState().result.edited, group);
  const heightAt = (layer: number, row: number): number => frame.y(layer < 0 ? 0 : tops[layer][row]);
  for (const layer of tops.keys()) {
    const path = new Path2D();
    for (const row of rows) path.lineTo(frame.xOf(row), heightAt(layer, row));
    for (const row of rows.toReversed()) path.lineTo(frame.xOf(row), heightAt(layer - 1, row));
    pen.fill(path, scenarioColour(layer), 0.22);
  }
  for (const [layer, { name }] of layersOf(group).entries()) {
    const [top, bottom] = [heightAt(layer, named), heightAt(layer - 1, named)];
    if (bottom - top >= NAMED_FROM_PIXELS)
      pen.text(name, { x: frame.xOf(named) + 4, y: (top + bottom) / 2 }, pen.palette.text, "left");
  }
}
