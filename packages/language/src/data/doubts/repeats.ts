import { count } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import { cellAt, rowOf, type Table } from '../table.js';

/** Rows that have no name may repeat, as two equal sales do. A whole file that repeats was pasted twice. */
export function doubtRepeats(table: Table): DataFault[] {
  const { lines, header } = table;
  const rowsLike = (cells: string[]) => {
    const rows: number[] = [];
    const holds = (row: number) => cells.every((cell, column) => cellAt(table, row, column) === cell);
    for (let row = 0; row < lines.length; row++) if (holds(row)) rows.push(row);
    return rows;
  };
  const copies = rowsLike(header.map((_, column) => cellAt(table, 0, column)));
  // Under a single title, a cell may well have the same text.
  const [headerRow] = table.headerLine > 0 && header.length > 1 ? rowsLike(header) : [];
  const doubt = (row: number, cause: string): DataFault[] => [{ code: 'repeated-rows', line: lines[row], cause }];
  const advice = 'If the data was pasted twice, remove the copy.';

  const block = repeatedBlock(table, copies.slice(1));
  if (block) {
    const { start, size } = block;
    const [copy, original] = [start, 0].map((row) => `rows ${lines[row]} to ${lines[row + size - 1]}`);
    return doubt(start, `${copy} repeat ${original}, so a sum counts them twice. ${advice}`);
  }
  if (headerRow !== undefined)
    return doubt(headerRow, 'the header stands here again, and is read as a row. Remove it, and any repeated rows.');
  if (copies.length % 2 > 0 || !isAllInPairs(table)) return [];
  const all = `each of the ${count(lines.length, 'row')} has such a twin`;
  return doubt(copies[1], `this repeats row ${lines[0]}, and ${all}, so a sum counts them twice. ${advice}`);
}

const keyOf = (table: Table, row: number) => rowOf(table, row).cells.join('\0');

/** Fewer different rows than this repeat by chance, and those of a single column do so more easily. */
const leastVariety = ({ header }: Table) => (header.length > 1 ? 3 : 8);
const [MAX_STARTS, SAMPLE] = [50, 200];

/** A run of rows that repeats most of what stands above it. A header or titles may stand between the two. */
function repeatedBlock(table: Table, starts: number[]): { start: number; size: number } | undefined {
  const { length } = table.lines;
  const halfway = starts.filter((start) => Math.abs(2 * start - length) <= 1);
  let effort = 2 * length;
  for (const start of [...halfway, ...starts.slice(0, MAX_STARTS)]) {
    const most = Math.min(start, length - start);
    let size = 1;
    while (size < most && effort-- > 0 && keyOf(table, size) === keyOf(table, start + size)) size++;
    if (2 * size < start || (size < start - 1 && start + size < length && size < 10)) continue;
    const variety = new Set(Array.from({ length: Math.min(size, SAMPLE) }, (_, row) => keyOf(table, row))).size;
    const isWholeFile = 2 * size >= length - 1 && length <= 5 && table.header.length > 1;
    if (variety >= (isWholeFile ? 2 : leastVariety(table))) return { start, size };
  }
  return undefined;
}

/** What sorting leaves of a file that was pasted twice. */
function isAllInPairs(table: Table): boolean {
  const { length } = table.lines;
  if (length % 2 > 0) return false;
  const single = new Set<string>();
  const variety = new Set<string>();
  for (let row = 0; row < length && single.size <= length - row; row++) {
    const key = keyOf(table, row);
    if (!single.delete(key)) single.add(key);
    if (variety.size < SAMPLE) variety.add(key);
  }
  // Where a few rows recur many times, all their counts may be even by chance.
  return single.size === 0 && variety.size > leastVariety(table) && variety.size >= Math.min(length / 3, 12);
}
