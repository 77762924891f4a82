/** A piece of the file, short enough for a message. */
export function quoted(text: string): string {
  const line = text.replace(/\s+/g, " ");
  return `"${line.length > 60 ? `${line.slice(0, 59)}…` : line}"`;
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function listed(texts: readonly string[]): string {
  const shown = texts.slice(0, 6).map(quoted).join(", ");
  return texts.length > 6 ? `${shown} and ${texts.length - 6} more` : shown;
}

export function grouped(count: number): string {
  return count.toLocaleString("en-US");
}

const NAMES_LISTED = 6;

export function formatList(names: readonly string[], joint = "and"): string {
  const rest = names.length - NAMES_LISTED + 1;
  const shown = rest > 1 ? [...names.slice(0, NAMES_LISTED - 1), `${rest} more`] : names;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} ${joint} ${shown.at(-1)}` : shown.join();
}

export function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}
