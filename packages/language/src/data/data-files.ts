import type { Storage } from '../base/host.js';
import { UnreadableFile } from '../base/host.js';
import { LIMITS } from '../base/limits.js';
import { DataError, type DataFault } from './data-error.js';
import { decode } from './decode.js';
import { type Access, locate } from './locate.js';
import { readSheet, type Schema, type Sheet } from './sheet.js';

/** A data file as the source names it, and how it is to be read. */
export interface DataRequest {
  path: string;
  schema: Schema;
}

export type Reading = { sheet: Sheet } | { faults: DataFault[] };

export interface DataFile {
  /** Absent if the path leads nowhere that may be read. */
  uri?: string;
  /** Changes whenever the reading may have. */
  version: string;
  reading: Reading;
}

/** The data of one `.contract` file, by `requestKey`. It is plain data, so elaboration never waits and can run anywhere. */
export type DataSet = ReadonlyMap<string, DataFile>;

export const requestKey = (request: DataRequest): string => JSON.stringify(request);

export const isSameData = (first: DataSet, second: DataSet): boolean =>
  first.size === second.size && [...first].every(([key, { version }]) => second.get(key)?.version === version);

/** Reads data files, and keeps each sheet until its file changes. */
export class DataFiles {
  private readonly readings = new Map<string, { uri: string; version: string; reading: Promise<Reading> }>();

  constructor(private readonly storage: Storage) {}

  async load(requests: DataRequest[], access: Access): Promise<DataSet> {
    const files = new Map<string, DataFile>();
    for (const request of requests) files.set(requestKey(request), await this.loadOne(request, access));
    return files;
  }

  keepOnly(uris: ReadonlySet<string | undefined>): void {
    for (const [key, { uri }] of this.readings) if (!uris.has(uri)) this.readings.delete(key);
  }

  private async loadOne({ path, schema }: DataRequest, access: Access): Promise<DataFile> {
    try {
      const { uri, stamp } = await locate(this.storage, path, access);
      const [key, version] = [`${schema} ${uri}`, `${uri} ${stamp}`];
      const known = this.readings.get(key);
      const reading = known?.version === version ? known.reading : this.read(uri, schema).catch(refusal);
      this.readings.set(key, { uri, version, reading });
      return { uri, version, reading: await reading };
    } catch (error) {
      return { version: String(error), reading: refusal(error) };
    }
  }

  private async read(uri: string, schema: Schema): Promise<Reading> {
    return { sheet: readSheet(decode(await this.storage.read(uri, LIMITS.dataBytes)), schema) };
  }
}

function refusal(error: unknown): Reading {
  if (error instanceof DataError) return { faults: error.faults };
  if (!(error instanceof UnreadableFile)) throw error;
  const code = error.isTooLarge ? 'limit-file-size' : 'unreadable-file';
  return { faults: [{ code, cause: `cannot be read: ${error.message}.` }] };
}
