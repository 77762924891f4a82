import { expect, test } from "vitest";
import { typedList } from "./typing.ts";

test.each([
  ["-9999,999", ".", [-9999, 999]],
  ["-999.9; 999", ".", [-999.9, 999]],
  ["-999,9; 999,-1", ",", [-999.9, 999, -1]],
])("the codes %s, with the decimal mark %j, are %j", (text, mark, codes) => {
  expect(typedList(text, mark)).toEqual(codes);
});
