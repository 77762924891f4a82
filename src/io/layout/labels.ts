import type { Column } from "../text/column.ts";

/** The one series of a plain table is judged on this many rows, which keeps reading quick. */
const SAMPLED_ROWS = 2000;

/** For each id's rows, the text of every column that is the same throughout each id. Blank cells repeat the one above. */
export function findLabels(
  columns: readonly Column[],
  ids: readonly Uint32Array[],
): Record<string, string>[] {
  const found = columns.flatMap((column) => {
    const texts: string[] = [];
    for (const rows of ids) {
      const stride = ids.length > 1 ? 1 : Math.ceil(rows.length / SAMPLED_ROWS);
      let own = "";
      for (let i = 0; i < rows.length; i += stride) {
        const text = column.text(rows[i]);
        if (text && own && text !== own) return [];
        own ||= text;
      }
      texts.push(own);
    }
    return texts.some(Boolean) ? [{ name: column.name, texts }] : [];
  });
  return ids.map((_, id) =>
    Object.fromEntries(found.map(({ name, texts }) => [name, texts[id].normalize("NFC") || "(blank)"])),
  );
}
