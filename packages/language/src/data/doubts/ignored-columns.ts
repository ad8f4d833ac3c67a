import { clipped } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import { label } from '../layout.js';
import type { NameColumn } from '../name-column.js';
import { looseNumbers } from '../number-column.js';
import { cellAt, type Table } from '../table.js';
import { isMissingValue } from './missing.js';

const SAMPLE = 2000;
const YES_OR_NO =
  /^(true|false|yes|no|y|n|t|f|x|✓|wahr|falsch|ja|nein|vrai|faux|oui|non|sí|si|sim|não|verdadero|falso|да|нет|tak|nie|nee|evet|hayır|是|否|はい|いいえ)$/i;
/** Numbers that name a thing rather than measure it. */
const IDENTIFIES =
  /(^|[^\p{L}])(id|(no|nr)(?!\.? ?of )|index|row|year|date|zip|postcode|code|phone|unnamed)([^\p{L}]|$)/u;
const WEIGHS = /weight|value|worth|size|population|importance|demand|revenue/;
/** Under such a header, even words such as high or 10k were meant to count. */
const MEASURES = /(^|[^\p{L}])(weights?|prob|probability|chances?|likelihood)([^\p{L}]|$)/u;

/** A coverage file needs no column of numbers, so one under another header would be dropped without an error. */
export function doubtIgnoredColumns(
  table: Table,
  used: number[],
  elements: NameColumn,
  hasWeights: boolean,
): DataFault[] {
  const hasProbability = used.length === 3;
  const stride = Math.ceil(table.lines.length / SAMPLE);
  const rows = Array.from({ length: Math.ceil(table.lines.length / stride) }, (_, k) => k * stride);
  return table.header.flatMap((title, column): DataFault | [] => {
    const name = label(title);
    if (used.includes(column) || (hasProbability && hasWeights)) return [];
    const cells = rows.map((row) => cellAt(table, row, column));
    const filled = cells.filter((cell) => cell !== '' && !isMissingValue(cell));
    const numbers = filled
      .map((cell) => looseNumbers([cell], table.delimiter)?.[0])
      .filter((number) => number !== undefined);
    const isNumeric = numbers.length > 0 && 2 * numbers.length >= filled.length;
    const isFlag = filled.length > 0 && filled.every((cell) => YES_OR_NO.test(cell)) && new Set(cells).size > 1;
    const areShares = numbers.length > 0 ? numbers.every((number) => number <= 1) : !WEIGHS.test(name);
    const countsRows = numbers.every((number, k) => number === numbers[0] + k * stride) && numbers[0] <= 1;
    if (/^element[ _.]?\d$/.test(name) && filled.length > 0) {
      const cause = `the column "${clipped(title)}" is not read. If it holds more elements, give each a row of its own.`;
      return { code: 'ignored-column', line: table.headerLine, cause };
    }
    if (!(isNumeric || isFlag || (filled.length > 0 && MEASURES.test(name))) || cells.every((cell) => cell === '1'))
      return [];
    if ((IDENTIFIES.test(name) && !WEIGHS.test(name) && (countsRows || !areShares)) || (name === '' && countsRows))
      return [];

    const byElement = new Map(rows.map((row, k) => [elements.codes[row], cells[k]]));
    const followsElement = rows.every((row, k) => byElement.get(elements.codes[row]) === cells[k]);
    const isWeight = followsElement && (WEIGHS.test(name) || (byElement.size < rows.length && !areShares));
    if (hasProbability ? !isWeight && !WEIGHS.test(name) : isWeight && hasWeights && !areShares) return [];

    const [effect, advice] =
      hasProbability || (isWeight && !areShares)
        ? ['every element weighs 1', 'If it holds weights, put them in a file of their own and add weights "file.csv".']
        : [
            'every row counts as a sure hit',
            `If it says whether or how likely, ${table.headerLine ? 'name it probability or list it in columns { … }' : `add probability: ${column + 1} to columns { … }`}${isFlag ? ' and write 1 or 0' : ''}.`,
          ];
    const subject = title === '' || table.headerLine === 0 ? `column ${column + 1}` : `the column "${clipped(title)}"`;
    return {
      code: 'ignored-column',
      line: table.headerLine || table.lines[0],
      cause: `${subject} is not read, so ${effect}. ${advice} Otherwise remove it.`,
    };
  });
}
