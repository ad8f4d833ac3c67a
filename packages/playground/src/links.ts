import { fromBase64, toBase64 } from '@contract-lab/language/protocol';
import { MAX_NAME, type Project } from './project.js';

/*
 * Links are a stored format. `#p1=` is followed by Base64url of gzipped JSON: { name, text, data: [[name, Base64], …] }.
 * `#code=` is followed by percent-encoded text. A change of either needs a new key.
 */

/** Longer links do not survive mail and chat. */
export const MAX_SHARED = 32_000;
const MAX_FRAGMENT = 2 ** 21;
const MAX_UNPACKED = 2 ** 23;

/** Its message is for the user. */
export class BadLink extends Error {}

const tooLarge = () => new BadLink('This link holds too much to open. Ask for the files instead.');

/** Undefined if it would be too long. */
export async function fragmentFor({ name, text, data }: Project): Promise<string | undefined> {
  if ([...data.values()].reduce((size, { length }) => size + length, text.length) > MAX_UNPACKED / 8) return undefined;
  const json = JSON.stringify({ name, text, data: [...data].map(([file, bytes]) => [file, toBase64(bytes)]) });
  const packed = await new Response(new Blob([json]).stream().pipeThrough(new CompressionStream('gzip'))).arrayBuffer();
  const fragment = `#p1=${toBase64(new Uint8Array(packed)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
  return fragment.length <= MAX_SHARED ? fragment : undefined;
}

/** Undefined for a fragment that is no link of ours. Rejects with a `BadLink`. */
export async function projectIn(fragment: string): Promise<Project | undefined> {
  const [start = '', key] = /^#(code|p\d+)=/.exec(fragment) ?? [];
  if (!key) return undefined;
  if (key !== 'code' && key !== 'p1')
    throw new BadLink('This link was made by a newer Contract Lab, and cannot be opened here.');
  if (fragment.length > MAX_FRAGMENT) throw tooLarge();
  const body = fragment.slice(start.length);
  try {
    if (key === 'code') return { name: 'shared', text: withoutPunctuation(decodeURIComponent(body)), data: new Map() };
    // What follows the Base64 is of the sentence around the link. The checksum of gzip guards the rest.
    const [packed] = body.split(/[^\w+/=-]/, 1);
    const { name, text, data } = JSON.parse(await unpack(fromBase64(packed.replaceAll('-', '+').replaceAll('_', '/'))));
    const files: [string, string][] = data;
    if (![name, text, ...files.flat()].every((field) => typeof field === 'string')) throw new TypeError();
    return {
      name: name.slice(0, MAX_NAME),
      text,
      data: new Map(files.map(([file, bytes]) => [file, fromBase64(bytes)])),
    };
  } catch (error) {
    throw error instanceof BadLink
      ? error
      : new BadLink('This link is damaged, and may have been cut short. Ask for it again.');
  }
}

/** Marks after the last `}` are of the sentence around the link, unless they are in a comment. */
function withoutPunctuation(text: string): string {
  const marks = /\}\s*([.,;:!?)\]>'"’”»…。]+)$/.exec(text)?.[1];
  const isComment = text.slice(text.lastIndexOf('\n') + 1).includes('//');
  return marks && !isComment ? text.slice(0, -marks.length) : text;
}

async function unpack(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MAX_UNPACKED) {
      await reader.cancel();
      throw tooLarge();
    }
    pieces.push(piece.value);
  }
  return new Blob(pieces).text();
}
