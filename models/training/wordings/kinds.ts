/** Each line is one kind of event, its wordings parted by bars. */
export const kinds = (lines: string): string[][] =>
  lines
    .trim()
    .split("\n")
    .map((line) => line.split("|"));
