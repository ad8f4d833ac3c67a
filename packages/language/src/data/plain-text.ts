import { LIMITS } from '../base/limits.js';
import { IntList } from './int-list.js';
import type { Table } from './table.js';

const isSpace = (code: number) =>
  code <= 32 ? code === 32 || (code >= 9 && code <= 13) : code >= 160 && /\s/.test(String.fromCharCode(code));

/**
 * Text without a double quote needs no parser, and its cells can stay where they are. It gives the table that the parser
 * would, or nothing if it passes a limit, which the parser then explains.
 */
export function splitPlainText(
  text: string,
  linesAbove: number,
  heading: Pick<Table, 'header' | 'headerLine' | 'delimiter'>,
  maxRow: number,
): Table | undefined {
  if (text.includes('"')) return undefined;
  const [lines, firstCells, starts, ends] = Array.from({ length: 4 }, () => new IntList());
  const mark = heading.delimiter.charCodeAt(0);
  firstCells.push(0);
  for (let at = 0, line = linesAbove + 1; at < text.length; line++) {
    const lineEnd = (text.indexOf('\n', at) + 1 || text.length + 1) - 1;
    if (3 * (lineEnd - at) > maxRow || lines.length === LIMITS.entries) return undefined;
    const first = starts.length;
    let filled = first;
    while (at <= lineEnd) {
      let start = at;
      while (at < lineEnd && text.charCodeAt(at) !== mark) at++;
      let end = at++;
      while (start < end && isSpace(text.charCodeAt(start))) start++;
      while (start < end && isSpace(text.charCodeAt(end - 1))) end--;
      starts.push(start);
      ends.push(end);
      if (start < end) filled = starts.length;
    }
    starts.length = ends.length = filled;
    if (filled === first) continue;
    lines.push(line);
    firstCells.push(filled);
  }
  return {
    ...heading,
    isPlain: true,
    text,
    lines: lines.build(),
    firstCells: firstCells.build(),
    starts: starts.build(),
    ends: ends.build(),
  };
}
