/** Where the text encoder comes from: the hub, and the hosts to which it redirects for large files. */
const HUB_HOSTS = "https://huggingface.co https://*.huggingface.co https://*.hf.co";

/** The page may load its own files, fetch the text encoder and run WebAssembly, and nothing else. */
export const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  `connect-src 'self' ${HUB_HOSTS}`,
  "manifest-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");
