import { clipped, count } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import { cellAt, type Table } from '../table.js';

/** 0.45 beside 40% is the same unit written otherwise, but 45 has likely lost its sign. A row without a number has NaN. */
export function doubtPercentages(table: Table, column: number, numberAt: (row: number) => number): DataFault[] {
  const [percents, bare]: number[][] = [[], []];
  for (let row = 0; row < table.lines.length; row++)
    if (!Number.isNaN(numberAt(row))) (/[%％]/.test(cellAt(table, row, column)) ? percents : bare).push(row);
  const largest = percents.reduce((most, row) => Math.max(most, Math.abs(numberAt(row))), 0);
  // Among small rates such as 2%, even 0.5 stands out.
  const areSmall = largest > 0 && largest < 0.1 && percents.length > bare.length;
  const ceiling = largest > 1 ? 2 * largest : areSmall ? 10 * largest : 1;
  const large = bare.filter((row) => Math.abs(numberAt(row)) > ceiling);
  if (large.length === 0 || percents.length === 0) return [];

  const isBareOdd = large.length <= percents.length;
  const [odd, usual] = isBareOdd ? [large, percents] : [percents, large];
  const [cell, other] = [odd, usual].map(([row]) => `"${clipped(cellAt(table, row, column))}"`);
  const read = Number((numberAt(odd[0]) * (isBareOdd ? 100 : 1)).toPrecision(12));
  const reading = isBareOdd
    ? `has no percent sign, unlike ${other} in row ${table.lines[usual[0]]}, so it is read as ${read}%`
    : `is read as ${read}, but ${other} in row ${table.lines[usual[0]]} has no percent sign`;
  const more = odd.length > 1 ? ` The column has ${count(odd.length, 'such row')}.` : '';
  const cause = `the ${table.header[column]} ${cell} ${reading}.${more} Write the whole column in one unit.`;
  return [{ code: 'mixed-units', line: table.lines[odd[0]], cause }];
}
