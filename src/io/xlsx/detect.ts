/** Whether a file starts as a zip archive does. A workbook is one. */
export function isZip(bytes: Uint8Array): boolean {
  const [p, k, third, fourth] = bytes;
  return p === 0x50 && k === 0x4b && (third === 3 || third === 5) && fourth === third + 1;
}
