import { expect, test } from "vitest";
import { faultFile } from "../evaluate/order.test-support.ts";
import { spanBetween } from "./positions.ts";
import { spanName } from "./span-name.ts";

test.each([
  ["sales", undefined, undefined, "the whole series"],
  ["sales", "2024-05", "2024-05", "May 2024"],
  ["sales", "2024-Q2", "2024-Q2", "Q2 2024"],
  ["sales", "2024-05-06", "2024-05-12", "6–12 May 2024"],
  ["sales", "2024-05-06", "2024-06-06", "6 May – 6 Jun 2024"],
  ["sales", "2024-06-24", "2024-06-24", "24 Jun 2024"],
  ["daily", "2023", "2023", "2023"],
  ["daily", "2022-12-30", "2023-01-02", "30 Dec 2022 – 2 Jan 2023"],
  ["monthly", "2021-03", "2021-03", "March 2021"],
  ["regions_wide", "2010-04", "2010-04", "Q2 2010"],
  ["hourly", "2022-01-16", "2022-01-16", "16 Jan 2022"],
  ["hourly", 361, 363, "2022-01-16 01:00 to 2022-01-16 03:00"],
  ["five", 1, 4, "2–5 Jan 2024"],
])("in %s, %s to %s is %s", (file, from, to, name) => {
  const [series] = faultFile(file).series;
  expect(spanName(series, spanBetween(series, from, to))).toBe(name);
});
