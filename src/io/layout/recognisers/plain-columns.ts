import { columnAt } from "../../text/column.ts";
import type { Recogniser } from "../recogniser.ts";
import { namesOf } from "../two-row-header.ts";

/** A line for each time, and a field for each column. */
export const plainColumns: Recogniser = {
  since: 1,
  recognise({ records, head, body, width, headerLine }) {
    const names = namesOf(records, head);
    const columns = Array.from({ length: width }, (_, field) =>
      columnAt(records, { records: body, field }, names[field] ?? ""),
    );
    return { columns, header: headerLine };
  },
};
