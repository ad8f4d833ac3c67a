/** Rows count from 1 and columns from 0, as in a `Table`. Both ends are included. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** The column of a reference such as `AB12`, or −1 if it has no letters. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let k = 0; k < reference.length && reference.charCodeAt(k) > 64; k++)
    column = 26 * column + (reference.charCodeAt(k) & 31);
  return column - 1;
}

export function rowOf(reference: string): number {
  let row = 0;
  for (let k = 0; k < reference.length; k++)
    if (reference.charCodeAt(k) <= 57) row = 10 * row + reference.charCodeAt(k) - 48;
  return row;
}

export function rangeOf(text: string): Range {
  const [first, last = first] = text.replace(/[$\s]/g, '').split(':');
  return { top: rowOf(first), bottom: rowOf(last), left: columnOf(first), right: columnOf(last) };
}

export const isWithin = ({ top, bottom, left, right }: Range, line: number, column: number): boolean =>
  top <= line && line <= bottom && left <= column && column <= right;

export const columnLetters = (column: number): string =>
  (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

export const rangeText = ({ top, bottom, left, right }: Range): string =>
  `${columnLetters(left)}${top}:${columnLetters(right)}${bottom}`;
