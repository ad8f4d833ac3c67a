import { DataError, type DataFault } from './data-error.js';
import { guessHeading, label } from './layout.js';
import { looseNumbers } from './number-column.js';
import { SCHEMAS, type SheetRequest } from './schemas.js';
import type { Source } from './source.js';
import { cellAt, firstColumnOf, type Table } from './table.js';
import { isTick, joinTwoRowHeaders } from './two-row-headers.js';

type Suggestions = NonNullable<DataFault['suggestions']>;

const SAMPLE = 50;
const MAX_CHOICES = 4;

/** The `wide` or `columns` that may read a file whose header lacks a column. The likeliest comes first. */
export function suggestReadings(source: Source, request: SheetRequest): Suggestions {
  const heading = guessHeading(joinTwoRowHeaders([...source.headings()]));
  if (!heading) return [];
  const nouns: string[] = SCHEMAS[request.schema];
  const { header, delimiter } = heading;
  const isMatrixKind = request.schema === 'clauses' || request.schema === 'reach';
  try {
    const table = source.tableBelow(heading);
    const isNumeric = header.map((_, column) => holdsNumbers(table, column));
    const [names, ...rest] = isNumeric.slice(firstColumnOf(table));
    const isMatrix = isMatrixKind && rest.length > 1 && rest.every(Boolean) && !(names && rest.length === 2);
    const hasNoHeader = header.length === 1 || looseNumbers(header.slice(-1), delimiter) !== undefined;
    const wide = isMatrix ? [{ wide: {} }] : [];
    if (!hasNoHeader) return [...wide, ...byHeader(table, nouns, isNumeric, request)];
    const { length } = source.headless(2).table.header;
    const given =
      length > 1 && length >= nouns.length - Number(request.schema === 'reach') ? nouns.slice(0, length) : [];
    return [
      ...wide,
      ...(given.length > 0 ? [{ columns: given.map((noun, k): [string, number] => [noun, k + 1]) }] : []),
    ];
  } catch (error) {
    if (error instanceof DataError) return [];
    throw error;
  }
}

function holdsNumbers(table: Table, column: number): boolean {
  const cells = Array.from(table.lines.subarray(0, SAMPLE), (_, row) => cellAt(table, row, column));
  return (
    looseNumbers(
      cells.filter((cell) => cell !== '' && !isTick(cell)),
      table.delimiter,
    ) !== undefined
  );
}

/** The names go to the columns of text in order. Any column of numbers may be the one that is meant. */
function byHeader({ header }: Table, nouns: string[], isNumeric: boolean[], request: SheetRequest): Suggestions {
  const given = new Map(
    request.columns?.filter(([, title]) => header.some((cell) => label(cell) === label(String(title)))),
  );
  const placeOf = (noun: string) =>
    header.findIndex((title) =>
      [given.get(noun) ?? noun, !given.has(noun) && noun === 'agent' ? 'name' : noun].some(
        (each) => label(String(each)) === label(title),
      ),
    );
  const taken = nouns.map(placeOf);
  const free = [...header.keys()].filter((column) => !taken.includes(column) && header[column] !== '');
  free.sort((a, b) => Number(isNumeric[a]) - Number(isNumeric[b]));
  const names = nouns
    .slice(0, -1)
    .flatMap((noun, k): [string, string][] => (taken[k] < 0 ? [[noun, header[free.shift() ?? -1]]] : []));
  if (names.some(([, title]) => title === undefined)) return [];
  const amount = nouns[nouns.length - 1];
  const amounts = free
    .filter((column) => isNumeric[column])
    .map((column): [string, string][] => [[amount, header[column]]]);
  const endings = taken[nouns.length - 1] >= 0 ? [[]] : amount === 'probability' ? [...amounts, []] : amounts;
  return endings.slice(0, MAX_CHOICES).map((ending) => ({ columns: [...given, ...names, ...ending] }));
}
