import { readFileSync } from "node:fs";
import { stringify } from "devalue";
import type { Plugin } from "vite";
import { readDelimited } from "../src/io/read-delimited.ts";
import { sha256 } from "../src/math/sha256.ts";
import { PACKING } from "../workers/packed-numbers.ts";

const QUERY = "?table";

/**
 * Importing FILE?table gives the file's hash, and the address of its table as the reader made it during the build.
 * The reader is a sixth of the first screen's script, and a newcomer needs it only once they open a file.
 */
export function readAhead(): Plugin {
  let isBuilding = false;
  return {
    name: "read-ahead",
    enforce: "pre",
    configResolved: ({ command }) => {
      isBuilding = command === "build";
    },
    async load(id) {
      if (!id.endsWith(QUERY)) return null;
      if (!isBuilding) return "export default null;";
      const bytes = new Uint8Array(readFileSync(id.slice(0, -QUERY.length)));
      const table = readDelimited(bytes, {});
      const source = stringify({ ...table, layout: { ...table.layout, bytes: null } }, PACKING);
      const asset = this.emitFile({ type: "asset", name: "sample-table.json", source });
      return `export default { key: "${await sha256(bytes)}", url: import.meta.ROLLUP_FILE_URL_${asset} };`;
    },
  };
}
