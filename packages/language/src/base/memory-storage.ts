import { type Storage, tooLarge, UnreadableFile } from './host.js';

/** Files that are held in memory, by URI. */
export class MemoryStorage implements Storage {
  private readonly files = new Map<string, { bytes: Uint8Array; stamp: string }>();
  private writes = 0;

  write(uri: string, bytes: Uint8Array): void {
    this.files.set(uri, { bytes, stamp: String(++this.writes) });
  }

  uriOf(): undefined {}

  async read(uri: string, maxBytes: number): Promise<Uint8Array> {
    const file = this.files.get(uri);
    if (!file) throw new UnreadableFile('there is no such file');
    if (file.bytes.length > maxBytes) throw tooLarge(maxBytes);
    return file.bytes;
  }

  async stamp(uri: string): Promise<string> {
    return this.files.get(uri)?.stamp ?? '';
  }

  async follow(uri: string): Promise<string> {
    return uri;
  }
}
