/** A line without control characters, so that a file's own text cannot steer the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, " ");
}
