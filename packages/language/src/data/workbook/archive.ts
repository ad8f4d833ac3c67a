import { type UnzipFileInfo, unzipSync } from 'fflate';
import { UnreadableFile } from '../../base/host.js';
import { LIMITS } from '../../base/limits.js';
import { elementsOf } from './xml.js';

/** Where a part points, and the last word of what it points to, such as `worksheet`. */
export interface Link {
  id: string;
  type: string;
  path: string;
}

/** Some writers use backslashes, and part names match in any letter case. */
const keyOf = (path: string) => path.replaceAll('\\', '/').replace(/^\/+/, '').toLowerCase();

/** The parts of a workbook. Each is unpacked only when it is asked for. */
export class Archive {
  private readonly entries = new Map<string, UnzipFileInfo>();
  private readonly unpacked = new Set<string>();
  private total = 0;

  constructor(private readonly bytes: Uint8Array) {
    this.unzip((entry) => !this.entries.set(keyOf(entry.name), entry));
  }

  find(pattern: RegExp): string | undefined {
    return [...this.entries.keys()].find((key) => pattern.test(key));
  }

  /** A part is unpacked into the room that it declares, so a false size cannot pass the limit. */
  part(path: string | undefined): Uint8Array | undefined {
    const entry = this.entries.get(keyOf(path ?? ''));
    if (!entry) return undefined;
    if (!this.unpacked.has(entry.name)) this.total += Math.max(entry.originalSize, entry.size);
    this.unpacked.add(entry.name);
    if (this.total > LIMITS.unpackedBytes) throw new UnreadableFile('unpacked, it passes the limit of 512 MiB', true);
    let isTaken = false;
    const isWanted = ({ name, originalSize }: UnzipFileInfo) => {
      if (isTaken || name !== entry.name || originalSize !== entry.originalSize) return false;
      isTaken = true;
      return true;
    };
    return this.unzip(isWanted)[entry.name];
  }

  linksFrom(path: string): Link[] {
    const folder = keyOf(path).split('/');
    const name = folder.pop();
    return elementsOf(this.part([...folder, '_rels', `${name}.rels`].join('/'))).flatMap(
      ({ attributes: { Id = '', Type = '', Target } }) => {
        if (Target === undefined) return [];
        const steps = /^[\\/]/.test(Target) ? [] : [...folder];
        for (const step of keyOf(Target).split('/')) {
          if (step === '..') steps.pop();
          else if (step !== '.') steps.push(step);
        }
        return { id: Id, type: Type.slice(Type.lastIndexOf('/') + 1), path: steps.join('/') };
      },
    );
  }

  private unzip(filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.bytes, { filter });
    } catch {
      throw new UnreadableFile('it is a damaged workbook or archive. Save it again');
    }
  }
}
