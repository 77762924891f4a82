import type { ReadOptions, Table } from "../table.ts";
import { openSource } from "../text/encoding.ts";
import type { Separator } from "../text/records.ts";
import { nameOfSeparator } from "../text/separator.ts";

const ADDED_HEADING = / \(original\)"?([,;\t| ])/;

/** The options that read an export of a table. Annotating gives it the header or separator that it lacked. */
export function exportOptions({ layout }: Table, text: Uint8Array): ReadOptions {
  const { options, separator, encoding, bytes } = layout;
  if (options.header !== 0 && separator !== "") return options;
  const { units } = openSource(text, encoding);
  const added = ADDED_HEADING.exec(units);
  if (!added || ADDED_HEADING.test(openSource(bytes, encoding).units)) return options;
  return {
    ...options,
    ...(separator === "" && { separator: nameOfSeparator(added[1] as Separator) }),
    ...(options.header === 0 && { header: units.slice(0, added.index).split(/\r\n?|\n/).length }),
  };
}
