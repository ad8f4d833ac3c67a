import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { UnreadableFile } from '../base/host.js';
import { LIMITS } from '../base/limits.js';
import { NO_STORED_VALUE } from './table.js';

const CELL = /<((?:\w+:)?c)( [^>]*)?(?<!\/)>(.*?)<\/\1>/gs;

/**
 * Unpacks a workbook within the limits, and packs it again for the reader. That reads an error, and a formula without a
 * stored result, as an empty cell, which in a matrix would count as 0. So those become text here.
 */
export function prepareArchive(bytes: Uint8Array): Uint8Array {
  const files = unpack(bytes);
  if (!Object.keys(files).some((name) => /workbook\.xml$/.test(name)))
    throw new UnreadableFile('it is an archive, but no .xlsx workbook. Save the sheet as .xlsx or CSV');
  let cells = 0;
  for (const [name, content] of Object.entries(files)) {
    if (!/worksheets\/[^/]*\.xml$/.test(name)) continue;
    const xml = strFromU8(content).replace(/<(\w+:)?dimension [^>]*\/>/, '');
    cells += extentOf(xml);
    if (cells > LIMITS.workbookCells)
      throw new UnreadableFile(
        'its sheets pass the limit of 20,000,000 cells, counted up to the last row and column in use',
        true,
      );
    files[name] = strToU8(/[<:]f[ />]|t=["']e["']/.test(xml) ? xml.replace(CELL, showFault) : xml);
  }
  return zipSync(files, { level: 0 });
}

/** Each file is unpacked into the room that it declares, so a false size cannot pass the limit. */
function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  try {
    return unzipSync(bytes, {
      filter({ name, originalSize, size }) {
        if (!/\.xml(\.rels)?$/.test(name)) return false;
        total += Math.max(originalSize, size);
        if (total > LIMITS.unpackedBytes) throw new UnreadableFile('unpacked, it passes the limit of 256 MiB', true);
        return true;
      },
    });
  } catch (error) {
    throw error instanceof UnreadableFile
      ? error
      : new UnreadableFile('it is a damaged workbook or archive. Save it again');
  }
}

function extentOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row] of xml.matchAll(/ r=["']([A-Z]*)(\d+)["']/g)) {
    let column = 0;
    for (let k = 0; k < letters.length; k++) column = 26 * column + letters.charCodeAt(k) - 64;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

function showFault(cell: string, tag: string, attributes = '', content = ''): string {
  const stored = /<(?:\w+:)?v(?: [^>]*)?(?<!\/)>([^<]*)</.exec(content)?.[1];
  const type = / t=["'](\w+)["']/.exec(attributes)?.[1];
  const hasResult = type === 'str' ? /[<:]v[ />]/.test(content) : type === 'inlineStr' || Boolean(stored);
  if (type !== 'e' && (hasResult || !/[<:]f[ />]/.test(content))) return cell;
  const value = tag.replace(/c$/, 'v');
  return `<${tag}${attributes.replace(/ t=["']\w+["']/, '')} t="str"><${value}>${stored || NO_STORED_VALUE}</${value}></${tag}>`;
}
