import { existsSync } from "node:fs";

/** A file of the installed package, whether this runs from src/ or from dist/. */
export function packageFile(path: string): URL {
  let folder = new URL("./", import.meta.url);
  while (!existsSync(new URL("package.json", folder)) && folder.pathname !== "/")
    folder = new URL("../", folder);
  return new URL(path, folder);
}
