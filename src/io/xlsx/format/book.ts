import { InputError } from "../../../errors.ts";
import { type Format, readFormats } from "./formats.ts";
import type { DateSystem } from "./serial.ts";
import { readString } from "./sheet-rows.ts";
import { damaged, decodeXml, Tags } from "./xml.ts";

/** A workbook's parts, and what all its sheets share. */
export interface Book {
  readonly parts: Record<string, Uint8Array>;
  /** The part that lists the sheets. */
  readonly path: string;
  readonly links: readonly Link[];
  readonly sheets: readonly Sheet[];
  readonly system: DateSystem;
  /** Whether the program that saved it left the formulas for a spreadsheet to compute. */
  readonly awaitsCalculation: boolean;
  /** Whether it is set to recalculate only when told to. */
  readonly isManual: boolean;
  readonly strings: readonly string[];
  readonly formats: readonly Format[];
}

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly hidden: boolean;
}

interface Link {
  readonly id: string;
  /** The last word of the relationship's type, which strict and transitional files share. */
  readonly type: string;
  readonly path: string;
}

type Parts = Book["parts"];

const SAVE_AS = "Save it as .xlsx or CSV and open that.";
const OTHER_KINDS: readonly (readonly [part: RegExp, message: string])[] = [
  [/^xl\/workbook\.bin$/, `The file is a binary Excel workbook (.xlsb). ${SAVE_AS}`],
  [/^content\.xml$/, `The file is an OpenDocument file, such as .ods. ${SAVE_AS}`],
  [/^Index\/.*\.iwa$/, `The file is an Apple Numbers document. ${SAVE_AS}`],
  [/^word\//, "The file is a Word document, not a workbook. Copy its table and paste that."],
  [/^ppt\//, "The file is a PowerPoint presentation, not a workbook. Copy its table and paste that."],
];

export function openBook(parts: Parts, names: readonly string[] = Object.keys(parts)): Book {
  const other = OTHER_KINDS.find(([part]) => names.some((name) => part.test(name)));
  if (other) throw new InputError(other[1]);
  const path = readLinks(parts, "").find(({ type }) => type === "officeDocument")?.path;
  if (path === undefined) {
    throw new InputError("The file is a zip archive, not a workbook. Unpack it and open the file inside.");
  }
  const links = readLinks(parts, path);
  const linksById = new Map(links.map((link) => [link.id, link]));
  const sheets: Sheet[] = [];
  let system: DateSystem = 1900;
  let awaitsCalculation = false;
  let isManual = false;
  const tags = new Tags(partText(parts, path));
  const isSet = (flag: string) => /^(?:1|true)$/.test(tags.attribute(flag) ?? "");
  while (tags.find("workbookPr", "sheet", "calcPr")) {
    if (isSet("date1904")) system = 1904;
    if (isSet("fullCalcOnLoad")) awaitsCalculation = true;
    if (tags.attribute("calcMode") === "manual") isManual = true;
    if (tags.name !== "sheet") continue;
    const [, , id] = /:id\s*=\s*(["'])(.*?)\1/.exec(tags.xml.slice(tags.start, tags.end)) ?? [];
    const link = linksById.get(id);
    const hidden = /hidden/i.test(tags.attribute("state") ?? "");
    if (!link && !hidden) throw damaged("a sheet is absent");
    if (link?.type === "worksheet")
      sheets.push({ name: tags.attribute("name") ?? "", path: link.path, hidden });
  }
  if (new Set(sheets.map((sheet) => sheet.path)).size < sheets.length)
    throw damaged("a sheet is listed twice");
  const linked = (wanted: string) => {
    const link = links.find(({ type }) => type === wanted);
    return link ? partText(parts, link.path) : "";
  };
  // Some programs link to a list of strings that they had no need to write.
  const hasStrings = links.some((link) => link.type === "sharedStrings" && link.path in parts);
  const strings = hasStrings ? readStrings(linked("sharedStrings")) : [];
  return {
    parts,
    path,
    links,
    sheets,
    system,
    awaitsCalculation,
    isManual,
    strings,
    formats: readFormats(linked("styles")),
  };
}

export function partText(parts: Parts, path: string): string {
  if (!(path in parts)) throw damaged("a part of it is absent");
  return decodeXml(parts[path]);
}

/** The part that lists what another part links to. */
export function linksPath(path: string): string {
  const folderEnd = path.lastIndexOf("/") + 1;
  return `${path.slice(0, folderEnd)}_rels/${path.slice(folderEnd)}.rels`;
}

export function readLinks(parts: Parts, from: string): Link[] {
  // Names of parts ignore case, and some programs write them with backslashes.
  const plain = (name: string) => name.replaceAll("\\", "/").toLowerCase();
  const names = new Map(Object.keys(parts).map((name) => [plain(name), name]));
  const list = names.get(linksPath(plain(from)));
  const links: Link[] = [];
  const tags = new Tags(list === undefined ? "" : partText(parts, list));
  while (tags.find("Relationship")) {
    const target = plain(tags.attribute("Target") ?? "");
    const steps = target.startsWith("/") ? [] : plain(from).split("/").slice(0, -1);
    for (const step of target.split("/")) {
      if (step === "..") steps.pop();
      else if (step !== "." && step !== "") steps.push(step);
    }
    const type = tags.attribute("Type")?.split("/").at(-1) ?? "";
    links.push({ id: tags.attribute("Id") ?? "", type, path: names.get(steps.join("/")) ?? steps.join("/") });
  }
  return links;
}

function readStrings(xml: string): string[] {
  const strings: string[] = [];
  for (const tags = new Tags(xml); tags.find("si"); ) strings.push(readString(tags));
  return strings;
}
