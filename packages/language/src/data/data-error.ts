import type { Code } from '../base/problems.js';
import type { SheetRequest } from './schemas.js';

/** A fault in a data file. `line` counts from 1, and is absent when the whole file is at fault. */
export interface DataFault {
  code: Code;
  line?: number;
  /** Completes "people.csv, row 7: …". */
  cause: string;
  /** Ways of reading the file that may mend it. */
  suggestions?: Omit<SheetRequest, 'schema'>[];
}

export class DataError extends Error {
  readonly faults: DataFault[];

  constructor(...faults: DataFault[]) {
    super(faults[0].cause);
    this.faults = faults;
  }
}

const MAX_FAULTS = 10;

/** The first few faulty rows of a table that is read column by column. A row keeps the first fault found in it. */
export class Faults {
  private found: DataFault[] = [];

  /** Returns whether a fault in a later row could still be among them. */
  add(fault: DataFault): boolean {
    if (this.found.some(({ line }) => line === fault.line)) return true;
    this.found = [...this.found, fault].sort((a, b) => (a.line ?? 0) - (b.line ?? 0)).slice(0, MAX_FAULTS);
    return this.found.includes(fault);
  }

  throwAny(): void {
    if (this.found.length > 0) throw new DataError(...this.found);
  }
}
