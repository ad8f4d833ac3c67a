import { halfWidth } from '../base/text.js';
import { listed } from '../base/words.js';
import { DataError, type DataFault } from './data-error.js';

/** A column to find by its header. The first of `headers` that is present is taken. */
export interface ColumnSpec {
  headers: string[];
  isOptional?: boolean;
}

/** A record near the top of a file, which may be its header. */
export interface Heading {
  header: string[];
  delimiter: string;
  headerLine: number;
  /** More than one if a quoted cell holds a line break. */
  lineCount: number;
}

/** Finds the header among the candidates, with the position of each column asked for, or −1. */
export function findHeading(
  candidates: Iterable<Heading>,
  columns: ColumnSpec[],
  suggest: () => DataFault['suggestions'],
): { heading: Heading; positions: number[] } {
  let closest = { line: 0, score: -1, cells: [] as string[], missing: columns };
  for (const heading of candidates) {
    const { header: cells, headerLine: line } = heading;
    const labels = cells.map(label);
    const positions = columns.map(({ headers }) =>
      labels.indexOf(headers.find((header) => labels.includes(header)) as string),
    );
    const missing = columns.filter(({ isOptional }, k) => positions[k] < 0 && !isOptional);
    if (missing.length === 0) {
      const repeated = positions.find((position) => position >= 0 && labels.lastIndexOf(labels[position]) > position);
      if (repeated === undefined) return { heading, positions };
      throw new DataError({
        code: 'data-format',
        line,
        cause: `two columns are named ${labels[repeated]}. Rename one.`,
      });
    }
    const score =
      columns.length - missing.length + (line === (closest.line || line) ? cells.length / (cells.length + 1) : 0);
    if (score > closest.score) closest = { line, score, cells, missing };
  }
  const needed = columns.flatMap(({ headers, isOptional }) => (isOptional ? [] : headers[0])).join(', ');
  if (closest.line === 0)
    throw new DataError({
      code: 'data-format',
      cause: `the file is empty. It needs a header with the columns ${needed}.`,
    });
  const lacking = closest.missing.map(({ headers }) => headers[0]).join(' or ');
  const cause = `no column is named ${lacking}. The header needs ${needed}, but has: ${listed(closest.cells, 8)}.`;
  throw new DataError({ code: 'data-format', line: closest.line, cause, suggestions: suggest() });
}

/** Where no column is known by name, the header is the first record that is about as wide as those below it. */
export function guessHeading(candidates: Iterable<Heading>): Heading | undefined {
  const top = [...candidates].filter(({ header }) => !header[0]?.startsWith('# '));
  const widths = new Map<string, number[]>();
  for (const { delimiter, header } of top)
    widths.get(delimiter)?.push(header.length) ?? widths.set(delimiter, [header.length]);
  // The empty columns to the left of the table.
  const marginOf = (each: string) => {
    const rows = top.filter(({ delimiter, header }) => delimiter === each && header.filter(Boolean).length > 1);
    return rows.length > 0 ? Math.min(...rows.map(({ header }) => header.findIndex(Boolean))) : 0;
  };
  const usual = (delimiter: string) =>
    (widths.get(delimiter) as number[]).toSorted((a, b) => b - a)[(widths.get(delimiter) as number[]).length >> 1];
  // Decimal commas split the rows of a file with semicolons, but not its header.
  const firsts = [...widths.keys()].flatMap((each) => {
    const margin = marginOf(each);
    const isWide = ({ header }: Heading) =>
      header.filter(Boolean).length > (usual(each) - margin - Number(header[margin] === '')) / 2;
    return top.find((heading) => heading.delimiter === each && isWide(heading)) ?? [];
  });
  const split = firsts.filter(({ header }) => header.length > 1);
  return (split.length > 0 ? split : firsts).sort(
    (a, b) => a.headerLine - b.headerLine || b.header.length - a.header.length,
  )[0];
}

/** `Cost (€)` is the column cost. Any other unit could change the meaning, so it stays part of the name. */
export const label = (cell: string): string =>
  halfWidth(cell.slice(0, 200))
    .replace(/\ufeff|[([]?\p{Sc}[)\]]?\s*$/gu, '')
    .trim()
    .toLowerCase();
