import { describe, expect, test } from "vitest";
import { DAY, HOUR } from "../data/calendar.ts";
import { datasetOf } from "../data/dataset.ts";
import { checkEditList } from "../edits/parse.ts";
import { InputError } from "../errors.ts";
import { Evaluator } from "./evaluator.ts";

/** 100 in each row of 2023, and 200 from 2024 on. */
function seriesAt(count: number, timeOf: (row: number) => number) {
  const instants = Float64Array.from({ length: count }, (_, row) => timeOf(row));
  const values = instants.map((instant) => (instant < Date.UTC(2024, 0) ? 100 : 200));
  return { name: "sales", values, decimals: 2, kind: "amount", time: { instants, offsets: null } };
}

const SERIES = {
  daily: seriesAt(731, (row) => Date.UTC(2023, 0) + row * DAY),
  hourly: seriesAt(24 * 31, (row) => Date.UTC(2024, 2) + row * HOUR),
  weekly: seriesAt(105, (row) => Date.UTC(2023, 0, 2) + 7 * row * DAY),
  monthly: seriesAt(36, (row) => Date.UTC(2023, row)),
};
const events = [
  { name: "Sale", dates: ["2023-06-09", "2024-06-07", "2024-06-08"] },
  { name: "Founders' Day", dates: ["2024-03-12"], holiday: true },
];
const SETTINGS = {
  "": {},
  march: { note: { from: "2024-03", to: "2024-03" } },
  events: { calendar: { events } },
  country: { calendar: { holidays: "AU-VIC" } },
  fiscal: { calendar: { yearStart: 7 } },
  old: { version: 1, note: { from: "2024-03", to: "2024-03" } },
};

async function noted(rows: string, setting: string, text: string, more = {}) {
  const { note, ...list } = SETTINGS[setting];
  const edits = [{ type: "note", text, ...note, ...more }];
  const evaluator = new Evaluator(datasetOf([SERIES[rows]]), {});
  const { series, report } = await evaluator.evaluate(checkEditList({ version: 2, ...list, edits }));
  return { values: series[0]?.values, ...report.edits[0] };
}

/** The proposal in short, without the year where that is 2024; or the words that stopped the note. */
async function outcomeOf(rows: string, setting: string, text: string) {
  try {
    const { proposal, summary } = await noted(rows, setting, text);
    const edits = proposal.map(({ type, from, to, when = {}, by, per, value, max }) =>
      [
        type === "scale" ? `×${Number(by.toFixed(3))}` : `${type} ${by ?? value ?? max}`,
        per,
        [...new Set([from, to])].join("…").replace(/2024-|:00/g, ""),
        ...Object.values(when),
      ]
        .filter((word) => word !== undefined)
        .join(" "),
    );
    return edits.length > 4 ? `${edits[0]}; ${edits.length - 1} more` : edits.join("; ") || summary;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return `stop: ${error.message}`;
  }
}

const ALL = "2023-01-01…12-31";
const HOURS = "03-01T00…03-31T23";
const WEEKDAYS = "mon,tue,wed,thu,fri";
const PHRASES = `
  daily | | closed on Sundays in March | ×0 03-01…03-31 sun
  daily | march | closed on Sundays in March | ×0 03-01…03-31 sun
  daily | march | closed on Sundays | ×0 03-01…03-31 sun
  daily | | closed every Monday | ×0 ${ALL} mon
  daily | | Mondays and Thursdays 20% less in Q2 | ×0.8 04-01…06-30 mon,thu
  daily | | weekends +15% from June | ×1.15 06-01…12-31 sat,sun
  daily | | 10% more on weekdays in 2023 | ×1.1 2023-01-01…2023-12-31 ${WEEKDAYS}
  daily | march | Fri-Mon +5% | ×1.05 03-01…03-31 mon,fri,sat,sun
  daily | | closed Monday to Wednesday in March | ×0 03-01…03-31 mon,tue,wed
  daily | | 20% more in March except Sundays | ×1.2 03-01…03-31 ${WEEKDAYS},sat
  daily | march | closed on weekdays except Friday | ×0 03-01…03-31 mon,tue,wed,thu
  daily | | promotion on weekends in May, expect 20% more | ×1.2 05-01…05-31 sat,sun
  daily | | 50 more on Saturdays in March | offset 50 03-01…03-31 sat
  daily | march | at most 150 on Sundays | bounds 150 03-01…03-31 sun
  daily | | closed on the first Monday of every month in Q1 | ×0 01-01; ×0 02-05; ×0 03-04
  daily | march | double on the 1st and 15th of each month | ×2 03-01; ×2 03-15
  daily | | closed in March except 10-12 March | ×0 03-01…03-09; ×0 03-13…03-31
  daily | | closed 3 and 7 March | ×0 03-03; ×0 03-07
  daily | march | closed 3 and 7 March | ×0 03-03; ×0 03-07
  daily | | closed 7 and 3 March | ×0 03-03; ×0 03-07
  daily | | closed March 3, 7 and 9 | ×0 03-03; ×0 03-07; ×0 03-09
  daily | | closed 3-5 and 10-12 March | ×0 03-03…03-05; ×0 03-10…03-12
  daily | | closed 3 March, 5 and 7 April 2023 | ×0 2023-03-03; ×0 2023-04-05; ×0 2023-04-07
  daily | | closed 3 March and 7-9 April | ×0 03-03; ×0 04-07…04-09
  daily | | closed on 3 March and again on 9 May | ×0 03-03; ×0 05-09
  daily | | closed 24 December and 2 January | ×0 2023-12-24; ×0 01-02
  daily | | +10% in June and August | ×1.1 06-01…06-30; ×1.1 08-01…08-31
  daily | | +10% in weeks 10 and 12 | ×1.1 03-04…03-10; ×1.1 03-18…03-24
  daily | | total of 900 on 3 and 7-8 March | total 300 03-03; total 600 03-07…03-08
  daily | | closed every year on 7 January | ×0 2023-01-07; ×0 01-07
  daily | | +10% every March | ×1.1 2023-03-01…2023-03-31; ×1.1 03-01…03-31
  daily | march | closed 25 February to 4 March | ×0 03-01…03-04
  daily | march | closed from 20 March | ×0 03-20…03-31
  daily | march | closed for a month | ×0 03-01…03-31
  daily | | double on Black Friday | ×2 11-29
  daily | | double on Black Friday and Cyber Monday | ×2 11-29; ×2 12-02
  daily | | closed over the Easter weekend | ×0 03-29…04-01
  daily | | Black Friday sale 25-30 November, 20% more | ×1.2 11-25…11-30
  daily | | closed 24-26 December for Christmas | ×0 12-24…12-26
  daily | | summer sale in June, 20% more | ×1.2 06-01…06-30
  daily | events | double during the Sale | ×2 ${ALL} Sale
  daily | events | closed on Founders’ Day | ×0 03-12
  daily | country | closed on holidays | ×0 ${ALL} true
  daily | country | closed on Anzac Day | ×0 04-25
  daily | country | +10% on working days in April | ×1.1 04-01…04-30 ${WEEKDAYS} false
  daily | country | closed on Sundays and public holidays in January | ×0 01-01; 5 more
  daily | fiscal | +10% in Q3 | ×1.1 01-01…03-31
  daily | fiscal | +10% in FY24 | ×1.1 2023-07-01…06-30
  daily | fiscal | +10% in Q1 FY2025 | ×1.1 07-01…09-30
  daily | fiscal | +10% last fiscal year | ×1.1 2023-07-01…06-30
  daily | | 20% more than last year in June | total 3600 06-01…06-30
  daily | march | 20% more than last year | total 3720 03-01…03-31
  daily | march | same as last year | total 3100 03-01…03-31
  daily | march | down 10% on last year | total 2790 03-01…03-31
  daily | march | half of last year's sales | total 1550 03-01…03-31
  daily | march | 500 more than last year | total 3600 03-01…03-31
  daily | march | 10% more than last month | total 6380 03-01…03-31
  daily | march | up 5% year on year | total 3255 03-01…03-31
  monthly | | 10% more than last year from January 2024 | total 1320 01-01…12-01; total 1452 2025-01-01…2025-12-01
  monthly | | 10% more than in 2023 for June 2025 | total 110 2025-06-01
  daily | | 3% growth a year | ×1.03 year ${ALL}
  daily | | annual growth of 3% from 2024 | ×1.03 year 01-01…12-31
  daily | | sales decline by 2% a month from June | ×0.98 month 06-01…12-31
  daily | march | grows 1% per week | ×1.01 week 03-01…03-31
  hourly | | weekday evenings +10% | ×1.1 ${HOURS} ${WEEKDAYS} 18:00,24:00
  hourly | | 20% more between 5 and 9 pm | ×1.2 ${HOURS} 17:00,21:00
  hourly | | +10% on weekdays from 9am to 5pm | ×1.1 ${HOURS} ${WEEKDAYS} 09:00,17:00
  hourly | | closed at night | ×0 ${HOURS} 22:00,06:00
  hourly | | closed after 6pm on Saturdays | ×0 ${HOURS} sat 18:00,24:00
  hourly | | closed after 6pm on 7 March | ×0 03-07T18…03-07T23
  hourly | | closed 7-9 March 9am-5pm | ×0 03-07T00…03-09T23 09:00,17:00
  hourly | | double on Friday nights | ×2 03-01T22…03-02T05; 4 more
  monthly | | closed 1-20 March | ×0.355 2025-03-01
  monthly | march | closed on Sundays | ×0.839 03-01
  monthly | | 31% more from 22 March to 30 April 2024 | ×1.1 03-01; ×1.31 04-01
  weekly | | closed 5-6 March | ×0.714 03-04
  daily | old | closed 3-7 March | bounds 0 03-01…03-31
  daily | old | closed 3 and 7 March | bounds 0 03-03; bounds 0 03-07
  daily | old | closed every other Sunday | No change
  daily | old | closed during the school holidays | bounds 0 03-01…03-31
  monthly | old | closed 1-20 March | ×0.355 03-01
  daily | march | we don't open on Mondays | ×0 03-01…03-31 mon
  daily | march | 20% more in the second half of the month | ×1.2 03-16…03-31
  daily | march | 20% more towards the end | stop: towards the end
  daily | | closed on Sundays and 3 March | stop: Write a note for each
  daily | march | closed every other Sunday | stop: every other Sunday
  daily | march | 20% more during the school holidays | stop: during the school holidays
  daily | march | 20% more in summer | stop: in summer
  daily | march | 20% less on rainy days | stop: on rainy days
  daily | march | closed for two weeks | stop: for two weeks
  daily | march | closed 3, 7 | stop: closed 3
  daily | march | 20% more per day | ×1.2 03-01…03-31
  daily | march | closed twice a week | stop: twice a week
  daily | march | closed, but open on Sundays | stop: on Sundays
  daily | march | 20% more, especially on weekends | stop: on weekends
  daily | march | closed 3 and 45 March | stop: 45 March
  daily | march | 20% more than in February | total 6960 03-01…03-31
  daily | | up 10% in March compared with February | total 6380 03-01…03-31
  daily | | up 10% in March compared with June 2023 | total 3300 03-01…03-31
  daily | | up 10% on 3 March compared with February | stop: Only a whole month
  daily | | closed 3/7/2024 | stop: 3 July or 7 March
  daily | | closed 3/7/2024 to 25/7/2024 | ×0 07-03…07-25
  daily | | closed 3.7.2024 | ×0 07-03
  daily | | closed 25 Dec - 1 Jan | ×0 2023-12-25…01-01
  daily | | closed Christmas to New Year | ×0 2023-12-25…01-01
  daily | | closed Sunday 5 March 2024 | stop: is a Tuesday
  daily | | closed Tuesday 5 March to Friday 7 March | stop: is a Thursday
  daily | | closed Tuesday 5 March 2024 | ×0 03-05
  daily | | open only on weekdays in August | ×0 08-01…08-31 sat,sun
  daily | | open Mon-Sat only in August | ×0 08-01…08-31 sun
  daily | | open only in August | stop: open only
  daily | | sales up from 100 to 150 a day in May | stop: 100 to 150
  daily | | 20% off promotion 5-11 March | stop: 20% off
  daily | | 20% discount 5-11 March | stop: 20%
  daily | | half day on Saturdays in June, 50% less | ×0.5 06-01…06-30 sat
  daily | | 10% down in March and 5% up in April | stop: "10% down in March" and "5% up in April"
  daily | march | 20% more when it rains | stop: when it rains
  daily | march | closed in April | stop: outside its
  daily | march | closed in the mornings | stop: cannot pick hours
  daily | | closed 2-4pm on 3 May | stop: cannot pick hours
  daily | | closed for two hours on 3 May | stop: cannot pick hours
  daily | | closed on holidays | stop: Name a country
  daily | | +10% in FY24 | stop: FY24
  daily | | 20% more than last year in June 2023 | stop: no values for the year before
  hourly | | 20% more at lunchtime in March | stop: at lunchtime
  hourly | | 50 more on Saturdays | stop: how the amount is shared
  monthly | | total of 500 for 1-20 March | stop: only part of a row`;

test.each(
  PHRASES.trim()
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim())),
)("%s %s: %s", async (rows, setting, text, expected) => {
  const outcome = await outcomeOf(rows, setting, text);
  if (expected.startsWith("stop: ")) expect(outcome).toMatch(new RegExp(`^stop: .*${expected.slice(6)}`));
  else expect(outcome).toBe(expected);
});

describe("the values", () => {
  test("of a month that is closed for twenty days are eleven days' worth", async () => {
    const { values, summary } = await noted("monthly", "march", "closed 1-20 March");
    expect([values[14], summary]).toEqual([70.97, "Closed, pro rata: 20 of 31 days (March 2024)"]);
  });

  test("that the series' end cuts short bring a warning", async () => {
    const { summary, warning } = await noted("daily", "", "closed 25 Dec 2024 - 1 Jan 2025");
    expect([summary, warning]).toEqual(["Closed (25–31 Dec 2024)", expect.stringMatching(/only part/)]);
    expect((await noted("daily", "", "closed in December")).warning).toBeUndefined();
  });

  test("of version 1 stay as they were, with a warning where the dates are in doubt", async () => {
    const old = (text) => noted("daily", "old", text, { from: undefined, to: undefined });
    expect(await old("closed 25 Dec - 1 Jan")).toMatchObject({
      proposal: [{ from: "2024-12-25" }],
      warning: expect.stringMatching(/only part/),
    });
    expect((await old("closed 3/7/2024")).warning).toMatch(/ambiguous/);
  });

  test("change on the Sundays alone", async () => {
    const { values, changed, met } = await noted("daily", "march", "closed on Sundays in March");
    expect([changed, values[427], values[428], met]).toEqual([5, 0, 200, true]);
  });

  test("compound from year to year", async () => {
    const { values, met } = await noted("monthly", "", "10% growth a year from 2024");
    expect([values[11], values[23], values[35], met]).toEqual([100, 220, 242, true]);
  });

  test("follow a note that was dragged away from its dates", async () => {
    const { proposal } = await noted("daily", "march", "closed 3-7 May", { redated: true });
    expect(proposal).toMatchObject([{ from: "2024-03-01", to: "2024-03-31" }]);
  });
});
