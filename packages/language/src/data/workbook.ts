import readWorkbook from 'read-excel-file/universal';
import { UnreadableFile } from '../base/host.js';
import { normalName } from '../base/text.js';
import { clipped, listed, nearest } from '../base/words.js';
import { DataError } from './data-error.js';
import { numberedHeader, type Source } from './source.js';
import { TableBuilder } from './table.js';
import { prepareArchive } from './workbook-archive.js';

const MAX_ROWS_ABOVE = 100;

/** Returns the way to each sheet. Its name may be left out if only one has data. */
export async function openWorkbook(bytes: Uint8Array): Promise<(name?: string) => Source> {
  const archive = prepareArchive(bytes);
  const all = await readWorkbook(archive.buffer as ArrayBuffer).catch((error: Error) => {
    throw new UnreadableFile(
      `it is a damaged workbook, or no workbook (${clipped(error.message)}). Save it again as .xlsx`,
    );
  });
  const sheets = all.map(({ sheet, data }) => ({ name: normalName(sheet), rows: data as unknown[][] }));
  const filled = sheets.filter(({ rows }) => rows.some((row) => row.some((cell) => cell !== null)));
  const names = filled.map((sheet) => sheet.name);
  const suggestions = (choices: string[]) => choices.slice(0, 8).map((sheet) => ({ sheet }));
  return (name) => {
    if (name === undefined && filled.length > 1) {
      const cause = `it has the sheets ${listed(names, 8)}. Choose one, as in: sheet "${clipped(names[0])}"`;
      throw new DataError({ code: 'data-format', cause, suggestions: suggestions(names) });
    }
    if (name === undefined) return sourceOf(filled[0]?.rows ?? []);
    const chosen =
      sheets.find((sheet) => sheet.name === name) ??
      sheets.find((sheet) => sheet.name.trim().toLowerCase() === name.toLowerCase());
    if (chosen) return sourceOf(chosen.rows);
    const meant = nearest(name, names);
    const cause = `there is no sheet "${clipped(name)}". The sheets with data are: ${listed(names, 8)}.`;
    throw new DataError({ code: 'unknown-name', cause, suggestions: suggestions(meant ? [meant] : names) });
  };
}

function sourceOf(rows: unknown[][]): Source {
  const tableFrom = (headerLine: number, header: string[], isRow = (_: string[]) => true) => {
    const builder = new TableBuilder();
    for (let row = headerLine; row < rows.length; row++) {
      const cells = rows[row].map(cellText);
      if (isRow(cells)) builder.addRow(cells, row + 1);
    }
    return builder.build({ header, headerLine, delimiter: ',', isWorkbook: true });
  };
  return {
    *headings() {
      for (const [index, row] of rows.slice(0, MAX_ROWS_ABOVE).entries()) {
        const cells = row.map((cell) => cellText(cell).replace(/\s+/g, ' ').trim());
        const header = cells.slice(0, cells.findLastIndex(Boolean) + 1);
        if (header.length > 0) yield { header, delimiter: ',', headerLine: index + 1, lineCount: 1 };
      }
    },
    // A note beside the table is in a column of its own, which is no sign of a misplaced comma as it is in text.
    tableBelow: ({ headerLine, header }) =>
      tableFrom(
        headerLine,
        rows[0].map((_, k) => header[k] ?? ''),
      ),
    headless: (width) => ({
      table: tableFrom(0, numberedHeader(Math.max(width, rows[0]?.length ?? 0)), ([first]) => !first?.startsWith('# ')),
      doubts: [],
    }),
  };
}

function cellText(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? '#DATE!' : cell.toISOString().replace(/T00:00:00.000Z$|\.000Z$/, '');
  if (typeof cell === 'boolean') return cell ? 'TRUE' : 'FALSE';
  if (typeof cell !== 'number') return String(cell ?? '');
  // A spreadsheet shows and compares 15 digits, so 0.1 + 0.2 is 0.3. A fourth decimal keeps 1.234 from reading as a thousand.
  return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15))).replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0');
}
