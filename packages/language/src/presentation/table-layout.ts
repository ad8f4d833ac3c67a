import { separated } from '../base/words.js';
import { labelWidth } from './labels.js';
import type { TextTable } from './tables.js';

// How the panel and the report lay out a table. One that is too wide is stacked: each text gets a line of its own, and
// the numbers wrap below it, at the same places in every row.

/** The widths of text columns, in ems: text wraps rather than take more than the first, and a word breaks beyond the second. */
const [WRAPPED, LONGEST_WORD] = [11, 15];
const LABEL_EM = 12.5;

const widest = (texts: string[]) =>
  texts.reduce((most, text) => Math.max(most, labelWidth(text.slice(0, 80)) / LABEL_EM), 0);
const wordsOf = (texts: string[]) => texts.flatMap((text) => text.split(' ', 20));

/** The least width at which each column reads well, in ems. Headings wrap between words, and numbers never do. */
export function columnWidths(header: string[], rows: string[][], isText: (column: number) => boolean): number[] {
  return (rows[0] ?? header).map((_, k) => {
    const cells = rows.map((row) => row[k] ?? '');
    const own = isText(k)
      ? Math.max(Math.min(widest(cells), WRAPPED), Math.min(widest(wordsOf(cells)), LONGEST_WORD))
      : widest(cells);
    return Math.ceil(10 * Math.max(own, 1.1 * Math.min(widest(wordsOf([header[k] ?? ''])), LONGEST_WORD))) / 10;
  });
}

/** With the thousands of its numbers grouped. A value that the model shows may be text, and so stays as it is. */
export function readable(table: TextTable): TextTable {
  const { id, rows, alignments, copied, notes, hasNamelessNotes } = table;
  if (id === 'shown' || id === 'plan') return table;
  return {
    ...table,
    rows: rows.map((row) => row.map((cell, k) => (alignments[k] === 'r' || k === copied ? separated(cell) : cell))),
    notes: hasNamelessNotes ? notes.map(separated) : notes,
  };
}
