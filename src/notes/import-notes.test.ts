import { describe, expect, it } from "vitest";
import { DAY, HOUR } from "../data/calendar.ts";
import { spanBetween } from "../data/positions.ts";
import type { Series } from "../data/series.ts";
import { AmbiguityError, InputError } from "../errors.ts";
import { readTable } from "../io/read.ts";
import { type ImportedNote, notesFromColumn, notesFromFile, textColumnsOf } from "./import-notes.ts";

const bytesOf = (text: string) => new TextEncoder().encode(text);
const brief = (notes: ImportedNote[]) => notes.map(({ from, to, text }) => `${from} ${to} ${text}`);

function stepped(from: string, count: number, step: number): Series {
  const instants = Float64Array.from({ length: count }, (_, row) => Date.parse(from) + row * step);
  return { name: "sales", values: new Float64Array(count), decimals: 0, time: { instants, offsets: null } };
}
const daily = stepped("2024-03-01", 61, DAY);

describe("notes from a column", () => {
  const table = readTable(
    bytesOf(
      "date,sales,remark,blank\n2024-03-05,1,fair,\n2024-03-04,2,NA,\n2024-03-03,3,fair,\n" +
        "2024-03-02,4,fair,\n2024-03-01,5,,\n",
    ),
  );

  it("joins runs of equal text, in time order", () => {
    expect(textColumnsOf(table)).toEqual(["remark"]);
    expect(notesFromColumn(table, "remark")).toEqual([
      { type: "note", text: "fair", from: "2024-03-02", to: "2024-03-03", use: "evidence" },
      { type: "note", text: "fair", from: "2024-03-05", to: "2024-03-05", use: "evidence" },
    ]);
  });

  it("names the text columns when asked for another", () => {
    expect(() => notesFromColumn(table, "sales")).toThrow(/no text column "sales".*"remark"/);
  });

  it("gives a note that the series of a long table share once", () => {
    const rows = [1, 2, 3].flatMap((day) =>
      ["North", "South"].map((store) => `2024-03-0${day},${store},${day},${day > 1 ? "snow" : ""}`),
    );
    const long = readTable(bytesOf(`date,store,sales,note\n${rows.join("\n")}`));
    expect(textColumnsOf(long)).toEqual(["note"]);
    expect(brief(notesFromColumn(long, "note"))).toEqual(["2024-03-02 2024-03-03 snow"]);
  });

  it("uses row indexes without a time column", () => {
    const untimed = readTable(bytesOf("sales,note\n5,\n7,snow\n6,\n"));
    expect(brief(notesFromColumn(untimed, "note"))).toEqual(["1 1 snow"]);
  });
});

describe("notes from a file", () => {
  it.each([
    ["one date", "date,note\n2024-03-05,closed", "2024-03-05 2024-03-05 closed"],
    ["no header", "2024-03-05,closed", "2024-03-05 2024-03-05 closed"],
    ["semicolons", "Datum;Text\n25.03.2024;Messe, Halle 2", "2024-03-25 2024-03-25 Messe, Halle 2"],
    [
      "figures in prose",
      "note,date\nup 10 20 30 40 50 60 70 80 90 ok,2024-03-05",
      "2024-03-05 2024-03-05 up 10 20 30 40 50 60 70 80 90 ok",
    ],
    ["the end first", "end,start,event\n2024-03-07,2024-03-05,fair", "2024-03-05 2024-03-07 fair"],
    [
      "an order that only the end shows",
      "from,to,note\n03/04/2024,03/25/2024,fair",
      "2024-03-04 2024-03-25 fair",
    ],
    ["a month", "month,note\n2024-03,fair", "2024-03-01 2024-03-31 fair"],
    ["a week", "week,note\n2024-W10,fair", "2024-03-04 2024-03-10 fair"],
    ["a time on daily rows", "time,note\n2024-03-05 14:00,outage", "2024-03-05 2024-03-05 outage"],
  ])("reads %s", (_, text, note) => {
    expect(brief(notesFromFile(bytesOf(text), daily).notes)).toEqual([note]);
  });

  it("reads reports with an index, texts over several lines and absent texts", () => {
    const text = `,start_date,end_date,fact,preds
0,2024-03-01,2024-03-31,"Trade rose.\n\n* Exports, too.","It will go on rising for a long while yet."
1,2024-04-01,2024-04-07,NA,NA
2,2024-04-08,,Port strike,
3,2023-01-01,2023-01-31,Too early,
4,2024-04-20,2024-04-10,Backwards,`;
    const { notes, warnings } = notesFromFile(bytesOf(text), daily);
    expect(brief(notes)).toEqual([
      "2024-03-01 2024-03-31 Trade rose.\n\n* Exports, too.",
      "2024-04-08 2024-04-08 Port strike",
    ]);
    expect(warnings).toEqual([
      'The notes were taken from "fact"; there is also text in "preds".',
      "Left out 1 note dated outside the series, first on line 7.",
      "Left out 1 note with the end before the start, first on line 8.",
    ]);
  });

  it.each([
    ["hourly", stepped("2024-03-05", 72, HOUR), { first: 24, last: 47 }],
    ["weekly", stepped("2024-02-26", 5, 7 * DAY), { first: 1, last: 1 }],
  ])("places a day on %s rows", (_, series, span) => {
    const [{ from, to }] = notesFromFile(bytesOf("date,note\n2024-03-06,fair"), series).notes;
    expect(spanBetween(series, from, to)).toEqual(span);
  });

  it("ties a note in a gap to the rows either side", () => {
    const { series } = readTable(
      bytesOf("date,sales\n2024-03-01,1\n2024-03-02,2\n2024-03-03,1\n2024-03-09,3"),
    );
    const { notes } = notesFromFile(bytesOf("date,note\n2024-03-06,flood"), series[0]);
    expect(brief(notes)).toEqual(["2024-03-03 2024-03-09 flood"]);
  });

  it("cuts long texts between characters", () => {
    const { notes } = notesFromFile(bytesOf(`date,note\n2024-03-06,${"a".repeat(1999)}😀 more`), daily);
    expect(notes[0].text).toBe("a".repeat(1999));
  });

  it("asks for the order of day and month", () => {
    const bytes = bytesOf("date,note\n03/04/2024,fair");
    expect(() => notesFromFile(bytes, daily)).toThrow(AmbiguityError);
    expect(notesFromFile(bytes, daily, { dates: "dmy" }).notes[0].from).toBe("2024-04-03");
  });

  it.each([
    ["", daily, /empty/],
    ["note\nclosed", daily, /no column of dates/],
    ["id,note\n1,closed", daily, /no column of dates/],
    ["date,sales\n2024-03-05,3", daily, /no column of text/],
    ['{"date": 1}', daily, /JSON/],
    ["date,note\n2024-03-05,closed", { ...daily, time: null }, /no time column/],
  ])("refuses %j", (text, series, message) => {
    expect(() => notesFromFile(bytesOf(text), series)).toThrow(InputError);
    expect(() => notesFromFile(bytesOf(text), series)).toThrow(message);
  });
});
