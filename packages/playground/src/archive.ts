import { entriesOf, unpack } from '@contract-lab/language/zip';
import { strToU8, zipSync } from 'fflate';
import { filesRead, plainPath } from './paths.js';
import { distinct, fileName, MAX_BYTES, type Project } from './project.js';

/** What macOS and Windows add to a folder. */
const CLUTTER = /(?:^|\/)(?:__MACOSX\/|\._[^/]*$|\.DS_Store$|Thumbs\.db$|desktop\.ini$)/;

/** Each file lies where the text looks for it, so that the command can run the unpacked model. */
export function zipOf(project: Project): Uint8Array {
  const read = filesRead(project);
  const files = [...project.data].map(([file, bytes]) => [read.get(file) ?? plainPath(file), bytes] as const);
  // No entry may lie above the archive, so a model that reads `../` moves down.
  const depth = Math.max(0, ...files.map(([path]) => path.split('/').lastIndexOf('..') + 1));
  const model = [fileName(project.name, 'contract'), strToU8(project.text)] as const;
  const entries = new Map<string, Uint8Array>();
  for (const [path, bytes] of [...files, model])
    entries.set(distinct(plainPath('_model/'.repeat(depth) + path), new Set(entries.keys())), bytes);
  return zipSync(Object.fromEntries(entries), { level: 1 });
}

/** Throws the reason, for the user, why it cannot be read. */
export function filesIn(zip: Uint8Array): [path: string, bytes: Uint8Array][] {
  const checked = <T>(read: () => T): T => {
    try {
      return read();
    } catch {
      throw new Error('it is damaged, encrypted or packed in an unusual way. Unpack it, and open its files');
    }
  };
  const entries = checked(() => entriesOf(zip)).filter(({ name }) => !name.endsWith('/') && !CLUTTER.test(name));
  if (entries.length === 0) throw new Error('it holds no files');
  if (entries.reduce((sum, { size }) => sum + size, 0) > 4 * MAX_BYTES.data) throw new Error('it is too large');
  // A stored entry is a view of the whole archive, all of which would be saved with it.
  return entries.map((entry) => [plainPath(entry.name), checked(() => unpack(entry)).slice()]);
}
