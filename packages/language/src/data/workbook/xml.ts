import { Parser } from 'saxen';
import { UnreadableFile } from '../../base/host.js';
import { clipped } from '../../base/words.js';

export type Attributes = Record<string, string | undefined>;

/** Names come without their prefix, since writers choose their own, and Strict files have other namespaces. */
export interface XmlListener {
  open?(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const CHUNK = 2 ** 16;

export const damaged = (cause: string): UnreadableFile =>
  new UnreadableFile(`it is a damaged workbook (${cause}). Save it again as .xlsx`);

/** Streams a part past a listener, so that neither its text nor a tree is ever held. */
export function readXml(bytes: Uint8Array, listener: XmlListener, isDone = () => false): void {
  const parser = new Parser()
    .on('openTag', (name, attributes) => listener.open?.(localName(name), () => attributes() || {}))
    .on('closeTag', (name) => listener.close?.(localName(name)))
    .on('text', (text) => listener.text?.(decodeXml(text)))
    .on('cdata', (text) => listener.text?.(text))
    .on('error', ({ message }) => {
      throw damaged(clipped(message));
    });
  const decoder = new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
  for (let at = 0; at < bytes.length; at += CHUNK) {
    parser.write(decoder.decode(bytes.subarray(at, at + CHUNK), { stream: true }));
    if (isDone()) return;
  }
  parser.end();
}

export interface Element {
  name: string;
  parent: string;
  /** Decoded, and without their prefixes. */
  attributes: Attributes;
}

/** All the elements of a small part, in order. */
export function elementsOf(bytes: Uint8Array | undefined): Element[] {
  const [elements, path]: [Element[], string[]] = [[], []];
  if (!bytes) return elements;
  readXml(bytes, {
    open(name, attributes) {
      const pairs = Object.entries(attributes()).map(([key, value = '']) => [localName(key), decodeXml(value)]);
      elements.push({ name, parent: path.at(-1) ?? '', attributes: Object.fromEntries(pairs) });
      path.push(name);
    },
    close: () => path.pop(),
  });
  return elements;
}

export const isTrue = (flag: string | undefined): boolean => flag === '1' || flag === 'true';

const localName = (name: string) => (name.length > 2 ? name.slice(name.indexOf(':') + 1) : name);

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The parser's own decoding cuts a character beyond 16 bits, such as an emoji, in two. */
const decodeXml = (text: string): string =>
  text.includes('&')
    ? text.replace(/&(?:(amp|lt|gt|quot|apos)|#(\d+|x[\da-fA-F]+));/g, (_, name, code) =>
        name ? ENTITIES[name] : String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)),
      )
    : text;
