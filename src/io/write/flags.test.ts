import { expect, it } from "vitest";
import { readTable } from "../read.ts";
import type { ReadOptions, Table } from "../table.ts";
import { inert, quoteField } from "../text/fields.ts";
import {
  readText,
  readWild,
  valuesOf,
  wildFiles,
  withEdits,
  withFlag,
} from "../xlsx/samples.test-support.ts";

/** With the earliest value of the first series set to 9. */
const flagged = (table: Table) => withFlag(table, 0, 9).layout.bytes;

it.each(wildFiles)("%s keeps its bytes, and gains its original values", (file) => {
  const table = readWild(file);
  const [plain, bytes] = [withEdits(table, 0, { 0: 9 }), flagged(table)];
  expect(bytes.reduce((kept, byte) => kept + (byte === plain[kept] ? 1 : 0), 0)).toBe(plain.length);
  const reopened = readTable(bytes, table.layout.options);
  expect(reopened.series[0].values).toEqual(table.series[0].values.with(0, 9));
  expect(reopened.series.find(({ name }) => name.endsWith(" (original)"))?.values).toEqual(
    table.series[0].values,
  );
});

it.each<[string, string, string, ReadOptions?]>([
  [
    "titles, units and totals, newest first",
    "Report\r\nDate;v\r\n;kW\r\n03.01.2024;1,50\r\n02.01.2024;-\r\n01.01.2024;-2,25\r\nTotal;0",
    "Report\r\nDate;v;v (original);v (flag)\r\n;kW\r\n03.01.2024;1,50;1,50;\r\n02.01.2024;-;'-;\r\n01.01.2024;9,00;-2,25;edited\r\nTotal;0",
  ],
  [
    "formulas, ragged rows and repeated headers",
    "Date,=v,w\n2024-01-01,5,1\n2024-01-02,=1+1\nDate,=v,w\n2024-01-03,6,2,late\n",
    "Date,=v,w,,'=v (original),'=v (flag)\n2024-01-01,9,1,,5,edited\n2024-01-02,=1+1,,,'=1+1,\nDate,=v,w,,'=v (original),'=v (flag)\n2024-01-03,6,2,late,6,\n",
  ],
  [
    "quotes",
    '"Date","v"\n"2024-01-01","5"\n"2024-01-02","6"\n',
    '"Date","v","v (original)","v (flag)"\n"2024-01-01","9","5","edited"\n"2024-01-02","6","6",""\n',
  ],
  [
    "no header",
    "2024-01-01,5\n2024-01-02,6\n",
    "Column 1,Column 2,Column 2 (original),Column 2 (flag)\n2024-01-01,9,5,edited\n2024-01-02,6,6,\n",
    { header: 0 },
  ],
  [
    "one column",
    "v\n1,5\n2,5\n\n3,5\n",
    "v;v (original);v (flag)\n9,0;1,5;edited\n2,5;2,5;\n;NaN;\n3,5;3,5;\n",
  ],
  [
    "spaces",
    "day  v\n2024-01-01  5\n2024-01-02  6\n",
    'day  v "v (original)" "v (flag)"\n2024-01-01  9 5 edited\n2024-01-02  6 6 ""\n',
  ],
  [
    "a header in a comment",
    "# day,v\n2024-01-01,5\n2024-01-02,6\n2024-01-03,7\n2024-01-04,4\n",
    "# day,v,v (original),v (flag)\n2024-01-01,9,5,edited\n2024-01-02,6,6,unchanged\n2024-01-03,7,7,unchanged\n2024-01-04,4,4,unchanged\n",
    { edition: 1 },
  ],
  [
    "row labels without a heading",
    "v\n2024-01-01,5\n2024-01-02,6\n",
    '"",v,v (original),v (flag)\n2024-01-01,9,5,edited\n2024-01-02,6,6,\n',
  ],
])("flags a file with %s", (_, text, wanted, options) => {
  expect(new TextDecoder().decode(flagged(readText(text, options)))).toBe(wanted);
});

it("flags each id of a long table on its own rows", () => {
  const bytes = flagged(
    readText("Date,Site,v\n2024-01-01,A,5\n2024-01-01,B,6\n2024-01-02,A,7\n2024-01-02,B,8\n"),
  );
  expect(valuesOf(readTable(bytes))).toEqual([
    [9, 7],
    [5, 7],
    [6, 8],
    [6, 8],
  ]);
  expect(new TextDecoder().decode(bytes).match(/.*edited/g)).toEqual(["2024-01-01,A,9,5,edited"]);
});

it("makes formulas inert, and leaves numbers alone", () => {
  for (const text of ["=1+1", "+A1", "-", "-1+1", "@x", "  =1", "\tx", "\rx"])
    expect(inert(text)).toBe(`'${text}`);
  for (const text of ["", "a=b", "-5", "+1.5e-9", "-1.234,5", "-12%", "-$5"]) expect(inert(text)).toBe(text);
  expect(["a;b", "a,b", 'a"b', "a\nb"].map((text) => quoteField(text, ","))).toEqual([
    "a;b",
    '"a,b"',
    '"a""b"',
    '"a\nb"',
  ]);
});
