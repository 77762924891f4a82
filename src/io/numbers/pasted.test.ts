import { expect, test } from "vitest";
import { parsePastedNumbers } from "./pasted.ts";

test.each([
  ["-\n2\n3", ".", [null, 2, 3]],
  ["n/a\n2\n#N/A\n4", ".", [null, 2, null, 4]],
  ["\n2", ".", [null, 2]],
  ["Units\n1.300\n2,5", ",", [1300, 2.5]],
  ["Units\n1.300\n1,300", ".", [1.3, 1300]],
])("%j with the decimal mark %j keeps each value on its line", (text, mark, values) => {
  expect(parsePastedNumbers(text, mark)).toEqual(values);
});
