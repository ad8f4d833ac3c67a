import type { Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { type Code, Fault, fail, spanOf } from '../../base/problems.js';
import { normalName } from '../../base/text.js';
import { clipped, listed, nearest } from '../../base/words.js';
import { AttributeColumn } from '../../data/attribute-column.js';
import { mayBeCode } from '../../data/currencies.js';
import type { DataFault } from '../../data/data-error.js';
import { missingAmong } from '../../data/doubts/missing.js';
import { label } from '../../data/layout.js';
import { doubtShortYears, type Moment, momentAt } from '../../data/moments.js';
import type { Sheet } from '../../data/sheet.js';
import {
  CellKind,
  cellAt,
  doubtsAbout,
  kindAt,
  NO_STORED_VALUE,
  spreadsheetError,
  type Table,
} from '../../data/table.js';
import { textsOf } from '../../data/text-column.js';
import type { Attribute } from '../../generated/ast.js';
import { nameSpan, shownName } from '../../syntax/names.js';
import { replaceFix } from '../fixes.js';
import type { Reporter } from '../reporter.js';
import type { Cell, FileColumn } from '../scope/cell.js';
import type { Import } from './imports.js';

/** The names by which expressions can read the columns of a sheet. */
export const columnNames = ({ cells }: Sheet): string[] => {
  const titles = cells?.table.headerLine ? cells.table.header.filter(Boolean) : [];
  return [
    ...titles,
    ...[...(cells?.roles.keys() ?? [])].filter((role) => !titles.some((title) => label(title) === role)),
  ];
};

/** The rows of a data file, as expressions read them. */
export class DataRows {
  readonly table: Table;
  private readonly roles: Map<string, number>;
  private readonly positions = new Map<string, number>();
  private readonly columns = new Map<number, AttributeColumn>();
  private readonly fileColumns: FileColumn[] = [];
  private readonly missing: Set<string>[] = [];
  private readonly dateColumns = new Set<number>();

  constructor(
    private readonly reporter: Reporter,
    readonly file: Import,
  ) {
    ({ table: this.table, roles: this.roles } = file.sheet.cells as NonNullable<Sheet['cells']>);
  }

  cell(row: number, attribute: Attribute): Cell {
    return new FileCell(this, row, this.positions.get(attribute.name) ?? this.find(attribute), attribute);
  }

  numbers(column: number): AttributeColumn {
    const known = this.columns.get(column);
    if (known) return known;
    const numbers = AttributeColumn.of(this.table, column, this.file.sheet.names.length === 0);
    this.columns.set(column, numbers);
    for (const doubt of numbers.doubts) this.reporter.doubt(this.file.problem(doubt));
    return numbers;
  }

  missingIn(column: number): Set<string> {
    const { table, missing } = this;
    missing[column] ??= new Set(missingAmong([...textsOf(table, column).firstRows.keys()], table.header[column]));
    return missing[column];
  }

  moment(row: number, column: number): Moment | string | undefined {
    const doubt = !this.dateColumns.has(column) && doubtShortYears(this.table, column);
    this.dateColumns.add(column);
    if (doubt) this.reporter.doubt(this.file.problem(doubt));
    return momentAt(this.table, row, column);
  }

  column(position: number, use: Attribute): FileColumn {
    if (this.fileColumns[position]) return this.fileColumns[position];
    const { table, file } = this;
    const title = table.header[position];
    const texts = () => textsOf(table, position);
    const rowWith = (text: string) => texts().firstRows.get(text) as number;
    this.fileColumns[position] = {
      table,
      title,
      texts,
      path: file.node.path,
      cellWith: (text) => new FileCell(this, rowWith(text), position, use),
      problem: (code, text, cause) =>
        file.problem({ code, line: table.lines[rowWith(text)], cause: `the ${title} ${cause}` }),
    };
    return this.fileColumns[position];
  }

  private find(attribute: Attribute): number {
    const { name } = attribute;
    const path = clipped(this.file.node.path);
    const role = this.roles.get(name.toLowerCase());
    const { header } = this.table;
    const found =
      role === undefined ? [...header.keys()].filter((k) => label(normalName(header[k])) === label(name)) : [role];
    if (found.length > 1)
      fail('duplicate', nameSpan(attribute), `${path} has two columns named ${shownName(name)}. Rename one.`);
    if (found.length === 0) {
      const names = columnNames(this.file.sheet);
      const meant = nearest(name, names);
      const advice = meant ? `Did you mean ${shownName(meant)}?` : `It has: ${listed(names, 8)}.`;
      fail('unknown-name', nameSpan(attribute), `${path} has no column ${shownName(name)}. ${advice}`, {
        fixes: () => (meant ? [replaceFix(attribute, meant)] : []),
      });
    }
    this.positions.set(name, found[0]);
    this.file.attributes.add(found[0]);
    for (const doubt of doubtsAbout(this.table, found)) this.reporter.doubt(this.file.problem(doubt));
    return found[0];
  }
}

class FileCell implements Cell {
  constructor(
    private readonly rows: DataRows,
    private readonly row: number,
    private readonly position: number,
    private readonly use: Attribute,
  ) {}

  get path(): string {
    return this.rows.file.node.path;
  }

  get column(): FileColumn {
    return this.rows.column(this.position, this.use);
  }

  get isStoredText(): boolean {
    return kindAt(this.rows.table, this.row, this.position) === CellKind.text;
  }

  moment(): Moment | string | undefined {
    return this.rows.moment(this.row, this.position);
  }

  number(): Real {
    const numbers = this.rows.numbers(this.position);
    return numbers.numberAt(this.row) ?? this.raise(numbers.faultAt(this.row));
  }

  maybeNumber(): Real | undefined {
    const text = this.text();
    const mayBeNumber = /\d/.test(text) && !/^0\d/.test(text) && !mayBeCode(text);
    return mayBeNumber ? this.rows.numbers(this.position).numberAt(this.row) : undefined;
  }

  isPresent(): boolean {
    const text = cellAt(this.rows.table, this.row, this.position).trim();
    // A formula that was never calculated may well have a value, so reading it stays an error.
    return text === NO_STORED_VALUE || (text !== '' && !this.rows.missingIn(this.position).has(text));
  }

  text(mayBeEmpty = false): string {
    const text = normalName(cellAt(this.rows.table, this.row, this.position));
    const merged = this.rows.table.kinds ? ', as all but the first of merged cells are' : '';
    const complaint =
      text[0] === '#'
        ? spreadsheetError(text)
        : text === '' && !mayBeEmpty && `is empty${merged}. Fill it in, or first compare it with ''.`;
    return complaint ? this.fail('data-format', `the ${this.rows.table.header[this.position]} ${complaint}`) : text;
  }

  fail(code: Code, cause: string): never {
    return this.raise({ code, line: this.rows.table.lines[this.row], cause });
  }

  private raise(fault: DataFault): never {
    throw new Fault({ ...this.rows.file.problem(fault), span: spanOf(this.use.$container as AstNode) });
  }
}
