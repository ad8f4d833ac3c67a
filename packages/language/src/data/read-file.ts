import { UnreadableFile } from '../base/host.js';
import { DataError, type DataFault } from './data-error.js';
import { decode } from './decode.js';
import { type Sheet, SheetReader, type SheetRequest } from './sheet.js';

export type Reading = { sheet: Sheet } | { faults: DataFault[] };

export interface ReadInput {
  bytes: Uint8Array;
  requests: SheetRequest[];
}

/** Reads a file in each of the ways asked for. */
export function readFile({ bytes, requests }: ReadInput): Reading[] {
  let reader: SheetReader | undefined;
  return requests.map((request) => {
    try {
      reader ??= new SheetReader(decode(bytes));
      return { sheet: reader.read(request) };
    } catch (error) {
      return refusal(error);
    }
  });
}

export function refusal(error: unknown): Reading {
  if (error instanceof DataError) return { faults: error.faults };
  if (!(error instanceof UnreadableFile)) throw error;
  const code = error.isTooLarge ? 'limit-file-size' : 'unreadable-file';
  return { faults: [{ code, cause: `cannot be read: ${error.message}.` }] };
}
