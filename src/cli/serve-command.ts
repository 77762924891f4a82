import open from "open";
import { AmbiguityError } from "../errors.ts";
import type { ReadOptions } from "../io/table.ts";
import { fileNameOf, openDocument, readOptionsIn } from "./document.ts";
import { readInput } from "./files.ts";
import { type ServedFile, serveEditor } from "./server.ts";

/** A steady address lets the browser keep its cache between runs. */
const USUAL_PORT = 7373;

export async function serveCommand(
  path: string | undefined,
  { port, open: openBrowser, ...flags }: ReadOptions & { port?: number; open: boolean },
): Promise<void> {
  const file = path === undefined ? null : await checkedFile(path, readOptionsIn(flags));
  const { address } = await (port === undefined
    ? serveEditor(file, USUAL_PORT).catch(() => serveEditor(file, 0))
    : serveEditor(file, port));
  console.log(address);
  if (!openBrowser) return;
  const noBrowser = (): void => console.error("No browser could be started. Open the address above in one.");
  await open(address).then((browser) => browser.once("error", noBrowser), noBrowser);
}

async function checkedFile(path: string, options: ReadOptions): Promise<ServedFile> {
  const bytes = await readInput(path);
  try {
    openDocument(path, bytes, options);
  } catch (error) {
    // The page can ask.
    if (!(error instanceof AmbiguityError)) throw error;
  }
  return { name: fileNameOf(path, bytes), bytes, options };
}
