import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { reasonFor } from './storage.js';

/** Its message says why, in plain words. */
export class UnwritableFile extends Error {}

/** With these, a file may still be written though no other can take its place. */
const IRREPLACEABLE = new Set(['EACCES', 'EPERM', 'EBUSY', 'EROFS', 'EXDEV', 'EINVAL']);

const MAX_LINKS = 40;

/** The same for every name of one file, and for a descriptor of it. Undefined if there is no such file. */
export function identityOf(file: string | number): string | undefined {
  try {
    const options = { bigint: true } as const;
    const { dev, ino } = typeof file === 'number' ? fs.fstatSync(file, options) : fs.statSync(file, options);
    if (ino !== 0n) return `${dev}:${ino}`;
    // Some network drives do not number their files.
    return typeof file === 'string' ? fs.realpathSync.native(file) : undefined;
  } catch {
    return undefined;
  }
}

/** Throws an `UnwritableFile` if the path is another name of this input. A terminal may be both read and written. */
export function spare(path: string, input: string | number, description: string): void {
  const identity = identityOf(path);
  if (identity !== undefined && identityOf(input) === identity && fs.statSync(path).isFile())
    throw new UnwritableFile(`it is ${description}`);
}

export interface Destination {
  /** With every link followed. */
  path: string;
  /** Absent for a new file. */
  stats?: fs.Stats;
  /** A device, a pipe or an open descriptor, which can only be added to. */
  isStream: boolean;
}

/** Where a write to this path would land. Throws an `UnwritableFile` if it is bound to fail. */
export function destinationOf(given: string): Destination {
  return explained(() => {
    if (given === '') throw new UnwritableFile('the name is empty');
    const stats = fs.statSync(given, { throwIfNoEntry: false });
    if (stats?.isDirectory() || given.endsWith('/') || given.endsWith(sep))
      throw new UnwritableFile('it is a folder, not a file');
    const path = stats && !stats.isFile() ? undefined : followLinks(given);
    // The superuser may write anything, but the mark still says what its owner wants.
    if (stats?.isFile() && (stats.mode & 0o222) === 0) throw new UnwritableFile('it is read-only');
    fs.accessSync(stats || path === undefined ? given : dirname(path), fs.constants.W_OK);
    return { path: path ?? given, stats, isStream: path === undefined };
  });
}

/** Leaves the file with all of the content, or as it was. Throws an `UnwritableFile`. */
export function writeWhole({ path, stats, isStream }: Destination, content: string | Uint8Array): void {
  const bytes = Buffer.from(content);
  explained(() => {
    if (isStream) return fs.appendFileSync(path, bytes);
    // A new file would part from the other hard links.
    if (stats && stats.nlink > 1) return overwrite(path, bytes);
    try {
      replace(path, bytes, stats);
    } catch (error) {
      if (!stats || !IRREPLACEABLE.has((error as NodeJS.ErrnoException).code ?? '')) throw error;
      overwrite(path, bytes);
    }
  });
}

/** Unlike `realpath`, it also follows a link to a file that is yet to be made. Undefined for an open descriptor. */
function followLinks(given: string): string | undefined {
  let path = given;
  for (let links = 0; links <= MAX_LINKS; links++) {
    const folder = fs.realpathSync.native(dirname(path));
    if (/^\/(dev|proc\/.+)\/fd$/.test(folder)) return undefined;
    path = join(folder, basename(path));
    if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const target = fs.readlinkSync(path);
    // `join` would cancel a `..` against a folder that may be a link.
    path = isAbsolute(target) ? target : folder + sep + target;
  }
  throw new UnwritableFile(reasonFor({ code: 'ELOOP' }));
}

function replace(path: string, bytes: Buffer, old?: fs.Stats): void {
  const draft = join(dirname(path), `.contract-${Math.random().toString(36).slice(2)}.tmp`);
  const descriptor = fs.openSync(draft, 'wx', old ? 0o600 : 0o666);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (old) {
        const { uid, gid } = fs.fstatSync(descriptor);
        if (uid !== old.uid || gid !== old.gid) fs.fchownSync(descriptor, old.uid, old.gid);
        fs.fchmodSync(descriptor, old.mode & 0o7777);
      }
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(draft, path);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes in place, and puts the old bytes back if that fails. */
function overwrite(path: string, bytes: Buffer): void {
  const old = fs.readFileSync(path);
  const descriptor = fs.openSync(path, 'r+');
  let at = 0;
  const put = (source: Buffer, start: number, end: number) => {
    for (at = start; at < end; ) at += fs.writeSync(descriptor, source, at, end - at, at);
  };
  let hasRoom = false;
  try {
    // The file grows first, so that a full disk is met before any old byte is lost.
    put(bytes, old.length, bytes.length);
    hasRoom = true;
    put(bytes, 0, Math.min(old.length, bytes.length));
    fs.fsyncSync(descriptor);
    fs.ftruncateSync(descriptor, bytes.length);
  } catch (error) {
    fs.ftruncateSync(descriptor, old.length);
    if (hasRoom) put(old, 0, at);
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

function explained<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof UnwritableFile) throw error;
    const isMissing = /^(ENOENT|ENOTDIR)$/.test((error as NodeJS.ErrnoException).code ?? '');
    throw new UnwritableFile(isMissing ? 'there is no such folder' : reasonFor(error));
  }
}
