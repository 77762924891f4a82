import { createHash } from "node:crypto";
import type { Table } from "./table.ts";

/** Each series' name, places, and a digest of its times and values: all that stored edits rely on. */
export function digestOf({ series }: Pick<Table, "series">) {
  return series
    .map(({ name, decimals, values, time }) => {
      const text = JSON.stringify([
        [...values],
        time && [...time.instants],
        time?.offsets && [...time.offsets],
      ]);
      return `${name} ${decimals} ${createHash("sha256").update(text).digest("hex").slice(0, 8)}`;
    })
    .join(" | ");
}
