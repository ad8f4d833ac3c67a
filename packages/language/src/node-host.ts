import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { Worker } from 'node:worker_threads';
import { type Host, UnreadableFile } from './host.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it locked',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

export const reasonFor = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

export const nodeHost: Host = {
  heapBytes: getHeapStatistics().heap_size_limit,

  startWorker: () => new Worker(__filename),

  resolve: (folder, path) => (folder === undefined && !isAbsolute(path) ? undefined : resolve(folder ?? '', path)),

  stamp(path) {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(path);
      return [ino, size, mtimeMs, ctimeMs].join();
    } catch {
      return '';
    }
  },

  isWithin(folder, path) {
    const leadsIn = (from: string, to: string) =>
      relative(from, to).split(sep)[0] !== '..' && !isAbsolute(relative(from, to));
    return leadsIn(folder, path) && (!existsSync(path) || leadsIn(realpathSync(folder), realpathSync(path)));
  },

  readFile(path, maxBytes) {
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) throw new UnreadableFile('it is a folder, not a file');
      // Reading a device or a pipe may never end.
      if (!stats.isFile()) throw new UnreadableFile('it is a device or a pipe, not a file');
      if (stats.size > maxBytes) throw tooLarge(maxBytes);
      return readFileSync(path);
    } catch (error) {
      throw error instanceof UnreadableFile ? error : new UnreadableFile(reasonFor(error));
    }
  },
};

export const tooLarge = (maxBytes: number) =>
  new UnreadableFile(`it passes the limit of ${maxBytes / 2 ** 20} MiB`, true);
