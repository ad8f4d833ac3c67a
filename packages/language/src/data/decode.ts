import { UnreadableFile } from '../base/host.js';
import { decodeAs, encodeAs } from './encodings.js';

const MARKS: [bytes: number[], encoding: string][] = [
  [[0xff, 0xfe, 0, 0], 'utf-32le'],
  [[0, 0, 0xfe, 0xff], 'utf-32be'],
  [[0xff, 0xfe], 'utf-16le'],
  [[0xfe, 0xff], 'utf-16be'],
  [[0xef, 0xbb, 0xbf], 'utf-8'],
];
const WORKBOOKS = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** Text from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else from Windows-1252. */
export const decode = (bytes: Uint8Array): string => decodeReversibly(bytes).text;

/** `encode` writes new text the way these bytes were written. */
export function decodeReversibly(bytes: Uint8Array): { text: string; encode(text: string): Uint8Array } {
  const startsWith = (prefix: number[]) => prefix.every((byte, k) => bytes[k] === byte);
  if (WORKBOOKS.some(startsWith))
    throw new UnreadableFile(
      'it is an old or protected workbook, or an archive, not text. Save the sheet as .xlsx or CSV',
    );
  const marked = MARKS.find(([mark]) => startsWith(mark))?.[1];
  const encoding = (marked === 'utf-8' ? undefined : (marked ?? unmarkedUtf16(bytes))) ?? narrowEncoding(bytes);
  const text = decodeAs(bytes, encoding);
  if (text.includes('\0')) throw new UnreadableFile('it is a binary file, not text');
  return {
    // DOS ends a file with Ctrl-Z.
    text: text.endsWith('\x1a') ? text.slice(0, -1) : text,
    encode: (changed) => encodeAs(marked && encoding !== 'windows-1252' ? `\ufeff${changed}` : changed, encoding),
  };
}

function narrowEncoding(bytes: Uint8Array): string {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return 'utf-8';
  } catch {
    // Windows-1252 hardly ever happens to form UTF-8 sequences, so a file with many of them is damaged UTF-8.
    const sample = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    const [good, bad] = [/[^\p{ASCII}\ufffd]/gu, /\ufffd/g].map(
      (pattern) => sample.length - sample.replace(pattern, '').length,
    );
    if (good >= bad) {
      const line = sample.slice(0, sample.indexOf('\ufffd')).split(/\r\n?|\n/).length;
      throw new UnreadableFile(`it is UTF-8, but line ${line} holds a byte that is not. Save it again as UTF-8`);
    }
    return 'windows-1252';
  }
}

/** Mostly Latin text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 2000);
  const zeros = [0, 1].map((parity) => sample.filter((byte, k) => byte === 0 && k % 2 === parity).length);
  if (Math.max(...zeros) <= sample.length / 5 || Math.min(...zeros) > sample.length / 50) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}
