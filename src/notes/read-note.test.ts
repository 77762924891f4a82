import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { DAY, HOUR } from "../data/calendar.ts";
import { type Series, wallClock } from "../data/series.ts";
import { type Amount, readNote } from "./read-note.ts";

function seriesAt(times: number[], appended = 0, name = "sales"): Series {
  const time = { instants: Float64Array.from(times), offsets: null };
  return { name, values: new Float64Array(times.length), decimals: 0, time, appended };
}
const stepped = (from: string, count: number, step: number) =>
  Array.from({ length: count }, (_, row) => Date.parse(from) + row * step);

/** Own rows from 2023 to Wednesday 14 February 2024, then a forecast to 31 January 2025. */
const daily = seriesAt(stepped("2023-01-01", 762, DAY), 352);
const history = seriesAt(stepped("2022-01-01", 730, DAY));
const hourly = seriesAt(stepped("2024-03-01", 24 * 40, HOUR), 24 * 35);
const weekly = seriesAt(stepped("2024-01-07", 52, 7 * DAY));
const monthEnds = seriesAt(
  Array.from({ length: 36 }, (_, row) => Date.UTC(2022, row + 1, 0)),
  12,
);
const years = seriesAt(
  Array.from({ length: 30 }, (_, row) => Date.UTC(2000 + row, 0)),
  5,
);
const weekdays = seriesAt(stepped("2024-01-01", 140, DAY).filter((_, day) => day % 7 < 5));
const untimed: Series = { name: "sales", values: new Float64Array(50), decimals: 0, time: null };

/** The span as its first and last stamps, without the year where that is 2024, and with "…" if lasting. */
function spanOf(text: string, series: Series, dayFirst?: boolean): string {
  const { span, lasting } = readNote(text, series, { dayFirst });
  if (span === null || span === "outside") return String(span);
  const stamp = (row: number) =>
    series.time
      ? new Date(wallClock(series.time, row)).toISOString().replace(/^2024-|(?:T00)?:00:00.000Z/g, "")
      : String(row);
  if (lasting) expect(span.last).toBe(series.values.length - 1);
  if (lasting) return `${stamp(span.first)} …`;
  return span.first === span.last ? stamp(span.first) : `${stamp(span.first)} ${stamp(span.last)}`;
}

const table = (lines: string) =>
  lines
    .trim()
    .split("\n")
    .map((line) => line.split("|").map((cell) => cell.trim()));

describe("dates on daily rows", () => {
  it.each(
    table(`
    closed 3–7 March | 03-03 03-07
    March 3rd to 7th: stocktake | 03-03 03-07
    refit 28 Feb - 2 Mar | 02-28 03-02
    closed 24 Dec to 2 Jan | 12-24 2025-01-02
    28 December – 3 January 2024 | 2023-12-28 01-03
    March 3-7, 2023 | 2023-03-03 2023-03-07
    between 3 and 7 March | 03-03 03-07
    from the 3rd to the 7th of March | 03-03 03-07
    Mon 4 March to Fri 8 March | 03-04 03-08
    the twenty-first of June | 06-21
    closed 24 and 25 December | 12-24 12-25
    closed 3, 4 and 5 March | 03-03 03-05
    Sept. 5 open day | 09-05
    29 Feb | 02-29
    2023-06-05 | 2023-06-05
    2024-03-01 to 2024-03-31 | 03-01 03-31
    2024-03-05T12:00 | 03-05
    budget for 2024-07 | 07-01 07-31
    closed 3/4 | 04-03
    closed 12/25 | 12-25
    3/4-5/4 | 04-03 04-05
    03.04.2023 | 2023-04-03
    3/4/23 | 2023-04-03
    promotion in week 40, expect about 20% more | 09-30 10-06
    weeks 40-42 | 09-30 10-20
    W40 2023 | 2023-10-02 2023-10-08
    2023-W01 | 2023-01-02 2023-01-08
    week 52 to week 2 | 12-23 2025-01-12
    w/c 4 March | 03-04 03-10
    a competitor opens in June | 06-01 06-30
    June 2023 | 2023-06-01 2023-06-30
    June and July | 06-01 07-31
    Nov-Jan | 11-01 2025-01-31
    March to May 2023 | 2023-03-01 2023-05-31
    sales may dip in May | 05-01 05-31
    March 20% more | 03-01 03-31
    in June 20 more a day | 06-01 06-30
    3 March 2000 extra units | 03-03
    3 March - 20% more | 03-03
    room 12, 3 March | 03-03
    early June | 06-01 06-10
    mid-June | 06-11 06-20
    late June | 06-21 06-30
    mid June to early July | 06-11 07-10
    first week of June | 06-01 06-07
    last two weeks of August | 08-18 08-31
    second half of June | 06-16 06-30
    first Monday in May | 05-06
    Q3 | 07-01 09-30
    Q1 2023 | 2023-01-01 2023-03-31
    the fourth quarter | 10-01 12-31
    last quarter of 2023 | 2023-10-01 2023-12-31
    H2 | 07-01 12-31
    first half of 2023 | 2023-01-01 2023-06-30
    total for 2023 was 2000 | 2023-01-01 2023-12-31
    today | 02-14
    tomorrow | 02-15
    next week | 02-19 02-25
    next month | 03-01 03-31
    next year | 2025-01-01 2025-01-31
    last month | 01-01 01-31
    next Monday | 02-19
    last Friday | 02-09
    on Friday | 02-16
    Tuesday next week | 02-20
    this weekend | 02-17 02-18
    the next 10 days | 02-15 02-24
    rest of the month | 02-15 02-29
    June last year | 2023-06-01 2023-06-30
    for two weeks from 3 May | 05-03 05-16
    from 3 May for 10 days | 05-03 05-12
    three-day festival starting 3 May | 05-03 05-05
    for a month from 15 June | 06-15 07-14
    the week before Christmas | 12-18 12-24
    until 5 May | 02-15 05-05
    for two weeks starting Monday | 02-19 03-03
    a 20-minute outage on 3 May | 05-03
    3-Mar-23 | 2023-03-03
    closed 3 March to Easter | null
    closed from 3 May, reopening 8 May | 05-03 05-07
    sale starts 3 May and ends 10 May | 05-03 05-10
    Christmas Day | 12-25
    New Year’s Day | 2025-01-01
    Christmas Eve to Boxing Day | 12-24 12-26
    Good Friday to Easter Monday | 03-29 04-01
    Black Friday | 11-29
    Black Friday sale 25-30 November | 11-25 11-30
    20% more than last year in June | 06-01 06-30
    rows 10-20 | 2023-01-11 2023-01-21
    from June | 06-01 …
    as of 3 May | 05-03 …
    June onwards | 06-01 …
    closed for good on 3 May | 05-03 …
    from now on | 02-14 …
    after 3 May | 05-04 …
    50 more a day from 3 May | 05-03 …
    hoping for good weather in June | 06-01 06-30
    from March 2020 | 2023-01-01 …
    closed 3 March 2019 | outside
    in 2031 | outside
    Dec 2022 to Jan 2023 | 2023-01-01 2023-01-31
    sales may fall | null
    protest march through town | null
    Jan is on leave | null
    the sun is out | null
    Christmas market | null
    open 24/7 | null
    down 1/3 | null
    capped at 2024 | null
    our 10th anniversary | null
    31 February | null
    closed for two weeks | null
    closed for two weeks in June | null
    closed for a few days from 3 May | null
    closed 3 March and 9 March | 03-03 03-09
    closed Sundays in June | 06-01 06-30
    moved from 3 March to 10 March | null
  `),
  )("%s", (text, span) => expect(spanOf(text, daily)).toBe(span));
});

describe("dates on other rows", () => {
  const series: Record<string, Series> = { history, hourly, weekly, monthEnds, years, weekdays, untimed };
  it.each(
    table(`
    history | 3 March | 2023-03-03
    history | 28 Dec - 2 Jan | 2022-12-28 2023-01-02
    history | next week | outside
    history | until 5 May 2022 | 2022-01-01 2022-05-05
    hourly | 7 March | 03-07 03-07T23
    hourly | 7 March at 2pm | 03-07T14
    hourly | 7 March 14:30 | 03-07T14
    hourly | outage 9am-5pm on 7 March | 03-07T09 03-07T17
    hourly | 7 March from 2 to 4pm | 03-07T14 03-07T16
    hourly | between 9am and 11am tomorrow | 03-06T09 03-06T11
    hourly | 7 March 22:00-02:00 | 03-07T22 03-08T02
    hourly | 7 March 6pm to midnight | 03-07T18 03-07T23
    hourly | 7 March 22:00 to 9 March 06:00 | 03-07T22 03-09T06
    hourly | 2024-03-31T02:00 to 2024-03-31 05:00 | 03-31T02 03-31T05
    hourly | 2024-03-07T12:00+02:00 | 03-07T10
    hourly | tomorrow morning | 03-06T06 03-06T11
    hourly | for 3 hours from noon on 7 March | 03-07T12 03-07T14
    hourly | On 7 March we are closed 9:00-11:00 | 03-07T09 03-07T11
    hourly | 7-9 March 9am-5pm | 03-07 03-09T23
    weekly | 13 March | 03-10
    weekly | week 40 | 10-06
    weekly | June | 06-02 06-30
    monthEnds | 3 March | 03-31
    monthEnds | 20 March to 2 May | 03-31 05-31
    monthEnds | next month | 01-31
    monthEnds | the next three months | 01-31 03-31
    monthEnds | Q2 2023 | 2023-04-30 2023-06-30
    years | June 2010 | 2010-01-01
    years | 2026-2028 | 2026-01-01 2028-01-01
    years | from 2026 | 2026-01-01 …
    weekdays | 2-5 March | 03-04 03-05
    weekdays | 2 March | outside
    untimed | rows 10-20 | 10 20
    untimed | row 7 | 7
    untimed | rows 40 to 90 | 40 49
    untimed | from row 30 | 30 …
    untimed | rows 60-70 | outside
    untimed | 3 March | null
  `),
  )("%s: %s", (name, text, span) => expect(spanOf(text, series[name])).toBe(span));

  it("reads the month first when told to", () => expect(spanOf("3/4", daily, false)).toBe("03-04"));

  it("passes over inserted rows when counting", () => {
    expect(spanOf("rows 1-2", { ...untimed, ownRows: Int32Array.of(0, 5, 9, 49) })).toBe("5 9");
  });

  afterEach(() => vi.unstubAllEnvs());
  it.each(["Europe/Berlin", "Pacific/Kiritimati", "America/Sao_Paulo"])("ignores the zone %s", (zone) => {
    vi.stubEnv("TZ", zone);
    expect(spanOf("31 March 2am to 1 April at noon", hourly)).toBe("03-31T02 04-01T12");
  });
});

function described(amount: Amount | null): string {
  const short = (number: number) => Number(number.toFixed(2));
  if (!amount || amount.kind === "closed") return amount?.kind ?? "null";
  if (amount.kind === "percent") return `${short(amount.change)}%${amount.gradual ? " gradual" : ""}`;
  if (amount.kind === "growth") return `${short(amount.change)}% a ${amount.per}`;
  if (amount.kind === "extra") return `${short(amount.by)} ${amount.each ? "each" : "in all"}`;
  return `${amount.kind} ${short(amount.value)}`;
}

describe("amounts", () => {
  it.each(
    table(`
    closed 3–7 March | closed
    We're closed on Christmas Day | closed
    the shop will be shut for refurbishment next week | closed
    factory shutdown in week 32 | closed
    we are not open on 3 May | closed
    flooding, store closed | closed
    closed because the concert is cancelled | closed
    no sales on 3 May | closed
    promotion in week 40, expect about 20% more | 20%
    twenty per cent more visitors | 20%
    twenty-five percent fewer | -25%
    sales halved | -50%
    expect double | 100%
    the festival doubles footfall | 100%
    down a third in June | -33.33%
    a quarter less | -25%
    demand drops by two thirds | -66.67%
    sales cut in half | -50%
    at 80% of normal | -20%
    half the usual traffic | -50%
    sales fall to 60% | -40%
    three times as many | 200%
    twice as many customers | 100%
    2.5x normal | 150%
    +15% | 15%
    promo week 40 +15% | 15%
    June: −8 % | -8%
    3 March - 20% more | 20%
    10-20% more | 15%
    up between 10 and 20 percent | 15%
    a 12.5% increase in sales | 12.5%
    price cut lifts sales by 30% | 30%
    20% off promotion, expect 35% more | 35%
    prices rise 10%, so demand falls 4% | -4%
    bridge closed, 15% fewer visitors | -15%
    sales up 20% on last year | 20%
    ramps up by 30% over Q3 | 30% gradual
    gradually down 10% | -10% gradual
    concert cancelled, expect 20% fewer | -20%
    500 extra units | 500 in all
    an extra 1,200 orders in June | 1200 in all
    two hundred and fifty fewer visitors | -250 in all
    sales down by €5,000 | -5000 in all
    50 more a day | 50 each
    700 more per week | 100 each
    +40/day | 40 each
    total of 1.2 million in 2024 | total 1200000
    March total: 50,000 | total 50000
    12k in total | total 12000
    half a million units altogether | total 500000
    sales should average 120 | average 120
    expect 300 a day | average 300
    peak of 900 on 3 May | peak 900
    capped at 2000 | ceiling 2000
    no more than 500 a day | ceiling 500
    sales will not exceed 800 | ceiling 800
    at least 100 orders | floor 100
    never below 20 | floor 20
    20% off promotion | null
    up to 50% off | null
    prices rise 10% | null
    prices in June up 10% | null
    price increase, +10% | null
    ticket prices doubled | null
    price of tickets up 10% | null
    a 5% rise in rents | null
    competitor's sales up 20% | null
    30% more staff | null
    20% more sales staff | null
    30% chance of rain | null
    half price sale | null
    double points weekend | null
    room 12 | null
    hiring 3 extra people | null
    growth of 2% per month | 2% a month
    a competitor opens in June, down 10% | -10%
    promotion with up to 20% more | 20%
    keep below 500 | ceiling 500
    floor 3 repainted | null
    3 new staff | null
    2 extra tills | null
    open 2 more hours | null
    max 2 per customer | null
    minimum wage 12 | null
    temperatures peak at 35 | null
    up 2 percentage points | null
    sales up from 100 to 200 | null
    1.200 extra units | null
    down 150% | null
    20% more, then 10% less | null
    a competitor is closed | null
    bridge closed | null
    road closure | null
    rival store closed | null
    store 12 closed | null
    closed early | null
    partly closed | null
    closed the deal | null
    we will not be closed | null
  `),
  )("%s", (text, amount) => expect(described(readNote(text, daily).amount)).toBe(amount));

  it.each([
    ["240 more per day", hourly, "10 each"],
    ["50 more a day", weekly, "350 each"],
    ["500 more a week", weekdays, "100 each"],
    ["1,200 more a year", monthEnds, "100 each"],
    ["at most 500 a day", hourly, "null"],
    ["50 more a day", untimed, "null"],
    ["closed 3 March", monthEnds, "closed"],
    ["closed in March", monthEnds, "closed"],
    ["prices rise 10%", { ...daily, name: "Price (€)" }, "10%"],
  ])("fits %s to the series", (text, series, amount) => {
    expect(described(readNote(text, series).amount)).toBe(amount);
  });
});

describe("withdrawal", () => {
  it.each([
    "promotion cancelled",
    "we will not be closed",
    "the sale is no longer happening",
    "strike called off",
    "train strike called off",
    "the fair won’t go ahead",
    "no promotion in June",
    "launch postponed",
    "the concert is off",
    "promotion in week 40, 20% more - cancelled",
    "promo scrapped (was +20%)",
    "sales will not double",
    "the competitor is not opening after all",
  ])("%s withdraws", (text) =>
    expect(readNote(text, daily)).toMatchObject({ withdrawn: true, amount: null }),
  );

  it.each([
    "flights cancelled",
    "all flights to Rome are cancelled",
    "airline cancels all flights",
    "trains not running",
    "buses no longer stop here",
    "no stock",
    "road not passable",
    "the supplier did not deliver",
    "no power on 3 May",
    "the till is not working",
    "promotion is not cancelled",
    "not open on Monday",
    "no more than 500",
    "20% off",
    "concert cancelled, expect 20% fewer",
  ])("%s does not", (text) => expect(readNote(text, daily).withdrawn).toBe(false));
});

it.each(
  table(`
  Promotion in week 40, expect about 20% more | Promotion, expect about 20% more
  A competitor opens in June. | A competitor opens.
  3–7 March: Stocktake | Stocktake
  Roadworks for two weeks from 3 May | Roadworks
  Festival (3-5 May) in town | Festival in town
  New bus route from June onwards | New bus route
  Sales may fall | Sales may fall
`),
)("the gist of %s", (text, gist) => expect(readNote(text, daily).gist).toBe(gist));

describe("any text", () => {
  const pieces = (
    "3|31|0|2024|9999|March|may|to|-|–|,|and|from|until|for|the|week|weeks|next|last|of|9am|" +
    "24:00|99:99|%|more|" +
    "up|half|a|day|closed|not|rows|Q4|1/0|3/4|million|twenty|total|" +
    "before|in|years|ago|constructor|İ|😀|\n|(|2024-02-30"
  ).split("|");
  const words = fc.array(fc.constantFrom(...pieces), { maxLength: 14 }).map((list) => list.join(" "));
  const empty = seriesAt([]);

  it("gives rows of the series and finite amounts", () => {
    const series = fc.constantFrom(daily, hourly, weekly, monthEnds, years, untimed, empty, seriesAt([0]));
    const property = fc.property(
      fc.oneof(words, words, fc.string({ unit: "binary" })),
      series,
      (text, one) => {
        const { span, amount } = readNote(text, one);
        if (span && span !== "outside")
          expect(span.first >= 0 && span.first <= span.last && span.last < one.values.length).toBe(true);
        expect(described(amount)).not.toMatch(/NaN|Infinity/);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 4000 });
  });

  it.each([
    "1",
    "1,",
    "1-",
    " ",
    "a",
    "one ",
    "3 March ",
    "3 March, ",
    "9am-",
    "up ",
    "not be ",
    "no ",
    "plan ",
  ])("is read quickly when it repeats %j", (piece) => {
    const started = performance.now();
    readNote(piece.repeat(2000), daily);
    expect(performance.now() - started).toBeLessThan(1000);
  });
});
