import type { Amount, ByName, Instance, RuledInstance, Solution } from '@contract-lab/solver';

export interface LoadOptions {
  /** The name that diagnostics give the text. */
  name?: string;
  /** The folder that data paths start from. Defaults to the working directory. */
  folder?: string;
  /** Data files by the paths that the text gives them. With these, the disk is not read. */
  files?: ByName<string | Uint8Array>;
  /** Values that replace those of params. */
  params?: ByName<Amount>;
  /** For checking claims, in seconds for each instance. Defaults to 10. */
  timeLimit?: number;
}

export interface SourcePlace {
  file: string;
  line: number;
  column: number;
  message: string;
}

export interface LoadDiagnostic extends SourcePlace {
  /** `error`, `warning` or `hint`. */
  severity: string;
  code: string;
  related?: SourcePlace[];
}

export interface Loaded {
  /** Those without errors, in order. */
  instances: RuledInstance[];
  diagnostics: LoadDiagnostic[];
}

export type LoadContract = (text: string, options?: LoadOptions) => Promise<Loaded>;

export interface SearchOptions extends Omit<LoadOptions, 'timeLimit'> {
  /** Only the search with this name. */
  search?: string;
  seed?: number;
  /** How many points to try. The same seed and count give the same answer. */
  points?: number;
  /** In seconds for each search. It defaults to 10, or with `points` to none. */
  timeLimit?: number;
  shouldStop?: () => boolean;
}

export interface SearchResult {
  search: string;
  status: 'found' | 'optimal' | 'counterexample' | 'holds' | 'none-found';
  value: number | null;
  valueExact: string | null;
  params: Record<string, string | string[]>;
  tried: number;
  skipped: number;
}

export type SearchContract = (
  text: string,
  options?: SearchOptions,
) => Promise<{ results: SearchResult[]; diagnostics: LoadDiagnostic[] }>;

/** The `show` items of a loaded instance, by name. Those that depend on the team need a solution of that instance. */
export type ShownValues = (
  instance: Instance | RuledInstance,
  solution?: Solution,
) => Record<string, number | string | boolean>;
