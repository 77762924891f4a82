import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { InputError } from "../errors.ts";
import type { ReadOptions } from "../io/table.ts";
import { NETWORK_NAMES } from "../model/networks/networks.ts";
import { packageFile } from "../model/onnx/package-root.ts";
import { CONTENT_POLICY } from "./content-policy.ts";

const LOOPBACK = "127.0.0.1";
/** Cross-origin isolation lets WASM use threads, and keeps other sites from embedding the file. */
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
  "Cross-Origin-Resource-Policy": "same-origin",
  // Workers take their policy from headers alone.
  "Content-Security-Policy": CONTENT_POLICY,
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-cache",
};

export interface ServedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
}

/** `origin` lets the page find the work that was done on this very file before. */
function describe({ name, bytes, options }: ServedFile): object {
  const origin = createHash("sha256")
    .update(bytes)
    .update(JSON.stringify([name, options]))
    .digest("hex");
  return { name, options, origin };
}

/** The package holds each model once, in models/, and leaves out the page's copies. */
async function modelAt(path: string): Promise<Uint8Array | null> {
  const [, wanted] = /^\/assets\/([a-z]+)-[\w-]+\.onnx$/.exec(path) ?? [];
  const name = NETWORK_NAMES.find((known) => known === wanted);
  return name ? readFile(packageFile(`models/${name}.onnx`)).catch(() => null) : null;
}

/** Serves the built editor, and `file` if there is one, to this machine alone. Port 0 takes any free port. */
export async function serveEditor(
  file: ServedFile | null,
  port: number,
): Promise<{ server: Server; address: string }> {
  const root = packageFile("dist/web/");
  const page = await readFile(new URL("index.html", root), "utf8").catch(() => {
    throw new Error('The editor has not been built. Run "npm run build".');
  });
  const note = file && encodeURIComponent(JSON.stringify(describe(file)));
  const html = note
    ? page.replace("</head>", () => `<meta name="reweave-file" content="${note}"></head>`)
    : page;
  const assets = sirv(fileURLToPath(root), { etag: true });

  const server = createServer((request, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    const send = (status: number, type: string, body: string | Uint8Array): void => {
      response.writeHead(status, { "Content-Type": type }).end(body);
    };
    // Another site can point its own name at this machine; it cannot change the Host header.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(request.headers.host ?? "")) {
      return send(403, "text/plain", "Open the editor at the address that it printed.");
    }
    if (request.method !== "GET" && request.method !== "HEAD") {
      response.setHeader("Allow", "GET, HEAD");
      return send(405, "text/plain", "This server only reads.");
    }
    const [path] = (request.url ?? "/").split("?");
    // /index.html stays the plain page, since that is the one kept for use offline.
    if (path === "/") return send(200, "text/html; charset=utf-8", html);
    if (path === "/file" && file) return send(200, "application/octet-stream", file.bytes);
    assets(request, response, async () => {
      const model = await modelAt(path);
      if (model) send(200, "application/octet-stream", model);
      else send(404, "text/plain", "Not found.");
    });
  });
  await new Promise<void>((resolve, reject) => {
    server.once("error", (error: NodeJS.ErrnoException) => {
      const cause = error.code === "EADDRINUSE" ? "is in use" : `cannot be opened (${error.code})`;
      reject(new InputError(`Port ${port} ${cause}. Choose another with --port.`));
    });
    server.listen(port, LOOPBACK, resolve);
  });
  return { server, address: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}
