import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { isZip } from "./detect.ts";
import { unzip, zip } from "./zip.ts";

const digits = new TextEncoder().encode("0123456789".repeat(5000));

function withStatedSize(size: number): Uint8Array {
  const bytes = Buffer.from(zip({ a: digits }));
  bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
  return bytes;
}

it("unzips the files that are wanted", () => {
  const bytes = zip({ a: digits, "b/é": digits.subarray(0, 3), empty: new Uint8Array() });
  expect([isZip(bytes), isZip(digits), isZip(new Uint8Array())]).toEqual([true, false, false]);
  expect(Object.keys(unzip(bytes))).toEqual(["a", "b/é", "empty"]);
  expect(Object.entries(unzip(bytes, (name) => name === "b/é"))).toEqual([["b/é", digits.subarray(0, 3)]]);
});

it("unzips a large file that does not compress", () => {
  let state = 1;
  const noise = new Uint8Array(500_000).map(() => {
    state = (state * 48271) % 2147483647;
    return state >> 8;
  });
  expect(Buffer.from(unzip(zip({ noise })).noise).equals(noise)).toBe(true);
});

it("refuses a size over the limit, and one that is understated", () => {
  expect(() => unzip(withStatedSize(2e9))).toThrow(/unzips to more than/);
  expect(() => unzip(withStatedSize(10))).toThrow(/damaged/);
});

it("notices a changed digit and a missing end", () => {
  const bytes = zipSync({ a: digits }, { level: 0 });
  expect(() => unzip(bytes.with(100, bytes[100] ^ 1))).toThrow(/damaged/);
  expect(() => unzip(bytes.subarray(0, -30))).toThrow(/damaged/);
});
