// TextDecoder lacks UTF-32, some versions of Node take Windows-1252 for Latin-1, and TextEncoder writes only UTF-8.

/** Windows-1252 from 0x80 to 0x9f. It is Latin-1 elsewhere. */
const WINDOWS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Without its byte-order mark. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  if (encoding === 'utf-8' || encoding === 'utf-16le') return new TextDecoder(encoding).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (encoding === 'windows-1252')
    return fromCodes(bytes.length, (k) => WINDOWS.charCodeAt(bytes[k] - 0x80) || bytes[k]);
  const text =
    encoding === 'utf-16be'
      ? fromCodes(bytes.length >> 1, (k) => view.getUint16(2 * k))
      : fromCodes(bytes.length >> 2, (k) => view.getUint32(4 * k, encoding === 'utf-32le'));
  return text.replace(/^\ufeff/, '');
}

function fromCodes(count: number, codeAt: (position: number) => number): string {
  const pieces: string[] = [];
  for (let from = 0; from < count; from += 8192) {
    const codes = Array.from({ length: Math.min(8192, count - from) }, (_, k) => codeAt(from + k));
    pieces.push(String.fromCodePoint(...codes.map((code) => (code > 0x10ffff ? 0xfffd : code))));
  }
  return pieces.join('');
}

export function encodeAs(text: string, encoding: string): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding === 'windows-1252')
    return Uint8Array.from(text, (character) =>
      WINDOWS.includes(character) ? 0x80 + WINDOWS.indexOf(character) : character.charCodeAt(0),
    );
  const width = encoding.startsWith('utf-16') ? 2 : 4;
  const units = width === 2 ? text.split('') : [...text];
  const view = new DataView(new ArrayBuffer(width * units.length));
  for (const [k, unit] of units.entries())
    view[width === 2 ? 'setUint16' : 'setUint32'](width * k, unit.codePointAt(0) as number, encoding.endsWith('le'));
  return new Uint8Array(view.buffer);
}
