import type { Code } from '../base/problems.js';

/** A fault in a data file. `line` counts from 1, and is absent when the whole file is at fault. */
export interface DataFault {
  code: Code;
  line?: number;
  /** Completes "people.csv, row 7: …". */
  cause: string;
}

export class DataError extends Error {
  readonly faults: DataFault[];

  constructor(...faults: DataFault[]) {
    super(faults[0].cause);
    this.faults = faults;
  }
}
