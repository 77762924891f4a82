import { Tags } from "./xml.ts";

/** What a number format makes of a number, as far as it changes the meaning. */
export interface Format {
  readonly kind: "number" | "percent" | "date" | "stamp" | "clock" | "duration";
  /** Whether fractions of a second are shown. */
  readonly precise: boolean;
  /** "Z" or an offset such as "+02:00" that the format writes after the time; otherwise empty. */
  readonly zone: string;
}

export const GENERAL = formatOf("General");

/** Formats that a workbook names by number alone. Those from 27 up are East Asian and Thai. */
const BUILT_IN: readonly (readonly [first: number, last: number, code: string])[] = [
  [9, 10, "0%"],
  [14, 17, "d"],
  [18, 21, "h"],
  [22, 22, "d h"],
  [27, 31, "d"],
  [32, 33, "h"],
  [34, 36, "d"],
  [45, 45, "s"],
  [46, 46, "[h]"],
  [47, 47, "s.0"],
  [50, 58, "d"],
  [67, 68, "0%"],
  [71, 74, "d"],
  [75, 76, "h"],
  [77, 77, "d h"],
  [78, 80, "s"],
  [81, 81, "d"],
];

export function isTemporal({ kind }: Format): boolean {
  return kind !== "number" && kind !== "percent";
}

/** The format of each cell style. */
export function readFormats(xml: string): Format[] {
  const custom = new Map<number, Format>();
  const ids: number[] = [];
  const tags = new Tags(xml);
  while (tags.find("numFmts", "cellXfs")) {
    for (const { level } = tags; tags.child(level); ) {
      const id = Number(tags.attribute("numFmtId") ?? 0);
      if (tags.name === "xf") ids.push(id);
      if (tags.name === "numFmt") custom.set(id, formatOf(tags.attribute("formatCode") ?? ""));
    }
  }
  const builtIn = (id: number) => BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ?? "";
  return ids.map((id) => custom.get(id) ?? formatOf(builtIn(id)));
}

export function formatOf(wholeCode: string): Format {
  // Excel allows no longer a code.
  const code = wholeCode.slice(0, 255);
  const [signs] = code.replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^\]]*\]|General/gi, "").split(";");
  const kind = kindOfSigns(signs);
  const zone = /s0*(?:\.0+)? ?(Z|[-+]\d\d:\d\d)(?:;@)?$/.exec(code.replace(/["\\]/g, ""))?.[1];
  return { kind, precise: /s\]?\.0/i.test(signs), zone: kind === "stamp" ? (zone ?? "") : "" };
}

function kindOfSigns(signs: string): Format["kind"] {
  if (signs.includes("[")) return "duration";
  // Letters beside digit places are a unit that lacks its quotes, as in 0.0 mm.
  if (/[0#?]/.test(signs.replace(/s\.0+/i, "s"))) return signs.includes("%") ? "percent" : "number";
  if (/[hs]/i.test(signs)) return /[dy]|mmm/i.test(signs) ? "stamp" : "clock";
  return /[dmy]/i.test(signs) ? "date" : "number";
}
