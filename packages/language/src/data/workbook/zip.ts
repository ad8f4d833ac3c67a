import { inflateSync } from 'fflate';
import { UnreadableFile } from '../../base/host.js';
import { clipped } from '../../base/words.js';
import { damaged } from './xml-scanner.js';

/** A file in a zip's directory. fflate's own reader neither checks nor tells its checksum. */
export interface Entry {
  name: string;
  method: number;
  checksum: number;
  size: number;
  packed: Uint8Array;
}

const SIGNATURE = { local: 0x04034b50, entry: 0x02014b50, end: 0x06054b50, zip64Locator: 0x07064b50 };
const [STORED, DEFLATED] = [0, 8];
/** Stands for a number that is in the entry's Zip64 field. */
const IN_ZIP64 = 0xffffffff;

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function entriesOf(zip: Uint8Array): Entry[] {
  try {
    return readDirectory(zip);
  } catch (error) {
    if (error instanceof RangeError) throw new UnreadableFile('it is a damaged workbook or archive. Save it again');
    throw error;
  }
}

/** Throws a `RangeError` where an offset leads astray. */
function readDirectory(zip: Uint8Array): Entry[] {
  const [view, decoder] = [viewOf(zip), new TextDecoder()];
  const u16 = (at: number) => view.getUint16(at, true);
  const u32 = (at: number) => view.getUint32(at, true);
  const u64 = (at: number) => Number(view.getBigUint64(at, true));
  const nameAt = (at: number, length: number) => decoder.decode(zip.subarray(at, at + length)).replaceAll('\\', '/');
  let end = zip.length - 22;
  while (u32(end) !== SIGNATURE.end) end--;
  const end64 = end >= 20 && u32(end - 20) === SIGNATURE.zip64Locator ? u64(end - 12) : undefined;
  let [count, at] = end64 === undefined ? [u16(end + 10), u32(end + 16)] : [u64(end64 + 32), u64(end64 + 48)];
  const entries: Entry[] = [];
  for (; count > 0 || u32(at) === SIGNATURE.entry; count--) {
    const name = nameAt(at + 46, u16(at + 28));
    let field = at + 46 + u16(at + 28);
    const fieldsEnd = field + u16(at + 30);
    while (field + 4 <= fieldsEnd && u16(field) !== 1) field += 4 + u16(field + 2);
    let taken = 0;
    const [size, packedSize, local] = [24, 20, 42].map((offset) =>
      u32(at + offset) === IN_ZIP64 ? u64(field + 4 + 8 * taken++) : u32(at + offset),
    );
    // No checksum covers a name, and a part under a garbled one would pass for absent.
    if (u32(at) !== SIGNATURE.entry || u32(local) !== SIGNATURE.local || nameAt(local + 30, u16(local + 26)) !== name)
      throw new RangeError();
    const start = local + 30 + u16(local + 26) + u16(local + 28);
    const packed = zip.subarray(start, start + packedSize);
    entries.push({ name, method: u16(at + 10), checksum: u32(at + 16), size, packed });
    at = fieldsEnd + u16(at + 32);
  }
  return entries;
}

/** An entry is unpacked into the room that it declares, so a false size cannot pass a limit. */
export function unpack({ name, method, checksum, size, packed }: Entry): Uint8Array {
  const fault = (complaint: string) => damaged(`its part ${clipped(name)} ${complaint}`);
  if (method !== STORED && method !== DEFLATED) throw fault('is encrypted, or packed by an unknown method');
  let bytes = packed;
  try {
    if (method === DEFLATED && size > 0) bytes = inflateSync(packed, { out: new Uint8Array(size + 1) });
    else if (method === DEFLATED) bytes = new Uint8Array();
  } catch {
    throw fault('cannot be unpacked');
  }
  if (bytes.length !== size) throw fault('has another size than the zip declares');
  if (crc32(bytes) !== checksum) throw fault('fails its CRC-32 checksum');
  return bytes;
}

/** Entry 256 k + b is the remainder of the byte b with k zero bytes after it. */
const REMAINDERS = new Int32Array(4 * 256).map((_, k) => {
  let remainder = k & 255;
  for (let bit = 8 * ((k >> 8) + 1); bit > 0; bit--) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

function crc32(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let [crc, at] = [-1, 0];
  for (; at + 4 <= bytes.length; at += 4) {
    const word = crc ^ view.getInt32(at, true);
    crc =
      REMAINDERS[768 + (word & 255)] ^
      REMAINDERS[512 + ((word >>> 8) & 255)] ^
      REMAINDERS[256 + ((word >>> 16) & 255)] ^
      REMAINDERS[word >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ REMAINDERS[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}
