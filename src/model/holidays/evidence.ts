import type { SpecialDay } from "../../data/calendars/settings.ts";
import { isWeekend } from "../../data/calendars/yearly-names.ts";
import type { Series } from "../../data/series.ts";
import { lowerBound, mean, sum } from "../../math/vector.ts";
import { DayTable } from "./day-table.ts";
import { unitOf } from "./learn.ts";
import { dailyDepartures } from "./recurring.ts";

/** Where holidays rank among all days, from 0 for the most unusual: some anywhere, some near the top, most at it. */
const densityAt = (rank: number): number =>
  0.25 + (0.35 / 0.15) * Math.exp(-rank / 0.15) + (0.4 / 0.025) * Math.exp(-rank / 0.025);

/** How much likelier some series are if certain days are holidays than if none is. It goes by rank, so it holds for any tails. */
export class HolidayEvidence {
  /** For each way in which holidays might show, such as one series falling: the log of that ratio on each day. */
  private readonly signs: Map<number, number>[] = [];
  /** The first day of each day's row, which is another where rows are weeks. */
  private readonly starts = new Map<number, number>();
  private isWeekly = false;

  constructor(series: readonly Series[]) {
    const all = series.map((one) => this.departuresOf(one)).filter(({ size }) => size > 0);
    const ranked = all.map(ranksOf);
    // Series that each show holidays faintly may show them clearly together.
    const together = new Map(
      this.days.map((day) => [day, mean(Float64Array.from(ranked, (ranks) => ranks.get(day) ?? NaN))]),
    );
    for (const ranks of ranked.length > 1 ? [...ranked, ranksOf(together)] : ranked) {
      for (const top of [0, 1])
        this.signs.push(
          new Map([...ranks].map(([day, rank]) => [day, Math.log(densityAt(Math.abs(top - rank)))])),
        );
    }
  }

  get days(): number[] {
    return [...new Set(this.starts.values())];
  }

  /** The log of the ratio. Holidays may show on weekends too, or only on working days. */
  of(holidays: readonly SpecialDay[]): number {
    const days = [...new Set(holidays.flatMap(({ day }) => this.starts.get(day) ?? []))];
    const choices = this.isWeekly ? [days] : [days, days.filter((day) => !isWeekend(day))];
    const logs = this.signs.flatMap((sign) =>
      choices.map((own) => sum(own.map((day) => sign.get(day) ?? 0))),
    );
    return Math.max(...logs) - Math.log(logs.length || 1);
  }

  private departuresOf({ values, time }: Series): Map<number, number> {
    const departures = new Map<number, number>();
    const daily = time && DayTable.of(values, time, { first: 0, last: values.length - 1 }, 1);
    if (!daily) return departures;
    this.isWeekly = daily.days > 1;
    dailyDepartures(daily, unitOf(values, daily)).forEach((departure, line) => {
      if (Number.isNaN(departure)) return;
      const day = daily.firstDay + line * daily.days;
      departures.set(day, departure);
      for (let i = 0; i < daily.days; i++) this.starts.set(day + i, day);
    });
    return departures;
  }
}

/** Between 0 and 1. Equal values share the middle of their ranks. */
function ranksOf(byDay: ReadonlyMap<number, number>): Map<number, number> {
  const rising = Float64Array.from(byDay.values()).sort();
  const falling = rising.map((value) => -value).reverse();
  return new Map(
    [...byDay].map(([day, value]) => [
      day,
      0.5 + (lowerBound(rising, value) - lowerBound(falling, -value)) / (2 * rising.length),
    ]),
  );
}
