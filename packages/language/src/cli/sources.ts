import { createReadStream, type Stats, statSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TextDocument } from 'langium';
import type { Analysis } from '../analysis/analyse.js';
import { tooLarge, UnreadableFile } from '../base/host.js';
import { LIMITS } from '../base/limits.js';
import type { DataSet } from '../data/data-files.js';
import { decodeReversibly } from '../data/decode.js';
import { readPath } from '../node/storage.js';

export interface SourceFile {
  path: string;
  /** As diagnostics show it. */
  name: string;
  text: TextDocument;
  encode(text: string): Uint8Array;
  data: DataSet;
  analysis: Analysis;
}

export const STANDARD_INPUT = '-';

/** Windows shells pass a pattern on as typed. A folder or pattern without a match stays, and is reported when it is read. */
export async function expandPaths(paths: string[]): Promise<string[]> {
  if (paths.every((path) => path === STANDARD_INPUT || statsOf(path)?.isFile())) return paths;
  const { globSync, isDynamicPattern } = await import('tinyglobby');
  const below = (folder: string, pattern: string) =>
    globSync(pattern, { ignore: ['**/node_modules/**'], expandDirectories: false, cwd: folder }).map((inner) =>
      join(folder, inner),
    );
  const matches = (path: string) => {
    const pattern = sep === '\\' ? path.replaceAll(sep, '/') : path;
    const [folder, rest] = splitAtFolder(pattern);
    // `plans (old)` is far more often a name than a group, so all but the wildcards are first taken as they stand.
    const plain = rest.replace(/[()[\]{}!+@|]/g, '\\$&');
    const readings = [
      [folder, plain],
      [folder, rest],
      [folder, rest.replace(/[()]/g, '\\$&')],
      splitAtFolder(pattern, isDynamicPattern),
    ];
    for (const [base, glob] of isDynamicPattern(pattern) ? readings : []) {
      const found = glob === '' ? [] : below(base, glob);
      if (found.length > 0) return found;
    }
    return [];
  };
  return paths.flatMap((path) => {
    const stats = statsOf(path);
    const found = !stats ? matches(path) : stats.isDirectory() ? below(path, '**/*.contract') : [];
    return found.length > 0 ? found.sort() : path;
  });
}

/** The longest start of a pattern that names a folder, and the rest. */
function splitAtFolder(pattern: string, isExcluded = (_start: string) => false): [string, string] {
  const starts = [...pattern.matchAll(/\//g)].map(({ index }) => pattern.slice(0, index + 1));
  const folder = starts.findLast((start) => !isExcluded(start) && statsOf(start)?.isDirectory());
  return [folder ?? '.', pattern.slice(folder?.length)];
}

/** A `.contract` file may also come through a pipe, as in `contract solve <(generate)`. */
export async function readSource(path: string) {
  if (statsOf(path)?.isDirectory()) throw new UnreadableFile('it is a folder that holds no .contract file');
  const stream = path === STANDARD_INPUT ? process.stdin : statsOf(path)?.isFIFO() ? createReadStream(path) : undefined;
  const bytes = await (stream ? readAll(stream) : readPath(path, LIMITS.sourceBytes));
  return decodeReversibly(bytes);
}

function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

async function readAll(stream: AsyncIterable<Buffer>): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream) {
      size += chunk.length;
      if (size > LIMITS.sourceBytes) throw tooLarge(LIMITS.sourceBytes);
      chunks.push(chunk);
    }
  } catch (error) {
    throw error instanceof UnreadableFile ? error : new UnreadableFile((error as Error).message);
  }
  return Buffer.concat(chunks);
}

/** As a URI. */
export const folderOf = (path: string): string =>
  pathToFileURL(resolve(path === STANDARD_INPUT ? '' : dirname(path))).href;
