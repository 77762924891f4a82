/** In hexadecimal. A page that is served without HTTPS has no `crypto.subtle`, so there a library does it. */
export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = crypto.subtle
    ? new Uint8Array(await crypto.subtle.digest("SHA-256", bytes))
    : await hashedByHand(bytes.slice());
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** It takes a copy, since the caller may give its bytes away while the library loads. */
async function hashedByHand(copy: Uint8Array): Promise<Uint8Array> {
  return (await import("@noble/hashes/sha2.js")).sha256(copy);
}
