import { expect, it } from "vitest";
import { readText, readWild, valuesOf, wildFiles } from "../xlsx/samples.test-support.ts";
import { toClipboardText } from "./clipboard.ts";
import { writtenTable } from "./write.ts";

it.each(wildFiles)("%s pastes back as itself", (file) => {
  const table = readWild(file);
  const pasted = readText(toClipboardText(table), table.layout.options);
  expect(pasted.series).toEqual(table.series);
});

it("keeps the number style, and makes text inert", () => {
  const table = readText('sep=;\nTag;v;Notiz\n30.01.2024;-1.234,5;=1+1\n31.01.2024;2,5;"a\tb ""c""\nd"\n');
  expect(toClipboardText(table)).toBe(
    'Tag\tv\tNotiz\n30.01.2024\t-1.234,5\t\'=1+1\n31.01.2024\t2,5\t"a\tb ""c""\nd"\n',
  );
});

it("splits a flagged single column", () => {
  const table = readText("v\n1,5\n2,5\n");
  const flagged = writtenTable(table, table, new Map([["v", ["edited", ""]]]));
  expect(toClipboardText(flagged)).toBe("v\tv (original)\tv (flag)\n1,5\t1,5\tedited\n2,5\t2,5\t\n");
});

it.each([
  ["Date\tSales\r\n1/30/2024\t $1,204.50 \r\n1/31/2024\t $(3.00)\r\n", [[1204.5, -3]]],
  ["30.01.24\t1,5\n31.01.24\t\n01.02.24\t2,25", [[1.5, Number.NaN, 2.25]]],
  ["5\r\n7\r\n\r\n6\r\n", [[5, 7, Number.NaN, 6]]],
  ["Share\n12%\n7.5%\n", [[12, 7.5]]],
  [
    '"Net\nsales"\tCost\n5\t3\n8\t1\n',
    [
      [5, 8],
      [3, 1],
    ],
  ],
  ["\tJan-24\tFeb-24\tMar-24\tApr-24\r\nSales\t5\t7\t6\t9\r\n", [[5, 7, 6, 9]]],
])("reads the pasted cells %j", (text, values) => {
  expect(valuesOf(readText(text))).toEqual(values);
});
