import { InputError } from "../../../errors.ts";

const SPACE = 32;
const QUOTE = 34;
const APOSTROPHE = 39;
const SLASH = 47;
const COLON = 58;
const EQUALS = 61;
const GREATER = 62;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const DEEPEST = 200;

export function damaged(what: string): InputError {
  return new InputError(`The workbook is damaged: ${what}. Open it in a spreadsheet and save it again.`);
}

/** Walks over the tags of a document and says where each lies, so that one can be replaced in place. */
export class Tags {
  /** Without the namespace prefix. */
  name = "";
  /** With its colon, or empty. */
  prefix = "";
  /** Whether this is a start tag or an empty element, rather than an end tag. */
  opens = false;
  start = 0;
  end = 0;
  private isEmpty = false;
  private readonly ancestors: string[] = [];
  /** For each attribute, where its name starts and ends and where its value does. */
  private readonly bounds: number[] = [];
  private boundCount = 0;

  constructor(readonly xml: string) {}

  /** Moves to the next element with one of these names, at any depth. */
  find(...names: string[]): boolean {
    while (this.next()) if (this.opens && names.includes(this.name)) return true;
    return false;
  }

  /** What `child` needs to know of the current element; -1 if it has no content. */
  get level(): number {
    return this.isEmpty ? -1 : this.ancestors.length;
  }

  /** Moves to the next child of the element at `level` or, if there is none, to that element's end tag. */
  child(level: number): boolean {
    if (level < 0) return false;
    while (this.next() && this.ancestors.length >= level) {
      if (this.opens && this.ancestors.length === (this.isEmpty ? level : level + 1)) return true;
    }
    return false;
  }

  attribute(name: string): string | undefined {
    const { xml, bounds } = this;
    for (let i = 0; i < this.boundCount; i += 4) {
      if (bounds[i + 1] - bounds[i] === name.length && xml.startsWith(name, bounds[i])) {
        return unescapeXml(xml.slice(bounds[i + 2], bounds[i + 3]));
      }
    }
    return undefined;
  }

  /** The current element's text. Moves to its end tag. */
  text(): string {
    const { level, end } = this;
    if (level < 0) return "";
    while (this.child(level));
    const content = this.xml.slice(end, this.start);
    if (!content.includes("<")) return unescapeXml(content);
    return content.replace(/<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<[^>]*>|([^<]+)/gs, (_, literal, plain) =>
      plain === undefined ? (literal ?? "") : unescapeXml(plain),
    );
  }

  /** Moves to the next tag of any kind. */
  next(): boolean {
    const { xml } = this;
    let start = xml.indexOf("<", this.end);
    while (start >= 0 && (xml[start + 1] === "?" || xml[start + 1] === "!")) {
      start = xml.indexOf("<", this.endOfAside(start));
    }
    if (start < 0) {
      if (this.ancestors.length > 0) throw damaged("a part of it stops short");
      return false;
    }
    this.start = start;
    this.opens = xml.charCodeAt(start + 1) !== SLASH;
    const from = start + (this.opens ? 1 : 2);
    let [local, at] = [from, from];
    for (let code = xml.charCodeAt(at); code > SPACE && code !== SLASH && code !== GREATER; ) {
      if (code === COLON) local = at + 1;
      code = xml.charCodeAt(++at);
    }
    this.prefix = local === from ? "" : xml.slice(from, local);
    this.name = xml.slice(local, at);
    at = this.scanAttributes(at);
    this.isEmpty = xml.charCodeAt(at) === SLASH;
    this.end = at + (this.isEmpty ? 2 : 1);
    if (this.opens && !this.isEmpty) this.ancestors.push(this.name);
    const matches = this.opens || (!this.isEmpty && this.ancestors.pop() === this.name);
    if (!matches || xml.charCodeAt(this.end - 1) !== GREATER || this.ancestors.length > DEEPEST) {
      throw malformed();
    }
    return true;
  }

  private scanAttributes(from: number): number {
    const { xml, bounds } = this;
    this.boundCount = 0;
    for (let at = this.skipSpace(from); ; at = this.skipSpace(at + 1)) {
      let code = xml.charCodeAt(at);
      if (code === SLASH || code === GREATER) return at;
      bounds[this.boundCount++] = at;
      while (code > SPACE && code !== EQUALS && code !== GREATER) code = xml.charCodeAt(++at);
      bounds[this.boundCount++] = at;
      at = this.skipSpace(at);
      if (xml.charCodeAt(at) !== EQUALS) throw malformed();
      at = this.skipSpace(at + 1);
      code = xml.charCodeAt(at);
      bounds[this.boundCount++] = at + 1;
      at = code === QUOTE || code === APOSTROPHE ? xml.indexOf(xml[at], at + 1) : -1;
      if (at < 0) throw malformed();
      bounds[this.boundCount++] = at;
    }
  }

  private skipSpace(from: number): number {
    let at = from;
    while (this.xml.charCodeAt(at) <= SPACE) at++;
    return at;
  }

  /** Declarations, comments and literal text. A document type could define entities, and no workbook has one. */
  private endOfAside(start: number): number {
    const { xml } = this;
    const closer = xml[start + 1] === "?" ? "?>" : xml.startsWith("<!--", start) ? "-->" : "]]>";
    const end = closer === "]]>" && !xml.startsWith("<![CDATA[", start) ? -1 : xml.indexOf(closer, start);
    if (end < 0) throw malformed();
    return end;
  }
}

function malformed(): InputError {
  return damaged("a part of it is not well-formed XML");
}

export function unescapeXml(text: string): string {
  if (!text.includes("&")) return text;
  return text.replace(/&(#x[\da-fA-F]+|#\d+|[a-z]+);/g, (whole, entity: string) => {
    if (entity[0] !== "#") return ENTITIES.get(entity) ?? whole;
    const code = Number(`0${entity.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (sign) => `&${[...ENTITIES].find(([, own]) => own === sign)?.[0]};`);
}

/** An element whose start tag has an attribute set, or removed if `value` is null. */
export function withAttribute(element: string, name: string, value: string | null): string {
  return element.replace(
    /^(<[^\s/>]+)((?:\s*[^\s=>]+\s*=\s*(?:"[^"]*"|'[^']*'))*)/,
    (_, open, attributes) => {
      const all: string[] = attributes.match(/[^\s=]+\s*=\s*(?:"[^"]*"|'[^']*')/g) ?? [];
      const others = all.filter((attribute) => attribute.split("=")[0].trim() !== name);
      return [open, ...(value === null ? [] : [`${name}="${value}"`]), ...others].join(" ");
    },
  );
}

/** The document with the current tag replaced. */
export function replaceTag({ xml, start, end }: Tags, replace: (tag: string) => string): string {
  return xml.slice(0, start) + replace(xml.slice(start, end)) + xml.slice(end);
}

/** Text to put in place of a stretch of a document. */
export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** `splices` are in order, and do not overlap. */
export function spliced(xml: string, splices: Iterable<Splice>): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const { start, end, text } of splices) {
    pieces.push(xml.slice(copied, start), text);
    copied = end;
  }
  return pieces.join("") + xml.slice(copied);
}

export function decodeXml(bytes: Uint8Array): string {
  if (bytes[0] < 0xfe) return new TextDecoder().decode(bytes);
  // Whatever is written back is UTF-8.
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-16be").decode(bytes);
  return text.replace(/^(<\?xml[^>]{0,40})utf-16/i, "$1UTF-8");
}

export function encodeXml(xml: string): Uint8Array {
  return new TextEncoder().encode(xml);
}
