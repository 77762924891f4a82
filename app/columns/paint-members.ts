import type { Series } from "../../src/data/series.ts";
import { sum } from "../../src/math/vector.ts";
import { grouped } from "../../src/phrases.ts";
import { groupBehind, type ShownGroup } from "../../src/workspace/groups/curve.ts";
import { labelsOf } from "../../src/workspace/groups/labels.ts";
import { valuesOf } from "../../src/workspace/scenario.ts";
import type { Frame } from "../chart/frame.ts";
import { scenarioColour } from "../chart/paint/palette.ts";
import type { Pen } from "../chart/paint/pen.ts";
import { shortened } from "../format.ts";
import { memoize } from "../memoize.ts";
import { workspace } from "../workspace.ts";

/** Thinner layers could not be told apart, so small members share one. */
const LEAST_SHARE = 1 / 40;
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

/** Stacks a group's members beneath its curve. */
export function paintMembers(pen: Pen, frame: Frame): void {
  const group = groupBehind(frame.series);
  if (!group || group.odd) return;
  const { result } = workspace.getState();
  const { first, last } = frame.rows;
  const stride = Math.max(1, Math.floor(STEP_PIXELS / frame.pixelsPerRow));
  const rows = Array.from({ length: Math.ceil((last - first) / stride) + 1 }, (_, i) =>
    Math.min(last, first + i * stride),
  );
  const xs = rows.map((row) => frame.xOf(row));
  const tops = new Float64Array(frame.series.values.length);
  let below = rows.map(() => frame.y(0));
  const named = Math.max(
    0,
    xs.findIndex((x) => x >= frame.box.left),
  );
  for (const [nth, { name, members }] of layersOf(group).entries()) {
    for (const index of members) {
      const [values, places] = [valuesOf(result, group.members[index]), group.places[index]];
      for (let row = 0; row < values.length; row++) tops[places[row]] += values[row] || 0;
    }
    const above = rows.map((row) => frame.y(tops[row]));
    const path = new Path2D();
    for (let i = 0; i < xs.length; i++) path.lineTo(xs[i], above[i]);
    for (let i = xs.length - 1; i >= 0; i--) path.lineTo(xs[i], below[i]);
    pen.fill(path, scenarioColour(nth), 0.22);
    if (below[named] - above[named] >= NAMED_FROM_PIXELS)
      pen.text(name, { x: xs[named] + 4, y: (below[named] + above[named]) / 2 }, pen.palette.text, "left");
    below = above;
  }
}
