import { LIMITS } from '../base/limits.js';
import { DataError } from './data-error.js';
import { IntList } from './int-list.js';

/** The cells below a header, packed: millions of them cost little heap, and cross from a worker in one copy. */
export interface Table {
  header: string[];
  headerLine: number;
  delimiter: string;
  isWorkbook?: boolean;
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

const CELLS_PER_PIECE = 4096;

export class TableBuilder {
  private readonly pieces: string[] = [];
  private readonly latest: string[] = [];
  private length = 0;
  private readonly lines = new IntList();
  private readonly ends = new IntList();
  private readonly firstCells = new IntList();

  constructor() {
    this.ends.push(0);
    this.firstCells.push(0);
  }

  /** Trims the cells, and leaves out a row that is empty. */
  addRow(cells: string[], line: number): void {
    let width = cells.length;
    while (width > 0 && cells[width - 1].trim() === '') width--;
    if (width === 0) return;
    if (this.lines.length === LIMITS.entries)
      throw new DataError({
        code: 'limit-entries',
        line,
        cause: 'this passes the limit of 20,000,000 entries in an instance.',
      });
    for (let column = 0; column < width; column++) {
      const cell = cells[column].trim();
      this.length += cell.length;
      this.latest.push(cell);
      this.ends.push(this.length);
    }
    if (this.latest.length > CELLS_PER_PIECE) this.pieces.push(this.latest.splice(0).join(''));
    this.lines.push(line);
    this.firstCells.push(this.ends.length - 1);
  }

  build(heading: Pick<Table, 'header' | 'headerLine' | 'delimiter' | 'isWorkbook'>): Table {
    const edges = this.ends.build();
    return {
      ...heading,
      lines: this.lines.build(),
      text: [...this.pieces, ...this.latest].join(''),
      starts: edges.subarray(0, -1),
      ends: edges.subarray(1),
      firstCells: this.firstCells.build(),
    };
  }
}

/** What a formula reads as if the workbook holds no result for it. */
export const NO_STORED_VALUE = '#UNCALCULATED';

/** What is wrong with a cell in which a spreadsheet has left an error. It completes "the cost …". */
export function spreadsheetError(cell: string): string | undefined {
  if (cell === NO_STORED_VALUE)
    return 'is a formula without a stored result. Open the workbook in a spreadsheet, and save it.';
  return /^#(N\/A|(DIV\/0|VALUE|REF|NUM|NULL|SPILL|CALC|DATE)!|NAME\?)$/.test(cell)
    ? `is the error ${cell}. Mend it in the spreadsheet.`
    : undefined;
}
