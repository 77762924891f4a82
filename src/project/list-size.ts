import { InputError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { grouped } from "../phrases.ts";

const [QUOTE, BACKSLASH, BRACKET, BRACE] = Array.from('"\\[{', (mark) => mark.charCodeAt(0));

/** Refuses JSON with edits before it is parsed: an object takes twenty times the memory of its two bytes. */
export function checkListSize(json: Uint8Array, subject: string): void {
  const refuse = (excess: string): never => {
    throw new InputError(`${subject} ${excess}, the limit. Use fewer edits or points.`);
  };
  if (json.length > LIMITS.editListBytes) refuse(`is larger than ${LIMITS.editListBytes / 1e6} MB`);
  let entries = 0;
  let inText = false;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at];
    if (byte === QUOTE) inText = !inText;
    else if (byte === BACKSLASH) at += json[at + 1] === 0 ? 2 : 1;
    else if (!inText && (byte === BRACKET || byte === BRACE) && ++entries > LIMITS.editListEntries) {
      refuse(`holds more than ${grouped(LIMITS.editListEntries)} edits and points`);
    }
  }
}
