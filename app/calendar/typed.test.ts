import { expect, test } from "vitest";
import { pastedPairs } from "../controls/typing.ts";
import { asTypedDates, typedDates, typedHours } from "./typed.ts";

test("hours are read in several spellings, and refused where they could mean two things", () => {
  for (const text of ["17-21", "17:00 – 21:00", "5pm to 9pm"])
    expect(typedHours(text)).toEqual(["17:00", "21:00"]);
  for (const text of ["5-9pm", "17", "17-25"]) expect(() => typedHours(text)).toThrow(/a start and an end/);
});

test("an event's dates are single days and runs, and read back as they show", () => {
  const dates = typedDates("2024-02-28 to 2024-03-01, Nov 24, 2023\n2024-02-29\n");
  expect(dates).toEqual(["2023-11-24", "2024-02-28", "2024-02-29", "2024-03-01"]);
  expect(asTypedDates(dates)).toBe("2023-11-24, 2024-02-28 to 2024-03-01");
  for (const text of ["2023-02-29", "2024-03", "12"]) expect(() => typedDates(text)).toThrow(/is not a/);
  expect(() => typedDates("2024-03-05 to 2024-03-01")).toThrow(/first day/);
});

test("pasted totals and peaks stay on their lines beside blanks, labels and a heading", () => {
  expect(pastedPairs("Month\tTotal\tPeak\nJan\t\t9\nFeb\t200\t\nMar\t300\t7\n")).toEqual([
    [null, 200, 300],
    [9, null, 7],
  ]);
  expect(() => pastedPairs("1\n2")).toThrow(/two columns/);
});
