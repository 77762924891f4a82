import { expect, test } from "vitest";
import { Random } from "../../math/random.ts";
import { decompose } from "./decompose.ts";
import { sentencesFor } from "./describe.ts";

const sentencesOf = (values: Float64Array, periods: number[]) =>
  sentencesFor(decompose(values, { ticks: Int32Array.from(values.keys()), periods }), periods);

test("each line gives the component's course, cycle or size", () => {
  const values = new Random(1)
    .normals(350)
    .map((noise, row) => 500 - row / 4 + 30 * Math.sin((2 * Math.PI * row) / 7) + 5 * noise);
  const { trend, season, detail } = sentencesOf(values, [7]);
  expect(trend).toMatch(/^(Falling|Plunging) and steady, from (49|50)\d to 41\d/);
  expect(season).toMatch(/^Strong, .* every 7 rows, between -\d\d/);
  expect(detail).toMatch(/typically ±4\.\d+\.$/);
});

test("a constant and an empty column claim no pattern", () => {
  expect(sentencesOf(new Float64Array(60).fill(0.7), [])).toEqual({
    trend: "Level at 0.7.",
    season: "No repeating pattern to speak of.",
    detail: "Next to nothing is left over.",
  });
  expect(sentencesOf(new Float64Array(60).fill(NaN), []).trend).toBe("Too few values to tell.");
});
