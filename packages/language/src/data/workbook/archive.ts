import { UnreadableFile } from '../../base/host.js';
import { LIMITS } from '../../base/limits.js';
import { clipped } from '../../base/words.js';
import { elementsOf } from './xml.js';
import { damaged } from './xml-scanner.js';
import { type Entry, entriesOf, unpack } from './zip.js';

/** Where a part points, and the last word of what it points to, such as `worksheet`. */
export interface Link {
  id: string;
  type: string;
  path: string;
}

/** Some writers use backslashes, and part names match in any letter case, with or without escapes such as `%20`. */
const keyOf = (path: string) =>
  path
    .replace(/(?:%[\da-f]{2})+/gi, (escapes) =>
      new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
    )
    .replaceAll('\\', '/')
    .replace(/^\/+/, '')
    .toLowerCase();

/** The parts of a workbook. Each is unpacked only when it is asked for. */
export class Archive {
  private readonly entries = new Map<string, Entry>();
  /** Names that two different parts have. */
  private readonly ambiguous = new Set<Entry>();
  private readonly unpacked = new Set<string>();
  private total = 0;

  constructor(bytes: Uint8Array) {
    for (const entry of entriesOf(bytes)) {
      const twin = this.entries.get(keyOf(entry.name));
      if (!twin) this.entries.set(keyOf(entry.name), entry);
      else if (twin.checksum !== entry.checksum) this.ambiguous.add(twin);
    }
  }

  find(pattern: RegExp): string | undefined {
    return [...this.entries.keys()].find((key) => pattern.test(key));
  }

  part(path: string | undefined): Uint8Array | undefined {
    const entry = this.entries.get(keyOf(path ?? ''));
    if (!entry) return undefined;
    if (this.ambiguous.has(entry)) throw damaged(`it has two parts named ${clipped(entry.name)}`);
    if (!this.unpacked.has(entry.name)) this.total += Math.max(entry.size, entry.packed.length);
    this.unpacked.add(entry.name);
    if (this.total > LIMITS.unpackedBytes) throw new UnreadableFile('unpacked, it passes the limit of 512 MiB', true);
    return unpack(entry);
  }

  linksFrom(path: string): Link[] {
    const folder = keyOf(path).split('/');
    const name = folder.pop();
    return elementsOf(this.part([...folder, '_rels', `${name}.rels`].join('/'))).flatMap(
      ({ attributes: { Id = '', Type = '', Target, TargetMode } }) => {
        if (Target === undefined || TargetMode === 'External') return [];
        const steps = /^\s*[\\/]/.test(Target) ? [] : [...folder];
        for (const step of keyOf(Target.trim()).split('/')) {
          if (step === '..') steps.pop();
          else if (step !== '.' && step !== '') steps.push(step);
        }
        return { id: Id.trim(), type: Type.slice(Type.lastIndexOf('/') + 1).trim(), path: steps.join('/') };
      },
    );
  }
}
