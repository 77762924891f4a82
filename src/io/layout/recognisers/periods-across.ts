import { isCurrent } from "../../edition.ts";
import type { ReadOptions } from "../../table.ts";
import { columnAt } from "../../text/column.ts";
import { checkSeries } from "../../text/size-limits.ts";
import { namesPeriod } from "../../time/period-label.ts";
import { cellKindOf } from "../cell-kind.ts";
import type { Recogniser } from "../recogniser.ts";

/** With time across the page, the header is the time and each line a series. */
export const periodsAcross: Recogniser = {
  since: 1,
  recognise({ records, head, body, headerLine, options }) {
    const names = head.names ?? [];
    const fields = Uint32Array.from(names.keys()).filter((field) => isPeriod(names[field], options));
    if (fields.length <= Math.max(3, names.length / 2) || head.kinds.includes("date")) return null;
    checkSeries(body.length);
    const labels = [...names.keys()].filter((field) => field < fields[0] && head.kinds[field] === "text");
    const columns = [
      columnAt(records, { record: head.headerRecord, fields }, "Date"),
      ...Array.from(body, (record) => {
        const label = labels.map((field) => records.text(record, field)).filter((text) => text !== "");
        return columnAt(records, { record, fields }, label.join(" / "));
      }),
    ];
    return { columns, header: headerLine };
  },
};

function isPeriod(name: string, options: ReadOptions): boolean {
  return (
    /^(?:1[89]|20)\d\d$/.test(name) ||
    cellKindOf(name) === "date" ||
    (isCurrent(options) && namesPeriod(name))
  );
}
