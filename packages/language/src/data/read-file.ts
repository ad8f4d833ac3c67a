import { UnreadableFile } from '../base/host.js';
import { delimitedText } from './csv.js';
import { DataError, type DataFault } from './data-error.js';
import { decode } from './decode.js';
import type { SheetRequest } from './schemas.js';
import { type Sheet, SheetReader } from './sheet.js';
import type { Source } from './source.js';

export type Reading = { sheet: Sheet } | { faults: DataFault[] };

export interface ReadInput {
  bytes: Uint8Array;
  requests: SheetRequest[];
}

/** Reads a file in each of the ways asked for. */
export async function readFile({ bytes, requests }: ReadInput): Promise<Reading[]> {
  let sourceOf: (sheet?: string) => Source;
  try {
    const workbook = isArchive(bytes) && new (await import('./workbook/workbook.js')).Workbook(bytes);
    sourceOf = workbook ? (sheet) => workbook.source(sheet) : onlySheet(delimitedText(decode(bytes)));
  } catch (error) {
    return requests.map(() => refusal(error));
  }
  const readers = new Map<string | undefined, SheetReader>();
  return requests.map((request) => {
    try {
      const reader = readers.get(request.sheet) ?? new SheetReader(sourceOf(request.sheet));
      readers.set(request.sheet, reader);
      return { sheet: reader.read(request) };
    } catch (error) {
      return refusal(error);
    }
  });
}

export const isArchive = (bytes: Uint8Array): boolean => [0x50, 0x4b, 3, 4].every((byte, k) => bytes[k] === byte);

const onlySheet = (source: Source) => (sheet?: string) => {
  if (sheet === undefined) return source;
  throw new DataError({
    code: 'data-format',
    cause: "it is text, not a workbook, so it has no sheets. Remove 'sheet'.",
  });
};

export function refusal(error: unknown): Reading {
  if (error instanceof DataError) return { faults: error.faults };
  if (!(error instanceof UnreadableFile)) throw error;
  const code = error.isTooLarge ? 'limit-file-size' : 'unreadable-file';
  return { faults: [{ code, cause: `cannot be read: ${error.message}.` }] };
}
