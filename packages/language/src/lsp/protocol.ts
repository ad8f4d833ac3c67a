// What a client may send and receive beyond standard LSP. The extension imports nothing else from the server.

/** Each takes a document's URI, then an instance's name or a position in it. Without one it means every instance. */
export const COMMANDS = {
  solve: 'contract.solve',
  stop: 'contract.stop',
  compare: 'contract.compare',
  classify: 'contract.classify',
} as const;

export interface Settings {
  /** Seconds for each run. */
  timeLimit: number;
  /** For the FPTAS and for Algorithm 3, when comparing. */
  epsilon: number;
  xi: number;
}

export interface InitializationOptions {
  settings?: Partial<Settings>;
  /** When false, data files outside the workspace folders are not read. */
  isTrusted?: boolean;
}
