import type { Storage } from '../base/host.js';
import { UnreadableFile } from '../base/host.js';
import { LIMITS } from '../base/limits.js';
import { type Access, locate } from './locate.js';
import { isArchive, type ReadInput, type Reading, readFile, refusal } from './read-file.js';
import type { SheetRequest } from './schemas.js';

/** A data file as the source names it, and how it is to be read. */
export interface DataRequest extends SheetRequest {
  path: string;
  /** The path letter for letter, if reading it as a name has changed it. It is tried first. */
  written?: string;
}

export interface DataFile {
  /** Absent if the path leads nowhere that may be read. */
  uri?: string;
  /** Changes whenever the reading may have. */
  version: string;
  /** Absent while a worker is still reading the file. */
  reading?: Reading;
}

/** The data of one `.contract` file, by `requestKey`. It is plain data, so elaboration never waits and can run anywhere. */
export type DataSet = ReadonlyMap<string, DataFile>;

export const requestKey = (request: DataRequest): string => JSON.stringify(request);

export const isSameData = (first: DataSet, second: DataSet): boolean =>
  first.size === second.size && [...first].every(([key, { version }]) => second.get(key)?.version === version);

/** A smaller file is read in less time than a worker takes to start. */
const MAX_DIRECT_BYTES = 2 ** 17;

const LOCK_FILE = /(?:^|[\\/])(?:~\$([^\\/]+\.xls[xm])|\.~lock\.([^\\/]+)#)$/i;

interface Entry {
  uri: string;
  version: string;
  readings?: Reading[];
  /** Settles once the file is read, or handed to a worker. */
  begun?: Promise<void>;
  /** Settles once the worker has read it. */
  done?: Promise<void>;
}

/** Reads data files, and keeps their sheets until they change. */
export class DataFiles {
  private readonly entries = new Map<string, Entry>();

  /** With `offload`, `load` does not wait for a large file unless told to, and a later call finds it read. */
  constructor(
    private readonly storage: Storage,
    private readonly offload?: (input: ReadInput) => Promise<Reading[]>,
  ) {}

  async load(requests: DataRequest[], access: Access, waits = false): Promise<DataSet> {
    const files = new Map<string, DataFile>();
    const pathOf = ({ path, written }: DataRequest) => written ?? path;
    for (const path of new Set(requests.map(pathOf))) {
      const ways = new Map(
        requests.filter((request) => pathOf(request) === path).map((request) => [requestKey(request), request]),
      );
      const entry = await this.entryFor([...ways.values()], access);
      if (waits) await entry.done;
      const { uri, version, readings } = entry;
      for (const [k, key] of [...ways.keys()].entries())
        files.set(key, { uri: uri || undefined, version: readings ? version : '', reading: readings?.[k] });
    }
    return files;
  }

  keepOnly(uris: ReadonlySet<string | undefined>): void {
    for (const [key, { uri }] of this.entries) if (!uris.has(uri)) this.entries.delete(key);
  }

  private async entryFor(requests: DataRequest[], access: Access): Promise<Entry> {
    const [{ path, written = path }] = requests;
    const refusals = (error: unknown) => requests.map(() => refusal(error));
    try {
      const { uri, stamp } = await locate(this.storage, [written, path], access);
      const [key, version] = [JSON.stringify([uri, requests]), `${uri} ${stamp}`];
      const known = this.entries.get(key);
      const entry: Entry = known?.version === version ? known : { uri, version };
      const settle = (readings: Reading[]) => {
        entry.readings = readings;
      };
      entry.begun ??= this.storage.read(uri, LIMITS.dataBytes).then(
        async (bytes) => {
          const locked = !isArchive(bytes) && LOCK_FILE.exec(path)?.slice(1).find(Boolean);
          if (locked)
            return settle(
              refusals(
                new UnreadableFile(
                  `it is the lock that a spreadsheet keeps while ${locked} is open. Name that file instead`,
                ),
              ),
            );
          // A small workbook may unpack to a large one.
          const isSmall = bytes.length <= MAX_DIRECT_BYTES / (isArchive(bytes) ? 8 : 1);
          const read = (!isSmall && this.offload) || readFile;
          // A reader that throws must not take the server with it.
          entry.done = read({ bytes, requests }).then(settle, ({ message }) =>
            settle(refusals(new UnreadableFile(message))),
          );
          if (read === readFile) await entry.done;
        },
        (error) => settle(refusals(error)),
      );
      this.entries.set(key, entry);
      await entry.begun;
      return entry;
    } catch (error) {
      return { uri: '', version: String(error), readings: refusals(error) };
    }
  }
}
