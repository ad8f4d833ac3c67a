import { readFileSync, statSync } from 'node:fs';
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
