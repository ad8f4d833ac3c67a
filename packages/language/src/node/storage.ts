import { readFile, realpath, stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Storage } from '../base/host.js';
import { tooLarge, UnreadableFile } from '../base/host.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  EROFS: 'the disk is read-only',
  EBUSY: 'another program has it locked',
  ELOOP: 'its links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ERR_INVALID_ARG_VALUE: 'that is not a valid path',
};

export const reasonFor = (error: unknown): string =>
  REASONS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

export async function readPath(path: string, maxBytes: number): Promise<Uint8Array> {
  try {
    const stats = await stat(path);
    if (stats.isDirectory()) throw new UnreadableFile('it is a folder, not a file');
    // Reading a device or a pipe may never end.
    if (!stats.isFile()) throw new UnreadableFile('it is a device or a pipe, not a file');
    if (stats.size > maxBytes) throw tooLarge(maxBytes);
    return await readFile(path);
  } catch (error) {
    throw error instanceof UnreadableFile ? error : new UnreadableFile(reasonFor(error));
  }
}

/** The URI of a path on a Windows share, with either kind of slash. Node 20 takes only some of these. */
export function shareUri(path: string): string | undefined {
  const [, server, rest] = /^\/\/(?:\?\/UNC\/)?(?![?.]\/)([^/]+)\/+(.+)$/is.exec(path.replaceAll('\\', '/')) ?? [];
  return server && `file://${[server, ...rest.split(/\/+/)].map(encodeURIComponent).join('/')}`;
}

export const diskStorage: Storage = {
  uriOf: (path) =>
    (process.platform === 'win32' ? shareUri(path) : undefined) ??
    (isAbsolute(path) ? pathToFileURL(path).href : undefined),

  async read(uri, maxBytes) {
    const path = pathOf(uri);
    if (path === undefined && /^file:\/\/[^/]/i.test(uri))
      throw new UnreadableFile('it is on another computer. Mount that share, and give the path to it');
    if (path === undefined)
      throw new UnreadableFile('it is not on disk, and this editor offers no other way to read it');
    return readPath(path, maxBytes);
  },

  stamp: (uri) =>
    stat(pathOf(uri) ?? '').then(
      ({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs].join(),
      () => '',
    ),

  follow: (uri) =>
    realpath(pathOf(uri) ?? '').then(
      (path) => pathToFileURL(path).href,
      () => uri,
    ),
};

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}
