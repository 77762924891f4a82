import { resolve } from "node:path";
import react from "@vitejs/plugin-react";
import { normalizePath, type Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { defineConfig, type TestProjectConfiguration, type TestUserConfig } from "vitest/config";
import { readAhead } from "./scripts/read-ahead.ts";
import { CONTENT_POLICY } from "./src/cli/content-policy.ts";

/** In the page itself, so that it holds on any static host. The development server needs inline scripts. */
const contentPolicy: Plugin = {
  name: "content-policy",
  apply: "build",
  transformIndexHtml: (html) =>
    html.replace(
      "<title>",
      `<meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}" />\n    <title>`,
    ),
};

/**
 * Vite bundles each worker apart, so code that the page uses too would be fetched twice. This makes the workers
 * further entries of the page's own bundle, which shares its chunks among them.
 */
const sharedWorkers: Plugin = {
  name: "shared-workers",
  apply: "build",
  enforce: "pre",
  // Vite's wrapper for dynamic imports would reach for `document` to preload, and for `window` to report a failure.
  config: () => ({
    build: { modulePreload: false },
    define: { "window.dispatchEvent": "self.dispatchEvent" },
  }),
  load(id) {
    if (!id.endsWith("?worker&url")) return null;
    const chunk = this.emitFile({ type: "chunk", id: id.replace("?worker&url", "") });
    return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
  },
};

const offline = VitePWA({
  injectRegister: false,
  manifest: {
    name: "Reweave",
    short_name: "Reweave",
    description: "Edit a time series by dragging it.",
    theme_color: "#2563eb",
    icons: [{ src: "icon.svg", sizes: "any", type: "image/svg+xml" }],
  },
  workbox: {
    globPatterns: ["**/*.{html,js,css,csv,json,wasm}", "**/denoiser-*.onnx"],
    // The WebGPU runtime is twice the size of all the rest. It is kept once used; without it WASM takes over.
    // So are the world's holidays and HiGHS, which most documents never need.
    globIgnores: ["**/*asyncify*.wasm", "**/date-holidays-*.js", "**/highs-*.wasm"],
    maximumFileSizeToCacheInBytes: 20e6,
    inlineWorkboxRuntime: true,
    clientsClaim: true,
    // The live page comes first, because the command line's server names its file in it.
    directoryIndex: null,
    navigateFallback: null,
    runtimeCaching: [
      {
        urlPattern: ({ request }) => request.mode === "navigate",
        handler: "NetworkOnly",
        options: { precacheFallback: { fallbackURL: "index.html" } },
      },
      {
        // Few people need every network, so each of the others is kept once used. There is room for two releases.
        urlPattern: /\.onnx$/,
        handler: "CacheFirst",
        options: { cacheName: "models", expiration: { maxEntries: 16 } },
      },
      {
        urlPattern: /\/(date-holidays-.*\.js|highs-.*\.wasm)$/,
        handler: "CacheFirst",
        options: { cacheName: "libraries", expiration: { maxEntries: 4 } },
      },
      {
        urlPattern: /asyncify.*\.wasm$/,
        handler: "CacheFirst",
        options: { cacheName: "webgpu", expiration: { maxEntries: 1 } },
      },
    ],
  },
});

/** A chunk of all that is imported outright from some folders, with what that needs. */
function initial(name: string, folders: readonly string[]) {
  const roots = folders.map((folder) => `${normalizePath(resolve(folder))}/`);
  const test = (id: string): boolean => roots.some((root) => normalizePath(id).startsWith(root));
  return { name, test, tags: ["$initial" as const] };
}

/** Tests that call `vi.mock`, which needs modules of their own. */
const MOCKING = ["src/io/text/size-limits.test.ts", "src/model/onnx/text-model.test.ts"];

/** Files share a process, since importing the engine and compiling the runtime take longer than most tests. */
function tests(name: string, options: TestUserConfig): TestProjectConfiguration {
  const patience = { testTimeout: 120_000, hookTimeout: 120_000, expect: { poll: { timeout: 30_000 } } };
  return { test: { name, isolate: false, ...patience, ...options } };
}

export default defineConfig({
  base: "./",
  plugins: [sharedWorkers, readAhead(), react(), contentPolicy, offline],
  optimizeDeps: { exclude: ["onnxruntime-web"] },
  build: {
    outDir: "dist/web",
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    // The holidays alone are this large, and are loaded on demand.
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      output: {
        // What the page and its workers start with compresses better in two files than in twenty.
        codeSplitting: {
          groups: [
            { ...initial("engine", ["src", "node_modules/comlink"]), priority: 1 },
            initial("page", ["app"]),
          ],
        },
        chunkFileNames: ({ moduleIds }) =>
          `assets/${moduleIds.some((id) => id.includes("/date-holidays/")) ? "date-holidays" : "[name]"}-[hash].js`,
      },
    },
  },
  test: {
    // They start in order of name, so the short files come last and keep every core busy to the end.
    projects: [
      tests("e2e", { include: ["e2e/**/*.test.ts"] }),
      tests("mocking", { include: MOCKING, isolate: true }),
      tests("units", { include: ["{app,src,bench}/**/*.test.ts"], exclude: MOCKING }),
    ],
    // The default leaves a core free, which on two cores is half the machine.
    maxWorkers: "100%",
  },
});
