import type { Reply } from './runs/jobs.js';

/** Everything that the language package needs from its platform. Only `node-host.ts` and the entry points know Node. */
export interface Host {
  heapBytes: number;
  startWorker(): WorkerHandle;
  /** Throws an `UnreadableFile` that says why in plain words. */
  readFile(path: string, maxBytes: number): Uint8Array;
  /** An absolute path; undefined for a relative one without a folder. */
  resolve(folder: string | undefined, path: string): string | undefined;
  /** Changes whenever the file does. Empty if there is no such file. */
  stamp(path: string): string;
  /** Whether a path leads into a folder, also after following links. */
  isWithin(folder: string, path: string): boolean;
}

export interface WorkerHandle {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (reply: Reply) => void): void;
  on(event: 'error', listener: (error: Error) => void): void;
  on(event: 'exit', listener: () => void): void;
  terminate(): unknown;
}

export class UnreadableFile extends Error {
  constructor(
    message: string,
    readonly isTooLarge = false,
  ) {
    super(message);
  }
}
