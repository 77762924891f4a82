const TOKENS = ["surface", "text", "muted", "grid", "original", "curve", "mark", "limit", "danger"] as const;

export type Palette = Record<(typeof TOKENS)[number], string> & { font: string };

/** The canvas shares the page's colours, light or dark. */
export function readPalette(element: Element): Palette {
  const style = getComputedStyle(element);
  const colours = Object.fromEntries(TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)]));
  return { ...colours, font: `500 11.5px ${style.fontFamily}` } as Palette;
}
