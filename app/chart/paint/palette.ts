import { useView } from "../../view.ts";

const TOKENS = [
  "surface",
  "text",
  "muted",
  "grid",
  "border",
  "original",
  "curve",
  "mark",
  "step",
  "limit",
  "danger",
  "good",
] as const;
const SCENARIO_COLOURS = 4;

export type Palette = Record<(typeof TOKENS)[number], string> & { font: string; scenarios: string[] };

let cached: { dark: boolean; palette: Palette } | null = null;

/** The canvas shares the page's colours, light or dark. */
export function currentPalette(): Palette {
  const { dark } = useView.getState();
  if (cached?.dark === dark) return cached.palette;
  const style = getComputedStyle(document.documentElement);
  const colours = Object.fromEntries(TOKENS.map((token) => [token, style.getPropertyValue(`--${token}`)]));
  const scenarios = Array.from({ length: SCENARIO_COLOURS }, (_, i) =>
    style.getPropertyValue(`--scenario-${i}`),
  );
  cached = { dark, palette: { ...colours, scenarios, font: `500 11.5px ${style.fontFamily}` } as Palette };
  return cached.palette;
}

export function scenarioColour(index: number): string {
  return currentPalette().scenarios[index % SCENARIO_COLOURS];
}
