import { createReadStream, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { tooLarge, UnreadableFile } from '../base/host.js';
import { LIMITS } from '../base/limits.js';
import { decodeReversibly } from '../data/decode.js';
import { readPath } from '../node/storage.js';

export const STANDARD_INPUT = '-';

/** A `.contract` file may also come through a pipe, as in `contract solve <(generate)`. */
export async function readSource(path: string) {
  const stream = path === STANDARD_INPUT ? process.stdin : isPipe(path) ? createReadStream(path) : undefined;
  const bytes = await (stream ? readAll(stream) : readPath(path, LIMITS.sourceBytes));
  return decodeReversibly(bytes);
}

function isPipe(path: string): boolean {
  try {
    return statSync(path).isFIFO();
  } catch {
    return false;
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
