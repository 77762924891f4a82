import type { Services } from "../../src/workspace/services.ts";
import { claim, keepOnly } from "./claims.ts";
import { list, read, remove, write } from "./database.ts";
import { quietly } from "./quietly.ts";
import { startEvaluator, startFiles } from "./workers.ts";

/** Long enough for any browser to have started the download. */
const LINK_LIFETIME_MS = 60_000;

/** A tab remembers its document for each `origin`: the file that the page was served with. */
export function browserServices(origin = ""): Omit<Services, "view"> {
  const asked = new URLSearchParams(location.search).get("backend");
  const tabKey = `reweave-document ${origin}`;
  return {
    startEvaluator,
    startFiles,
    download,
    backend: asked === "wasm" || asked === "webgpu" ? asked : null,
    store: {
      list,
      read,
      write,
      remove,
      claim,
      keepOnly,
      lastInTab: () => quietly(() => sessionStorage.getItem(tabKey)),
      rememberInTab: (id) => quietly(() => sessionStorage.setItem(tabKey, id)),
    },
  };
}

function download(name: string, content: Blob): void {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), LINK_LIFETIME_MS);
}
