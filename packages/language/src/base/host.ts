/** Everything that the language package needs from its platform. */
export interface Host {
  heapBytes: number;
  cores: number;
  /** For the whole process. */
  memoryBytes: number;
  /** As in a page without cross-origin isolation. A busy worker can then be stopped only by ending it. */
  lacksSharedMemory?: boolean;
  storage: Storage;
  /**
   * Writes a file whole or not at all, unless it is one of `inputs` under any name. Throws an error that says why not.
   * False if the URI is not on this host's disk.
   */
  save?(uri: string, text: string, inputs: string[]): boolean;
  startWorker(listener: WorkerListener): WorkerHandle;
}

/** Files, by URI. */
export interface Storage {
  /** The URI of an absolute path as this platform writes them. Undefined for a relative one. */
  uriOf(path: string): string | undefined;
  /** Rejects with an `UnreadableFile` that says why in plain words. */
  read(uri: string, maxBytes: number): Promise<Uint8Array>;
  /** Changes whenever the file does. Empty if there is no such file. */
  stamp(uri: string): Promise<string>;
  /** Where a URI leads once every link is followed. */
  follow(uri: string): Promise<string>;
}

export interface WorkerListener {
  onMessage(message: unknown): void;
  /** `cause` completes "The worker died: …". */
  onDeath(cause: string): void;
}

export interface WorkerHandle {
  post(message: unknown): void;
  end(): void;
}

export class UnreadableFile extends Error {
  constructor(
    message: string,
    readonly isTooLarge = false,
  ) {
    super(message);
  }
}

export const tooLarge = (maxBytes: number) =>
  new UnreadableFile(`it passes the limit of ${maxBytes / 2 ** 20} MiB`, true);
