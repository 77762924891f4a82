const UNUSUAL = /[\u200b-\u200f\u202a-\u202e\u2060\ufeff％（）＋-：]/g;
const FULL_WIDTH_SHIFT = 0xfee0;

/** A number or date without invisible marks, and with full-width digits and signs as ASCII. */
export function plainText(text: string): string {
  return text.replace(UNUSUAL, (character) =>
    character >= "％" ? String.fromCharCode(character.charCodeAt(0) - FULL_WIDTH_SHIFT) : "",
  );
}
