import { withAbsentRows } from "../../data/new-rows.ts";
import type { Kind } from "../kind.ts";
import { captioned } from "../report.ts";
import { versionOf } from "../terms.ts";

const fields = () => ({});

/** Adds an empty row for each time that a regular series skips. */
export const insert: Kind<{ type: "insert"; enabled?: boolean; reason?: string; flag?: string }> = {
  title: "Inserted rows",
  fields,
  example: () => ({ type: "insert" }),
  // Results that version 1 stored have the hour that the clocks skipped among their rows.
  grow: (dataset, [edit]) => withAbsentRows(dataset, versionOf(edit) > 1),
  report(_, { series }) {
    const rows = series.reduce(
      (most, { values, ownRows }) => Math.max(most, values.length - (ownRows ?? values).length),
      0,
    );
    return { target: rows, achieved: rows, met: true };
  },
  phrase: () => "Insert absent timestamps",
  figures: captioned("Absent", "inserted"),
};
