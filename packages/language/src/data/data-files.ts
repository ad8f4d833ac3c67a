import { type Host, UnreadableFile } from '../host.js';
import { LIMITS } from '../limits.js';
import { DataError } from './data-error.js';
import { decode } from './decode.js';
import { readSheet, type Schema, type Sheet } from './sheet.js';

/** The data files of one `.contract` file, as elaboration sees them. Both methods throw a `DataError`. */
export interface DataSource {
  locate(written: string): string;
  read(path: string, schema: Schema): Sheet;
}

/** Reads data files, and keeps each sheet until its file changes. */
export class DataFiles {
  private readonly sheets = new Map<string, { path: string; stamp: string; outcome: Sheet | DataError }>();

  constructor(private readonly host: Host) {}

  /**
   * Paths are relative to `folder`. With `allowed`, only files within those folders are read.
   * `stamps` collects the state in which each file was found, present or not.
   */
  sourceFor(folder: string | undefined, allowed?: string[]): DataSource & { stamps: Map<string, string> } {
    const { host } = this;
    const stamps = new Map<string, string>();
    const refuse = (code: 'unreadable-file' | 'untrusted-file', cause: string): never => {
      throw new DataError({ code, cause });
    };
    const locate = (written: string) => {
      // As Windows and macOS may have spelt it.
      const spellings = [written, written.replaceAll('\\', '/')].flatMap((text) => [text, text.normalize('NFD')]);
      const paths = spellings.map(
        (text) =>
          host.resolve(folder, text) ??
          refuse('unreadable-file', 'a relative path needs a folder to start from. Save this file first.'),
      );
      const permitted = paths.filter((path) => !allowed || allowed.some((root) => host.isWithin(root, path)));
      if (permitted.length < paths.length)
        refuse(
          'untrusted-file',
          'it lies outside this workspace, which is not trusted. Trust the workspace to read it.',
        );
      return paths.find((path) => host.stamp(path) !== '') ?? paths[0];
    };
    const read = (path: string, schema: Schema) => {
      const [key, stamp] = [`${schema} ${path}`, host.stamp(path)];
      stamps.set(path, stamp);
      const known = this.sheets.get(key);
      const outcome = known?.stamp === stamp ? known.outcome : this.load(path, schema);
      this.sheets.set(key, { path, stamp, outcome });
      if (outcome instanceof DataError) throw outcome;
      return outcome;
    };
    return { locate, read, stamps };
  }

  keepOnly(paths: ReadonlySet<string>): void {
    for (const [key, { path }] of this.sheets) if (!paths.has(path)) this.sheets.delete(key);
  }

  private load(path: string, schema: Schema): Sheet | DataError {
    try {
      return readSheet(decode(this.host.readFile(path, LIMITS.dataBytes)), schema);
    } catch (error) {
      if (error instanceof DataError) return error;
      if (!(error instanceof UnreadableFile)) throw error;
      return new DataError({
        code: error.isTooLarge ? 'limit-file-size' : 'unreadable-file',
        cause: `cannot be read: ${error.message}.`,
      });
    }
  }
}
