import type { Series } from "../../src/data/series.ts";
import type { Caution } from "../../src/model/realism/cautions.ts";
import { formatRow, formatValue } from "../format.ts";

export function describeCaution(caution: Caution, series: Series): string {
  const number = (value: number): string => formatValue(value, series.decimals);
  const at = formatRow(series, caution.row);
  switch (caution.kind) {
    case "high":
      return `It reaches ${number(caution.value)} at ${at}. Your data never goes above ${number(caution.record)}.`;
    case "low":
      return `It falls to ${number(caution.value)} at ${at}. Your data never goes below ${number(caution.record)}.`;
    case "jump":
      return `It jumps by ${number(caution.value)} at ${at}. The biggest jump in your data is ${number(caution.record)}.`;
    case "flat":
      return `It stands still for ${caution.rows} rows from ${at}. Your data never does for more than ${caution.record}.`;
    case "calm":
      return `The edited rows move only ${Math.round(100 * caution.ratio)}% as much from one to the next as they did.`;
    case "wild":
      return `The edited rows move ${caution.ratio.toFixed(1)} times as much from one to the next as they did.`;
  }
}
