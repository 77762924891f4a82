import { expect, it } from "vitest";
import { readTable } from "../io/read.ts";
import { summariseTable } from "../library/summary.ts";

const summary = (text: string, options) => summariseTable(readTable(Buffer.from(text)), options);
const QUARTERS = ["2023-07-01", "2023-10-01", "2024-01-01", "2024-04-01", "2024-07-01"];
const rowsOf = (id: string, values: unknown[]) =>
  values.map((value, i) => `${QUARTERS[i + 5 - values.length]},${id},${value},${i + 1}\n`).join("");
const LONG = `date,Region,State,Trips,Nights\n${rowsOf("Hobart,Tas", [0.1, 0.2, 0.4, 0.7, 9.9])}${rowsOf("East,Tas", [0.2, 0.1, "", 0.1, 1.1])}${rowsOf("Perth,=WA", [3.5, "", ""])}`;

it("adds each measure up by label and period, in the file's digits", async () => {
  expect(await summary(LONG, { by: ["State"], period: "year" })).toBe(
    "State,period,Trips,Nights\nTas,2023,0.6,6\nTas,2024,12.2,24\n'=WA,2024,3.5,6\n",
  );
});

it("follows a fiscal year, and leaves a period without values blank", async () => {
  expect(await summary(LONG, { by: ["State"], period: "year", calendar: { yearStart: 7 } })).toContain(
    "Tas,2024,1.8,20\nTas,2025,11,10\n'=WA,2024,3.5,3\n'=WA,2025,,3\n",
  );
});

it("gives a wide file's columns, by ISO week, as sums or means", async () => {
  const wide = "day,a,b\n2024-12-28,1,5\n2024-12-29,2,7\n2024-12-30,4,\n2024-12-31,9,2\n";
  expect(await summary(wide, { period: "week" })).toBe("period,a,b\n2024-W52,3,12\n2025-W01,13,2\n");
  expect(await summary(wide, { period: "week", mean: true })).toContain("2025-W01,6.5,2\n");
});

it("names a label that the file lacks", () =>
  expect(summary(LONG, { by: ["state"] })).rejects.toThrow(/no label "state".*State/));
