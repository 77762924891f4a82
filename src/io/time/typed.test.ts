import { expect, test } from "vitest";
import { parseTypedTime } from "./typed.ts";

test.each([
  ["2024-03-05 12:00", null, "2024-03-05T12:00"],
  ["2024-03", null, "2024-03"],
  ["15.01.2024", "dmy", "2024-01-15"],
  ["03.04.2024", null, "2024-04-03"],
  ["03/04/2024", "mdy", "2024-03-04"],
  ["03/04/2024 6:30 pm", "dmy", "2024-04-03T18:30"],
  ["03/04/2024 00:00", "dmy", "2024-04-03T00:00"],
  ["5 March 2024 12:00 +01:00", null, "2024-03-05T11:00:00.000Z"],
  ["1 May 2024", null, "2024-05-01"],
  ["May 2024", null, "2024-05"],
  ["Oktober 2024", null, "2024-10"],
  ["05/2024", null, "2024-05"],
  ["Q2 2024", null, "2024-Q2"],
  ["2nd quarter 2024", null, "2024-Q2"],
  ["KW 1 2025", null, "2025-W01"],
  ["W53 2021", null, "2021-W53"],
  ["36.2023", null, "2023-W36"],
  ["FY23 Q1", null, "2023-Q1"],
  ["FY2023", null, "2023"],
  ["2024-W10-3", null, "2024-03-06"],
  ["20240501", null, "2024-05-01"],
])("%s in a file of order %s is %s", (text, dates, iso) => {
  expect(parseTypedTime(text, dates)).toBe(iso);
});

test("a fiscal period goes by the file's year", () => {
  const typed = ["P03 2024", "2024/003", "Q1 2023/24"].map((text) =>
    parseTypedTime(text, null, { yearStart: 10, months: 1 }),
  );
  expect(typed).toEqual(["2023-12-01", "2023-12-01", "2024-Q1"]);
});

test.each([
  ["03/04/2024", /could be 2024-04-03 or 2024-03-04/],
  ["31.02.2024", /is not a date/],
  ["soon", /is not a date/],
  ["2024-H2", /Type a day, week/],
])("%s is refused", (text, message) => {
  expect(() => parseTypedTime(text, null)).toThrow(message);
});
