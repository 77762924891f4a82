import { expect, test } from "vitest";
import { typedAmountOrChange } from "./typing.ts";

test.each([
  ["1,500", 1500, 1500],
  ["+1,000", "+1000", "+1000"],
  ["− 8%", "-8%", "-8%"],
  ["-5", "-5", -5],
  ["=-5", -5, -5],
  ["-=0.5", "-0.5", "-0.5"],
  ["+1e-7", "+0.0000001", "+0.0000001"],
])("%s is %j, and among negative values %j", (text, ...meanings) => {
  expect([false, true].map((negatives) => typedAmountOrChange(text, negatives))).toEqual(meanings);
});

test.each(["+", "=", "8%", "+many"])("%s is refused", (text) => {
  expect(() => typedAmountOrChange(text, false)).toThrow(/Type a number|Give the change a sign/);
});
