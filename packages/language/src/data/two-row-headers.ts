import { truthOf } from '../base/text.js';
import type { Heading } from './layout.js';

/** So many records below a header show what its columns hold. */
const SAMPLE = 5;

export const isTick = (cell: string): boolean => /^[x✓✔☑]\ufe0f?$/iu.test(cell);

const isFigure = (cell: string) =>
  (/\d/.test(cell) && !/\p{L}/u.test(cell)) || truthOf(cell) !== undefined || isTick(cell);

/** Where a header takes two rows, the lower one stands for both, with its gaps filled from above. */
export function joinTwoRowHeaders(candidates: Heading[]): Heading[] {
  const replaced = new Map<Heading, Heading | undefined>();
  for (const delimiter of new Set(candidates.map((heading) => heading.delimiter))) {
    const records = candidates.filter((heading) => heading.delimiter === delimiter);
    for (let k = 0; k + 2 < records.length; k++) {
      const [upper, lower] = [replaced.get(records[k]) ?? records[k], records[k + 1]];
      const below = records.slice(k + 2, k + 2 + SAMPLE).map(({ header }) => header);
      if (lower.headerLine === upper.headerLine + upper.lineCount && areHalves(upper.header, lower.header, below)) {
        const width = Math.max(upper.header.length, lower.header.length);
        const header = Array.from({ length: width }, (_, column) => lower.header[column] || upper.header[column] || '');
        replaced.set(records[k], undefined).set(lower, { ...lower, header });
      } else if (upper.header.some(isFigure)) break;
    }
  }
  return candidates.flatMap((heading) => (replaced.has(heading) ? (replaced.get(heading) ?? []) : heading));
}

/**
 * The upper half has a heading over a group of columns, which leaves a gap beside it. So does a header with an unnamed
 * column, and there must be a second sign that the lower half is no row of data.
 */
function areHalves(upper: string[], lower: string[], below: string[][]): boolean {
  const first = upper.findIndex(Boolean);
  if (upper.filter(Boolean).length < 2) return false;
  if (/^row labels$/i.test(lower[first] ?? '')) return true;
  const gap = lower.findIndex((cell, column) => column > first && cell !== '' && !upper[column]);
  if (gap < 0) return false;
  const group = [gap - 1, gap];
  if (!lower[first] && group.every((column) => lower[column]) && below.every((cells) => cells[first] && cells[gap]))
    return true;
  return group.every((column) => {
    const cells = below.map((record) => record[column]).filter(Boolean);
    return lower[column] && !isFigure(lower[column]) && cells.length > 0 && cells.every(isFigure);
  });
}
