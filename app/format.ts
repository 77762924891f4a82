export const ROUGH_NAME = "Rough forecast";
export const PRO_RATA = "A total or average changes every row by the same share, with no easing at the ends";
export const DRAW_MODES = { sample: "Lifelike", likely: "Likeliest" };

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
