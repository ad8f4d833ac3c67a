import { UnreadableFile } from '../../base/host.js';
import { clipped } from '../../base/words.js';

/** Decoded, and without their prefixes. */
export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix, since writers choose their own, and Strict files have other namespaces. */
export interface XmlListener {
  open?(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export const damaged = (cause: string): UnreadableFile =>
  new UnreadableFile(`it is a damaged workbook (${cause}). Save it again as .xlsx`);

const [SPACE, BANG, QUOTE, APOSTROPHE, SLASH, LESS, EQUALS, GREATER, QUESTION] = [...' !"\'/<=>?'].map((character) =>
  character.charCodeAt(0),
);
const CDATA = '<![CDATA[';
const NONE: Attributes = {};
/** The markup goes on in the next piece. */
const UNFINISHED = -1;

/**
 * Scans XML that comes in pieces. It leaves out what ECMA-376 lets a reader pass over: extension lists, ignorable
 * namespaces, and every alternative but the fallback.
 */
export class XmlScanner {
  /** What is left of the last piece. */
  rest = '';
  private readonly path: string[] = [];
  private readonly ignorable = new Set<string>();
  /** The depth of the element that is being passed over. */
  private skipped = Number.POSITIVE_INFINITY;
  private hasRoot = false;

  constructor(private readonly listener: XmlListener) {}

  write(piece: string): void {
    // Joining gives a flat string, which is quicker to index than a sum of two.
    const xml = [this.rest, piece].join('');
    let at = 0;
    while (at < xml.length) {
      const start = xml.charCodeAt(at) === LESS ? at : xml.indexOf('<', at);
      if (start < 0) break;
      if (start > at) this.text(decoded(xml.slice(at, start)));
      at = start;
      const next = xml.charCodeAt(at + 1);
      const end =
        next === SLASH
          ? this.endTag(xml, at)
          : next === BANG || next === QUESTION
            ? this.aside(xml, at)
            : this.startTag(xml, at);
      if (end === UNFINISHED) break;
      at = end;
    }
    this.rest = xml.slice(at);
  }

  end(): void {
    if (this.path.length > 0 || !this.hasRoot) throw damaged('its XML ends too early');
  }

  private startTag(xml: string, start: number): number {
    let at = endOfName(xml, start + 1);
    const name = xml.slice(start + 1, at);
    let attributes = NONE;
    for (at = endOfSpace(xml, at); at < xml.length; at = endOfSpace(xml, at)) {
      const code = xml.charCodeAt(at);
      if (code === GREATER || code === SLASH) {
        const end = at + (code === SLASH ? 2 : 1);
        if (end > xml.length) break;
        if (name === '' || xml.charCodeAt(end - 1) !== GREATER) throw malformed(xml, start);
        this.open(name, attributes);
        if (code === SLASH) this.close(name);
        return end;
      }
      const keyEnd = endOfName(xml, at);
      const equals = endOfSpace(xml, keyEnd);
      const opening = endOfSpace(xml, equals + 1);
      if (opening >= xml.length) break;
      const quote = xml.charCodeAt(opening);
      if (xml.charCodeAt(equals) !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE)) throw malformed(xml, start);
      const closing = xml.indexOf(quote === QUOTE ? '"' : "'", opening + 1);
      if (closing < 0) break;
      if (attributes === NONE) attributes = {};
      const [key, value] = [xml.slice(at, keyEnd), decoded(xml.slice(opening + 1, closing))];
      if (key.length > 2 && key.includes(':')) this.addPrefixed(attributes, key, value, name);
      else attributes[key] = value;
      at = closing + 1;
    }
    return UNFINISHED;
  }

  /** Of the attributes from other namespaces, only a relationship's id means anything here. */
  private addPrefixed(attributes: Attributes, key: string, value: string, element: string): void {
    const [prefix, name] = key.split(':');
    if (prefix === 'xmlns' || this.ignorable.has(prefix)) return;
    if (name === 'Ignorable') for (const ignored of value.split(/\s+/)) this.ignorable.add(ignored);
    else if (name === 'id' || element.startsWith(`${prefix}:`)) attributes[name] ??= value;
  }

  private endTag(xml: string, start: number): number {
    const end = xml.indexOf('>', start);
    if (end < 0) return UNFINISHED;
    const name = this.path[this.path.length - 1];
    if (name === undefined || !xml.startsWith(name, start + 2) || endOfSpace(xml, start + 2 + name.length) !== end)
      throw malformed(xml, start);
    this.close(name);
    return end + 1;
  }

  /** A comment, a processing instruction, a CDATA section or a document type. */
  private aside(xml: string, start: number): number {
    const [opening, closing] = ASIDES.find(([mark]) => xml.startsWith(mark, start)) ?? ['<!', '>'];
    const end = xml.indexOf(closing, start + opening.length);
    if (end < 0) return UNFINISHED;
    const content = xml.slice(start + opening.length, end);
    if (opening === CDATA) this.text(content);
    else if (opening === '<!' && content.includes('['))
      throw damaged('its XML declares entities or defaults in a DTD, which the format forbids');
    return end + closing.length;
  }

  private open(name: string, attributes: Attributes): void {
    this.hasRoot = true;
    if (this.path.push(name) > this.skipped) return;
    const colon = name.length > 2 ? name.indexOf(':') : -1;
    const local = colon < 0 ? name : name.slice(colon + 1);
    if (local === 'extLst' || local === 'Choice' || (colon > 0 && this.ignorable.has(name.slice(0, colon))))
      this.skipped = this.path.length;
    else if (!isWrapper(local)) this.listener.open?.(local, attributes);
  }

  private close(name: string): void {
    const depth = this.path.length;
    this.path.pop();
    if (depth === this.skipped) this.skipped = Number.POSITIVE_INFINITY;
    else if (depth < this.skipped) {
      const local = name.length > 2 ? name.slice(name.indexOf(':') + 1) : name;
      if (!isWrapper(local)) this.listener.close?.(local);
    }
  }

  private text(text: string): void {
    if (this.path.length < this.skipped) this.listener.text?.(text);
  }
}

const ASIDES = [
  ['<!--', '-->'],
  ['<?', '?>'],
  [CDATA, ']]>'],
];

const isWrapper = (name: string) => name.length > 7 && (name === 'AlternateContent' || name === 'Fallback');

const malformed = (xml: string, at: number) =>
  damaged(`its XML is malformed at ${clipped(xml.slice(at, at + 80).replace(/>.*/s, '>'))}`);

function endOfName(xml: string, start: number): number {
  let at = start;
  for (; at < xml.length; at++) {
    const code = xml.charCodeAt(at);
    if (code <= SPACE || code === SLASH || (code >= LESS && code <= GREATER)) break;
  }
  return at;
}

function endOfSpace(xml: string, start: number): number {
  let at = start;
  while (at < xml.length && xml.charCodeAt(at) <= SPACE) at++;
  return at;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const decoded = (text: string): string =>
  text.includes('&')
    ? text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (_, name, code) =>
        name ? ENTITIES[name] : String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)),
      )
    : text;
