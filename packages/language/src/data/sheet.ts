import type { Column } from '@contract-lab/solver/numbers';
import { clipped, count } from '../base/words.js';
import { delimiterName } from './csv.js';
import { DataError, type DataFault, Faults } from './data-error.js';
import { doubtDroppedCells } from './doubts/dropped-cells.js';
import { findDoubts } from './doubts/find.js';
import { doubtActions } from './doubts/names.js';
import { doubtRepeats } from './doubts/repeats.js';
import { doubtPercentages } from './doubts/units.js';
import { type ColumnSpec, findHeading, guessHeading, type Heading, label } from './layout.js';
import { withMadeNames } from './made-names.js';
import { type NameColumn, readNames } from './name-column.js';
import { NumberColumn } from './number-column.js';
import { hasAttributes, SCHEMAS, type SheetRequest } from './schemas.js';
import type { Source } from './source.js';
import { suggestReadings } from './suggestions.js';
import { cellAt, doubtsAbout, firstColumnOf, kindAt, type Table, widthAt } from './table.js';
import { joinTwoRowHeaders } from './two-row-headers.js';
import { lengthen } from './wide.js';

/** A data file as columns. No row is ever an object, let alone a syntax tree. */
export interface Sheet {
  /** For each row, its line in the file. */
  lines: Int32Array;
  header: string[];
  /** The positions of the columns that were read. */
  used: number[];
  /** Those that the agents' names were made of, in a last column that the file does not have. */
  nameParts?: number[];
  names: NameColumn[];
  /** A column `action` beside the agents. Whether it counts depends on the instance, since older files may hold notes there. */
  actions?: { column: number; names: NameColumn; doubts: DataFault[] };
  /** Absent only for probabilities, which are optional. */
  numbers?: Column;
  /** Where formulas can read any column: the cells, and the position of each column that has a role. */
  cells?: { table: Table; roles: Map<string, number> };
  /** For a matrix, whose `lines` has an entry for each filled cell. */
  rowCount?: number;
  /** Where the file may not mean what it was read as. */
  doubts: DataFault[];
}

interface Parsed {
  table: Table;
  names: Map<number, NameColumn>;
}

interface Columns {
  parsed: Parsed;
  roles: Map<string, number>;
  doubts: DataFault[];
  nameParts?: number[];
}

/** Reads one source in several ways, and does the work that they have in common once. */
export class SheetReader {
  private readonly tables = new Map<string, Parsed>();

  constructor(private readonly source: Source) {}

  /** Throws a `DataError`. */
  read(request: SheetRequest): Sheet {
    if (request.wide) return this.readMatrix(request);
    const { parsed, roles, doubts, nameParts } = request.nameParts
      ? this.makeNames(request, request.nameParts)
      : this.findColumns(request);
    const sheet = readColumns(parsed, roles, request);
    const isWarned = sheet.doubts.some(({ code }) => code === 'ignored-column');
    return {
      ...sheet,
      nameParts,
      cells: hasAttributes(request.schema) ? { table: parsed.table, roles } : undefined,
      doubts: [
        ...doubts,
        ...sheet.doubts,
        ...doubtsAbout(parsed.table, [...roles.values(), ...(sheet.actions ? [sheet.actions.column] : [])]),
        ...(isWarned ? [] : doubtDroppedCells(parsed.table, [...roles.values()], request.schema)),
      ],
    };
  }

  private readMatrix(request: SheetRequest): Sheet {
    const { table: matrix } = this.below(this.guessHeading());
    const faults = new Faults();
    findLongRows(matrix, faults);
    faults.throwAny();
    const { table, used } = lengthen(matrix, request);
    const sheet = readColumns({ table, names: new Map() }, new Map(table.header.map((noun, k) => [noun, k])), request);
    const doubts = [...sheet.doubts, ...doubtsAbout(matrix, used, true)];
    return { ...sheet, doubts, header: matrix.header, used, rowCount: matrix.lines.length };
  }

  private makeNames(request: SheetRequest, parts: string[]): Columns {
    const partRoles = parts.map((header, k): [string, string] => [`name part ${k}`, header]);
    const { parsed, roles, doubts } = this.findColumns({
      ...request,
      columns: [...(request.columns ?? []), ...partRoles],
    });
    const faults = new Faults();
    findLongRows(parsed.table, faults);
    faults.throwAny();
    const positions = partRoles.map(([role]) => roles.get(role) as number);
    for (const [role] of partRoles) roles.delete(role);
    return {
      parsed: { table: withMadeNames(parsed.table, positions), names: new Map() },
      nameParts: positions,
      roles: roles.set('agent', parsed.table.header.length),
      doubts: [...doubts, ...doubtsAbout(parsed.table, positions)],
    };
  }

  private findColumns(request: SheetRequest): Columns {
    const given = new Map(request.columns);
    const positions = [...given.values()].filter((column) => typeof column === 'number');
    if (positions.length > 0) {
      const { table, doubts } = this.source.headless(Math.max(...positions));
      const roles = new Map([...given].map(([role, position]) => [role, Number(position) - 1]));
      return { parsed: { table, names: new Map() }, roles, doubts };
    }
    const wanted = [...new Set([...SCHEMAS[request.schema], ...given.keys()])].filter(
      (role) => role !== 'agent' || !request.nameParts,
    );
    const specs = wanted.map((role) => ({
      headers: given.has(role)
        ? [label(String(given.get(role)))]
        : role === 'agent'
          ? ['agent', 'name', ...(request.schema === 'costs' ? [] : [label(String(given.get('action') ?? 'action'))])]
          : [role],
      isOptional: role === 'probability' && !given.has(role),
    }));
    const { heading, positions: found } =
      wanted.length > 0
        ? findHeading(this.headingsFor(specs[wanted.indexOf('agent')]), specs, () =>
            request.schema === 'rows' ? [] : suggestReadings(this.source, request),
          )
        : { heading: this.guessHeading(), positions: [] };
    const parsed = this.below(heading);
    const shift = parsed.table.kinds ? 0 : parsed.table.header.length - heading.header.length;
    return {
      parsed,
      roles: new Map(wanted.flatMap((role, k) => (found[k] < 0 ? [] : [[role, found[k] + shift]]))),
      doubts: [],
    };
  }

  /** Last of all, a first column of names without a header, as R and pandas write row names, is taken for the agents. */
  private *headingsFor(agent?: ColumnSpec): Generator<Heading> {
    const plain = [...this.source.headings()];
    const joined = joinTwoRowHeaders(plain);
    yield* joined;
    for (const heading of agent?.headers[0] === 'agent' ? [guessHeading(plain), guessHeading(joined)] : []) {
      const table = heading && this.source.tableBelow(heading);
      const first = table ? firstColumnOf(table) : 0;
      if (heading && table?.header[first] === '' && /^\p{L}/u.test(cellAt(table, 0, first)))
        yield { ...heading, header: table.header.with(first, 'agent') };
    }
  }

  private guessHeading(): Heading {
    const heading = guessHeading(joinTwoRowHeaders([...this.source.headings()]));
    if (heading) return heading;
    throw new DataError({ code: 'data-format', cause: 'the file is empty. It needs a header, and rows below it.' });
  }

  private below(heading: Heading): Parsed {
    const key = `${heading.headerLine} ${heading.delimiter}`;
    const parsed = this.tables.get(key) ?? { table: this.source.tableBelow(heading), names: new Map() };
    this.tables.set(key, parsed);
    return parsed;
  }
}

function readColumns(
  { table, names: known }: Parsed,
  roles: Map<string, number>,
  { schema, hasWeights = false, columns }: SheetRequest,
): Sheet {
  const nouns: string[] = SCHEMAS[schema];
  const { lines, header } = table;
  if (lines.length === 0)
    throw new DataError({
      code: 'data-format',
      line: table.headerLine || undefined,
      cause: 'there is no row below the header.',
    });
  const used = nouns.flatMap((noun) => roles.get(noun) ?? []);
  const faults = new Faults();
  findLongRows(table, faults);
  const names = nouns
    .slice(0, -1)
    .map((noun, k): NameColumn => known.get(used[k]) ?? readNames(table, used[k], noun, faults));
  const numberAt: number | undefined = used[names.length];
  const cells = new NumberColumn(nouns[names.length], schema === 'reach');
  for (let row = 0; numberAt !== undefined && row < lines.length; row++) {
    const fault = cells.push(cellAt(table, row, numberAt), lines[row], kindAt(table, row, numberAt));
    if (fault && !faults.add(fault)) break;
  }
  faults.throwAny();
  for (const [k, column] of names.entries()) known.set(used[k], column);

  const { column, notice } = cells.finish(table.delimiter);
  const [agentAt, actionAt] = [roles.get('agent') ?? -1, roles.get('action') ?? header.map(label).indexOf('action')];
  const hasActions = nouns.includes('agent') && actionAt >= 0 && actionAt !== agentAt && !used.includes(actionAt);
  if (hasActions && !known.has(~actionAt))
    known.set(~actionAt, readNames(table, actionAt, 'action', new Faults(), agentAt));
  const actionNames = known.get(~actionAt);
  const actions =
    hasActions && actionNames
      ? {
          column: actionAt,
          names: actionNames,
          doubts: schema === 'costs' ? doubtActions(table, names[0], actionNames) : [],
        }
      : undefined;
  const sheet = { lines, header, used, actions, names, numbers: numberAt === undefined ? undefined : column };
  const doubts = [
    notice ?? [],
    cells.hasPercentages ? doubtPercentages(table, used[names.length], (row) => column.floats[row]) : [],
    schema === 'rows' ? doubtRepeats(table) : [],
    findDoubts(table, sheet, nouns, hasWeights),
  ].flat();
  // Whoever names the column of probabilities has chosen among them.
  const isChosen = columns?.some(([role]) => role === 'probability');
  return { ...sheet, doubts: doubts.filter(({ code }) => !isChosen || code !== 'ignored-column') };
}

function findLongRows(table: Table, faults: Faults): void {
  const { header, lines, delimiter } = table;
  let isHeaderShort: boolean | undefined;
  for (let row = 0; row < lines.length; row++) {
    if (widthAt(table, row) <= header.length) continue;
    let extra = header.length;
    while (cellAt(table, row, extra) === '') extra++;
    isHeaderShort ??= lines.every((_, other) => widthAt(table, other) === header.length + 1);
    const quoting = `a name or number that holds ${delimiterName(delimiter)} in double quotes.`;
    const advice =
      table.headerLine === 0
        ? `If a row lists several neighbours, give each a row of its own. Otherwise put ${quoting}`
        : isHeaderShort
          ? `The header is one column short in every row. Name the missing column, which for R's row names is the first, or put ${quoting}`
          : `Put ${quoting}`;
    const cause = `"${clipped(cellAt(table, row, extra))}" stands beyond the ${table.headerLine ? 'header' : 'first row'}'s ${count(header.length, 'column')}. ${advice}`;
    if (!faults.add({ code: 'data-format', line: lines[row], cause })) return;
  }
}
