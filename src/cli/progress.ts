import { MINILM_BYTES, MINILM_REPOSITORY } from "../model/onnx/minilm.ts";
import type { Progress } from "../progress.ts";

const BAR_WIDTH = 24;
const ERASE_LINE = "\r\u001b[K";
/** A log gets a line for each such share of a download. */
const LOGGED_SHARE = 0.25;

/** The bar that is on the terminal now. */
let shown = "";

function isTerminal(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== "dumb";
}

function show(line: string): void {
  if (line !== shown) process.stderr.write(ERASE_LINE + line);
  shown = line;
}

/** Draws on standard error, and only where that is a terminal. */
export function progressBar(label: string): Progress {
  return (share) => {
    if (!isTerminal()) return;
    const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    // A line that wraps could not be erased.
    show(`[${bar}] ${percent(share)} ${printable(label)}`.slice(0, (process.stderr.columns || 80) - 1));
  };
}

export function eraseProgressBar(): void {
  show("");
}

/** One line on standard error, in place of any bar. */
export function say(message: string): void {
  eraseProgressBar();
  console.error(printable(message));
}

/** Says what is being fetched, and then how far it has come. */
export function downloadProgress(): Progress {
  const bar = progressBar("text encoder");
  let logged = 0;
  return (share) => {
    if (share === 0) {
      const size = `${(MINILM_BYTES / 1e6).toFixed(1)} MB`;
      say(`Fetching the text encoder ${MINILM_REPOSITORY} (${size}), once. Your notes stay on this machine.`);
    }
    if (isTerminal()) return bar(share);
    const step = Math.floor(share / LOGGED_SHARE);
    if (step > logged) say(`Fetched ${percent(step * LOGGED_SHARE)}.`);
    logged = step;
  };
}

function percent(share: number): string {
  return `${Math.floor(share * 100)}%`;
}

/** A line without control characters, so that a file's own text cannot steer the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, " ");
}
