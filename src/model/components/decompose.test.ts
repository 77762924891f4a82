import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../../data/calendar.ts";
import { Random } from "../../math/random.ts";
import { mean, minus, rootMeanSquare } from "../../math/vector.ts";
import { decompose } from "./decompose.ts";
import { seasonalityOf } from "./shifts.ts";

const START = Date.UTC(2021, 0, 1);
const GRIDS = {
  monthly: { perYear: 12, at: (row) => Date.UTC(2021, row, 1) },
  weekly: { perYear: 52, at: (row) => START + row * 7 * DAY },
  daily: { perYear: 365, at: (row) => START + row * DAY },
  hourly: { perYear: 8760, at: (row) => START + row * HOUR },
};

function growing({ perYear, at }, years) {
  const random = new Random(3);
  const instants = new Float64Array(Math.round(perYear * years)).map((_, row) => at(row));
  const wave = (instant, days) => Math.cos((2 * Math.PI * (instant - START)) / (days * DAY));
  const season = instants.map(
    (instant) =>
      -300 * wave(instant, 365) +
      (perYear > 52 ? 100 * wave(instant, 7) : 0) +
      (perYear > 365 ? 200 * wave(instant, 1) : 0),
  );
  const values = season.map((value, row) => 1000 + (700 * row) / perYear + value + 20 * random.normal());
  const cycles = seasonalityOf(values, { instants, offsets: null });
  return { season, cycles, parts: decompose(values, cycles) };
}

describe("the season of a growing series", () => {
  for (const [name, grid] of Object.entries(GRIDS)) {
    it.each([1.5, 2, 2.5, 3])(`adds nothing to any of %d years of ${name} rows`, (years) => {
      const { season } = growing(grid, years).parts;
      for (let year = 1; year <= years; year++)
        expect(Math.abs(mean(season.subarray((year - 1) * grid.perYear, year * grid.perYear)))).toBeLessThan(
          2,
        );
    });
  }

  it.each(["monthly", "weekly", "daily"])(
    "has no sawtooth from the growth, in two years of %s rows",
    (name) => {
      const { season, parts } = growing(GRIDS[name], 2);
      expect(rootMeanSquare(minus(parts.season, season))).toBeLessThan(20);
    },
  );
});
