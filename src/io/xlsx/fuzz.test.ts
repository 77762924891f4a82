import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../errors.ts";
import { decodeXml, encodeXml } from "./format/xml.ts";
import { readWorkbook } from "./read/read.ts";
import { asWorkbook, fixture, valuesOf, withEdits } from "./samples.test-support.ts";
import { unzip, zip } from "./zip.ts";

const runs = Number(process.env.RUNS ?? 1);
const timeout = 30_000 * runs;
const source = new Uint8Array(fixture("workbooks/report.xlsx"));
const spot = fc.noBias(fc.nat());

function unlessRefused(act: () => void): void {
  try {
    act();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

it("reads a damaged archive rightly or not at all", { timeout }, () => {
  const wanted = valuesOf(readWorkbook(source, {}));
  const damage = fc.array(fc.tuple(spot, fc.nat(255)), { minLength: 1, maxLength: 3 });
  const holds = fc.property(damage, (spots) => {
    const bytes = source.slice();
    for (const [at, byte] of spots) bytes[at % bytes.length] = byte;
    unlessRefused(() => expect(valuesOf(readWorkbook(bytes, {}))).toEqual(wanted));
  });
  fc.assert(holds, { seed: 1, numRuns: 200 * runs });
});

it("reads and writes damaged XML, or refuses it", { timeout }, () => {
  const parts = unzip(source);
  const sheet = "xl/worksheets/sheet2.xml";
  const names = fc.constantFrom(
    sheet,
    sheet,
    sheet,
    sheet,
    "xl/workbook.xml",
    "xl/styles.xml",
    "xl/sharedStrings.xml",
    "xl/_rels/workbook.xml.rels",
  );
  const value = fc.constantFrom(
    ...[
      "",
      "0",
      "-1",
      "3",
      "60",
      "1.204",
      "1e308",
      "1e999",
      "NaN",
      "99999999999",
      "XFD9",
      "A1:XFD9",
      "s",
      "e",
      "d",
      "b",
      "str",
    ],
    ...[
      "&#xFFFFFFF;",
      "&#0;",
      "<",
      '"',
      "]]>",
      "<c/>",
      "<row/>",
      "<![CDATA[",
      "__proto__",
      "=1+1",
      "$&",
      "[h]",
      "0%",
    ],
  );
  // Values and texts keep the XML well-formed; whole tags and single characters mostly do not.
  const target = fc.constantFrom(
    /(?<==")[^"]*/g,
    /(?<==")[^"]*/g,
    /(?<=>)[^<]+/g,
    /(?<=>)[^<]+/g,
    /<c .*?<\/c>/g,
    /<[^>]*>/g,
    /./g,
  );
  const holds = fc.property(
    fc.array(fc.tuple(names, target, spot, value), { minLength: 1, maxLength: 3 }),
    (damage) => {
      const damaged = { ...parts };
      for (const [name, pattern, at, text] of damage) {
        const xml = decodeXml(damaged[name]);
        const matches = [...xml.matchAll(pattern)];
        const match = matches[at % matches.length];
        if (match)
          damaged[name] = encodeXml(
            xml.slice(0, match.index) + text + xml.slice(match.index + match[0].length),
          );
      }
      unlessRefused(() => {
        const table = readWorkbook(zip(damaged), {});
        const last = table.series.length - 1;
        const { bytes } = asWorkbook(table, withEdits(table, last, { 0: 12.5 }));
        expect(readWorkbook(bytes, {}).series[last].values[0]).toBe(12.5);
      });
    },
  );
  fc.assert(holds, { seed: 2, numRuns: 120 * runs });
});
