import { createHash } from "node:crypto";
import { expect, onTestFinished, test, vi } from "vitest";
import { sha256 } from "./sha256.ts";

test("a page without HTTPS gets the same checksum", async () => {
  const bytes = new Uint8Array(1000).map((_, i) => i);
  const expected = createHash("sha256").update(bytes).digest("hex");
  expect(await sha256(bytes)).toBe(expected);
  vi.stubGlobal("crypto", {});
  onTestFinished(() => void vi.unstubAllGlobals());
  expect(await sha256(bytes)).toBe(expected);
});
