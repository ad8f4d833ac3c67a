// What a client may send and receive beyond standard LSP.

/** Each takes a document's URI, then an instance's name or a position in it. Without one it means every instance. */
export const COMMANDS = {
  solve: 'contract.solve',
  /** Solves those of the instance's variants that have no answer yet. */
  solveVariants: 'contract.solveVariants',
  stop: 'contract.stop',
  searchLonger: 'contract.searchLonger',
  details: 'contract.details',
  explain: 'contract.explain',
  /** Then takes a param's name, and a range such as `1..200` or `0..1 step 5%`. */
  sweep: 'contract.sweep',
  /** These two take the name of a search, and not of an instance. So may `stop`. */
  search: 'contract.search',
  writeWitness: 'contract.writeWitness',
  compare: 'contract.compare',
  classify: 'contract.classify',
  /** Takes a `WorkspaceEdit` instead. It carries a quick fix for a client that takes only commands. */
  applyEdit: 'contract.applyEdit',
} as const;

export interface Settings {
  /** Seconds for each run. */
  timeLimit: number;
  /** After one click, solve a quick instance again whenever it changes. */
  liveSolve: boolean;
  /** For a long search or sweep. 0 is every core. */
  threads: number;
  /** For the FPTAS and for Algorithm 3, when comparing. */
  epsilon: number;
  xi: number;
}

export interface InitializationOptions {
  settings?: Partial<Settings>;
  /** When false, data files outside the workspace folders are not read. */
  isTrusted?: boolean;
  /** The client shows reports itself, so it gets `show` and `changed` rather than plain messages. */
  hasPanel?: boolean;
  /** The client answers `stamp` and `read` for the URIs that are not on disk. */
  servesFiles?: boolean;
}

/** Where a server in a browser finds its worker and `highs.wasm`. */
export interface BrowserAssets {
  worker: string;
  isModule: boolean;
  highs: string;
}

export const MESSAGES = {
  /** Request: `InstanceId` → `Report`. */
  report: 'contract/report',
  /** Request: `InstanceId & { format }` → the text of a file, or null. */
  export: 'contract/export',
  /** Request: `{ uri, target, text }` → whether the server wrote the export of this document. If not, the client does. */
  save: 'contract/save',
  /** Request: `InstanceId & { agent }` → the `Location` of its declaration, or null. */
  locate: 'contract/locate',
  /** Request: `{ uri }` → the URIs of the data files that the document reads. */
  dataFiles: 'contract/dataFiles',
  /** Notification to the client, with `Showing`. */
  show: 'contract/show',
  /** Notification to the client that reports may have changed. */
  changed: 'contract/changed',
  /** Request to the client: `{ uri }` → text that changes whenever the file does, and is empty if there is none. */
  stamp: 'contract/stamp',
  /** Request to the client: `{ uri, maxBytes }` → the file in Base64, or null if it is larger. */
  read: 'contract/read',
} as const;

export interface InstanceId {
  uri: string;
  instance: string;
}

export type Showing = InstanceId & { section?: 'summary' | 'explanation' | 'algorithms' | 'classes' | 'sweep' };

export { fromBase64, toBase64 } from '../base/base64.js';
export { noticeText } from '../base/words.js';
export { type ExportFormat, exportName } from '../export/formats.js';
export type { Report } from '../presentation/report.js';
