import { parse } from "devalue";
import sample from "../node_modules/vega-datasets/data/seattle-weather.csv?table";
import type { Table } from "../src/io/table.ts";
import { UNPACKING } from "./packed-numbers.ts";

/** The table of the first screen's sample, if these are its bytes and it can be fetched. */
export async function sampleTable(bytes: Uint8Array, key: string): Promise<Table | null> {
  const response = key === sample?.key ? await fetch(sample.url).catch(() => null) : null;
  if (!response?.ok) return null;
  const table: Table = parse(await response.text(), UNPACKING);
  return { ...table, layout: { ...table.layout, bytes } };
}
