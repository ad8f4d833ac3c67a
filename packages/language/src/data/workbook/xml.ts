import { clipped } from '../../base/words.js';
import { type Attributes, damaged, type XmlListener, XmlScanner } from './xml-scanner.js';

const CHUNK = 2 ** 16;

/** Streams a part past a listener, so that neither its text nor a tree is ever held. */
export function readXml(bytes: Uint8Array, listener: XmlListener, isDone = () => false): void {
  const [scanner, decoder] = [new XmlScanner(listener), decoderFor(bytes)];
  for (let at = 0; at < bytes.length; ) {
    // Pieces grow with an unfinished text, which is scanned again with each.
    const piece = bytes.subarray(at, at + Math.max(CHUNK, scanner.rest.length));
    scanner.write(decoder.decode(piece, { stream: true }));
    if (isDone()) return;
    at += piece.length;
  }
  scanner.end();
}

function decoderFor(bytes: Uint8Array) {
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be');
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le');
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const [, declared = 'utf-8'] = /^<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/.exec(start) ?? [];
  try {
    // Some writers declare UTF-16, and then write single bytes.
    return new TextDecoder(/^utf/i.test(declared) ? 'utf-8' : declared);
  } catch {
    throw damaged(`its XML is in the unknown encoding "${clipped(declared)}"`);
  }
}

export interface Element {
  name: string;
  parent: string;
  attributes: Attributes;
}

/** All the elements of a small part, in order. */
export function elementsOf(bytes: Uint8Array | undefined): Element[] {
  const [elements, path]: [Element[], string[]] = [[], []];
  if (!bytes) return elements;
  readXml(bytes, {
    open(name, attributes) {
      elements.push({ name, parent: path.at(-1) ?? '', attributes });
      path.push(name);
    },
    close: () => path.pop(),
  });
  return elements;
}

export const isTrue = (flag: string | undefined): boolean => flag !== undefined && /^\s*(1|true)\s*$/i.test(flag);
export const isFalse = (flag: string | undefined): boolean => flag !== undefined && /^\s*(0|false)\s*$/i.test(flag);

/** NaN unless the text is a decimal number. `Number` alone would take an empty text or `0x10` too. */
export const doubleOf = (text: string | undefined): number =>
  text === undefined || /^\s*(?:$|0[box])/i.test(text) ? Number.NaN : Number(text);
