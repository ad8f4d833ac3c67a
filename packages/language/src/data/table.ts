import { lastAtMost } from '../base/bisect.js';
import { LIMITS } from '../base/limits.js';
import { DataError, type DataFault } from './data-error.js';
import { IntList } from './int-list.js';

/** A workbook tells text from numbers. Its dates and times are text, and a duration is a number of days. */
export const CellKind = { text: 0, number: 1, duration: 2 } as const;
export type CellKind = (typeof CellKind)[keyof typeof CellKind];

/** A doubt that matters only if one of the columns from `left` to `right` is read. */
export interface ColumnDoubt {
  left: number;
  right: number;
  /** Nobody named a matrix's columns, so it alone can read one unawares. */
  isForMatrix?: boolean;
  doubt: DataFault;
}

/** The cells below a header, packed: millions of them cost little heap, and cross from a worker in one copy. */
export interface Table {
  header: string[];
  headerLine: number;
  delimiter: string;
  /** For a workbook: the kind of each cell. */
  kinds?: Uint8Array;
  doubts?: ColumnDoubt[];
  /** No cell was quoted, and `text` is the file's own. */
  isPlain?: boolean;
  /** For each row, its line in the file. */
  lines: Int32Array;
  /** Cell k runs from `starts[k]` to `ends[k]` in `text`, and row r starts with cell `firstCells[r]`. */
  text: string;
  starts: Int32Array;
  ends: Int32Array;
  firstCells: Int32Array;
}

export const widthAt = ({ firstCells }: Table, row: number): number => firstCells[row + 1] - firstCells[row];

/** Empty beyond the end of a short row. */
export function cellAt({ text, starts, ends, firstCells }: Table, row: number, column: number): string {
  const cell = firstCells[row] + column;
  return cell < firstCells[row + 1] ? text.slice(starts[cell], ends[cell]) : '';
}

/** Undefined in a text file, where a cell's use decides. */
export const kindAt = (table: Table, row: number, column: number): CellKind | undefined =>
  table.kinds &&
  ((column < widthAt(table, row) ? table.kinds[table.firstCells[row] + column] : CellKind.text) as CellKind);

export function rowOf(table: Table, row: number): { cells: string[]; kinds?: ArrayLike<number> } {
  const cells = Array.from({ length: widthAt(table, row) }, (_, column) => cellAt(table, row, column));
  return { cells, kinds: table.kinds?.subarray(table.firstCells[row]) };
}

/** The first row on or below a line. */
export const rowAtLine = ({ lines }: Table, line: number): number =>
  lines[0] < line ? lastAtMost(lines.length, (row) => lines[row], line - 1) + 1 : 0;

/** The first column that holds anything, since a table may start anywhere. */
export function firstColumnOf(table: Table): number {
  const isFilled = (title: string, column: number) =>
    title !== '' || table.lines.some((_, row) => cellAt(table, row, column) !== '');
  return Math.max(0, table.header.findIndex(isFilled));
}

export const doubtsAbout = ({ doubts = [] }: Table, columns: number[], isMatrix = false): DataFault[] =>
  doubts
    .filter(({ isForMatrix }) => isMatrix || !isForMatrix)
    .filter(({ left, right }) => columns.some((column) => left <= column && column <= right))
    .map(({ doubt }) => doubt);

const CELLS_PER_PIECE = 4096;

export class TableBuilder {
  private readonly pieces: string[] = [];
  private readonly latest: string[] = [];
  private length = 0;
  private readonly lines = new IntList();
  private readonly ends = new IntList();
  private readonly firstCells = new IntList();
  private kinds: IntList | undefined;

  constructor() {
    this.ends.push(0);
    this.firstCells.push(0);
  }

  /** Trims the cells, and leaves out a row that is empty. */
  addRow(cells: string[], line: number, kinds?: ArrayLike<number>): void {
    let width = cells.length;
    while (width > 0 && cells[width - 1].trim() === '') width--;
    if (width === 0) return;
    if (this.lines.length === LIMITS.entries)
      throw new DataError({
        code: 'limit-entries',
        line,
        cause: 'this passes the limit of 20,000,000 entries in an instance.',
      });
    if (kinds) this.kinds ??= new IntList();
    for (let column = 0; column < width; column++) {
      const cell = cells[column].trim();
      this.length += cell.length;
      this.latest.push(cell);
      this.ends.push(this.length);
      if (kinds) this.kinds?.push(kinds[column]);
    }
    if (this.latest.length > CELLS_PER_PIECE) this.pieces.push(this.latest.splice(0).join(''));
    this.lines.push(line);
    this.firstCells.push(this.ends.length - 1);
  }

  build(heading: Pick<Table, 'header' | 'headerLine' | 'delimiter'>): Table {
    const edges = this.ends.build();
    return {
      ...heading,
      lines: this.lines.build(),
      text: [...this.pieces, ...this.latest].join(''),
      starts: edges.subarray(0, -1),
      ends: edges.subarray(1),
      firstCells: this.firstCells.build(),
      ...(this.kinds && { kinds: new Uint8Array(this.kinds.build()) }),
    };
  }
}

/** What a formula reads as if the workbook holds no result for it. */
export const NO_STORED_VALUE = '#UNCALCULATED';

/** What is wrong with a cell in which a spreadsheet has left an error. It completes "the cost …". */
export function spreadsheetError(cell: string): string | undefined {
  if (cell === NO_STORED_VALUE)
    return 'is a formula without a stored result, since it was never calculated. Open the workbook in a spreadsheet, and save it.';
  return /^#(N\/A|(DIV\/0|VALUE|REF|NUM|NULL|SPILL|CALC|DATE)!|NAME\?)$/.test(cell)
    ? `is the error ${cell}. Mend it in the spreadsheet.`
    : undefined;
}
