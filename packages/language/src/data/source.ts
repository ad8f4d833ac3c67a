import type { DataFault } from './data-error.js';
import type { Heading } from './layout.js';
import type { Table } from './table.js';

/** The cells of a text file, or of one sheet of a workbook. */
export interface Source {
  /** The records near the top, any of which may be the header. */
  headings(): Iterable<Heading>;
  tableBelow(heading: Heading): Table;
  /** For a file without a header, whose rows have at least this many cells. */
  headless(width: number): { table: Table; doubts: DataFault[] };
}

export const numberedHeader = (width: number): string[] => Array.from({ length: width }, (_, k) => `column ${k + 1}`);
