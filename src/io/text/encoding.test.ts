import { describe, expect, it } from "vitest";
import { InputError } from "../../errors.ts";
import { readTable } from "../read.ts";
import { readDelimited } from "../read-delimited.ts";
import { writeValues } from "../xlsx/samples.test-support.ts";

const TEXT = "date;Größe\r\n2024-01-01;1,5 €\r\n2024-01-02;2,5 €\r\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("encodings", () => {
  it.each<[string, (text: string) => Buffer]>([
    ["UTF-8", (text) => Buffer.from(text)],
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16],
    ["UTF-16LE with a mark", (text) => utf16(`\ufeff${text}`)],
    ["UTF-16BE", (text) => utf16(text).swap16()],
    ["UTF-16BE with a mark", (text) => utf16(`\ufeff${text}`).swap16()],
    ["Windows-1252", (text) => Buffer.from(text.replaceAll("€", "\x80"), "latin1")],
    ["text padded with zeros", (text) => Buffer.from(`${text}\0\0\0`)],
  ])("reads and writes %s", (_, encode) => {
    const table = readTable(encode(TEXT));
    expect([...table.series[0].values]).toEqual([1.5, 2.5]);
    const written = writeValues(table, [{ name: "Größe", values: Float64Array.of(1.5, -30.5) }]);
    expect(Buffer.from(written)).toEqual(encode(TEXT.replace("2,5", "-30,5")));
  });

  // In Shift JIS the second byte of ポ is that of the separator.
  it.each([
    ["windows-1252", "Größe (°C)", "4772f6df652028b04329"],
    ["windows-1252", "Année d’été €", "416e6ee965206492e974e92080"],
    ["windows-1252", "Produção m³", "50726f6475e7e36f206db3"],
    ["windows-1250", "Sprzedaż łączna", "5370727a656461bf20b3b9637a6e61"],
    ["windows-1251", "Выручка", "c2fbf0f3f7eae0"],
    ["windows-1253", "Πωλήσεις", "d0f9ebdef3e5e9f2"],
    ["windows-1254", "Satış", "536174fdfe"],
    ["gbk", "日期价格", "c8d5c6dabcdbb8f1"],
    ["big5", "銷售數量", "be50b0e2bcc6b671"],
    ["euc-kr", "매출", "b8c5c3e2"],
    ["shift_jis", "ポイント表", "837c834383938367955c"],
  ])("recognises %s from the name %s", (page, name, hex) => {
    const rows = "\n2024-01-01|1\n2024-01-02|2\n";
    const table = readTable(
      Buffer.concat([Buffer.from("date|"), Buffer.from(hex, "hex"), Buffer.from(rows)]),
    );
    expect(table.series.map((series) => series.name)).toEqual([name]);
    expect(table.warnings.some((warning) => warning.includes(page))).toBe(page !== "windows-1252");
  });

  it("keeps UTF-8 that holds a stray Western byte", () => {
    const bytes = Buffer.concat([Buffer.from("Größe Süd "), Buffer.of(0xb0), Buffer.from("C\n1\n5\n")]);
    expect(readTable(bytes).series[0].name).toBe("Größe Süd °C");
  });

  it.each([
    ["PK\x03\x04abc", /workbook/],
    ["\x1f\x8babc", /gzip/],
    ["\xff\xfe\0\0a\0\0\0", /UTF-32/],
    ["\x01\x02\x03\x04\x05", /binary/],
    ['[{"a":1}]', /JSON/],
  ])("names what %j is instead of reading it", (content, message) => {
    const read = () => readDelimited(Buffer.from(content, "latin1"), {});
    expect(read).toThrow(InputError);
    expect(read).toThrow(message);
  });
});
