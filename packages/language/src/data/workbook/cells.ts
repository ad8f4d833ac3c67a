import { UnreadableFile } from '../../base/host.js';
import { LIMITS } from '../../base/limits.js';
import { CellKind, NO_STORED_VALUE, type Table, TableBuilder } from '../table.js';
import { type Format, GENERAL } from './formats.js';
import { columnOf, type Range, rangeOf, rowOf } from './ranges.js';
import { durationText, momentText, serialOf } from './serials.js';
import { RichText, unescaped } from './strings.js';
import { type Attributes, damaged, isTrue, type XmlListener } from './xml.js';

/** What the cells of every sheet depend on. */
export interface Book {
  is1904: boolean;
  /** The writer did not calculate, and asks the next spreadsheet to. */
  needsCalculating: boolean;
  formats: Format[];
  strings(): string[];
}

/** The formulas of one column. */
export interface Formulas {
  firstLine: number;
  areAllZero: boolean;
}

/** A sheet's cells from its first row on, and what it declares about them. */
export interface Grid {
  table: Table;
  hiddenRows: number[];
  hiddenColumns: Pick<Range, 'left' | 'right'>[];
  merges: Range[];
  formulas: Map<number, Formulas>;
}

const MAX_COLUMNS = 2 ** 14;

/** Listens to a worksheet, and packs each row as it ends. */
export class CellReader implements XmlListener {
  hasData = false;
  private readonly builder = new TableBuilder();
  private readonly declared: Omit<Grid, 'table'> = {
    hiddenRows: [],
    hiddenColumns: [],
    merges: [],
    formulas: new Map(),
  };
  private readonly rich = new RichText();
  private readonly texts: string[] = [];
  private readonly kinds: CellKind[] = [];
  private count = 0;
  private line = 0;
  /** The row that `texts` holds. Some writers open one row again for each of its cells. */
  private held = { line: 0, isHidden: false };
  private column = -1;
  private isHidden = false;
  private isInData = false;
  private cell: Attributes = {};
  private stored: string | undefined;
  private isInValue = false;
  private hasFormula = false;

  /** `isBlanked` tells the cells that are declared to be no data. */
  constructor(
    private readonly book: Book,
    private readonly isBlanked: (line: number, column: number) => boolean = () => false,
    private readonly placeholders: 'kept' | 'refused' = 'kept',
  ) {}

  open(name: string, attributes: () => Attributes): void {
    if (!this.isInData) this.declare(name, attributes);
    else if (name === 'c') this.openCell(attributes());
    else if (name === 'v') [this.isInValue, this.stored] = [true, ''];
    else if (name === 'f') this.hasFormula = true;
    else if (name === 'row') {
      const { r, hidden } = attributes();
      [this.line, this.column, this.isHidden] = [Number(r) || this.line + 1, -1, isTrue(hidden)];
    } else this.rich.open(name);
  }

  text(text: string): void {
    if (this.isInValue) this.stored += text;
    else this.rich.text(text);
  }

  close(name: string): void {
    if (!this.isInData) return;
    if (name === 'v') this.isInValue = false;
    else if (name === 'c') this.closeCell();
    else if (name === 'sheetData') {
      this.packRow();
      this.isInData = false;
    } else this.rich.close(name);
  }

  grid(): Grid {
    return { ...this.declared, table: this.builder.build({ header: [], headerLine: 0, delimiter: ',' }) };
  }

  private declare(name: string, attributes: () => Attributes): void {
    if (name === 'sheetData') this.isInData = true;
    else if (name === 'mergeCell') this.declared.merges.push(rangeOf(attributes().ref ?? ''));
    else if (name === 'col') {
      const { min, max, hidden } = attributes();
      if (isTrue(hidden)) this.declared.hiddenColumns.push({ left: Number(min) - 1, right: Number(max) - 1 });
    }
  }

  private openCell(cell: Attributes): void {
    const column = cell.r === undefined ? -1 : columnOf(cell.r);
    if (this.column < 0 && column >= 0) this.line = rowOf(cell.r as string) || this.line;
    this.column = column < 0 ? this.column + 1 : column;
    this.cell = cell;
    this.stored = undefined;
    this.hasFormula = false;
  }

  private closeCell(): void {
    const { column, texts, kinds } = this;
    const [text, kind] = this.content();
    if (text === '' || this.isBlanked(this.line, column)) return;
    if (this.line !== this.held.line) {
      if (this.line < this.held.line) throw damaged(`row ${this.line} comes after row ${this.held.line}`);
      this.packRow();
      this.held = { line: this.line, isHidden: this.isHidden };
    }
    if (column >= MAX_COLUMNS) throw damaged(`row ${this.line} has a cell beyond column XFD`);
    while (texts.length <= column) {
      texts.push('');
      kinds.push(CellKind.text);
    }
    texts[column] = text;
    kinds[column] = kind;
  }

  private packRow(): void {
    const { texts, kinds } = this;
    const { line, isHidden } = this.held;
    if (texts.some((text) => text.trim() !== '')) {
      this.count += texts.length;
      if (this.count > LIMITS.workbookCells)
        throw new UnreadableFile(
          'the sheet passes the limit of 20,000,000 cells, counted in each row up to its last value',
          true,
        );
      this.hasData = true;
      this.builder.addRow(texts, line, kinds);
      if (isHidden) this.declared.hiddenRows.push(line);
    }
    texts.length = kinds.length = 0;
  }

  private content(): [string, CellKind] {
    const { stored, hasFormula, book } = this;
    const { t: type = 'n', s: style } = this.cell;
    const inline = this.rich.take();
    if (hasFormula && this.isUncalculated(type, inline)) return [NO_STORED_VALUE, CellKind.text];
    if (inline !== '' || type === 'inlineStr' || type === 'str')
      return [inline || unescaped(stored ?? ''), CellKind.text];
    const value = stored?.trim() ?? '';
    if (value === '') return [type === 'e' ? '#VALUE!' : '', CellKind.text];
    if (type === 's') return [this.sharedString(value), CellKind.text];
    if (type === 'b') return [/^(1|true)$/i.test(value) ? 'TRUE' : 'FALSE', CellKind.text];
    const number = type === 'd' ? serialOf(value, book.is1904) : Number(value);
    if (type === 'e' || !Number.isFinite(number)) return [value, CellKind.text];
    const { kind, decimals } = book.formats[Number(style ?? 0)] ?? GENERAL;
    if (kind === 'moment' || (type === 'd' && kind === 'number'))
      return [momentText(number, decimals, book.is1904), CellKind.text];
    if (kind === 'duration') return [durationText(number, decimals), CellKind.duration];
    // A spreadsheet shows and compares 15 digits, so 0.1 + 0.2 is 0.3.
    const isShort = Number.isInteger(number) || value.length <= 15;
    return [String(isShort ? number : Number(number.toPrecision(15))), CellKind.number];
  }

  private isUncalculated(type: string, inline: string): boolean {
    const { stored, column, line } = this;
    const hasResult = type === 'str' ? stored !== undefined : type === 'inlineStr' || Boolean(stored || inline);
    if (!hasResult) return true;
    const formulas = this.declared.formulas.get(column) ?? { firstLine: line, areAllZero: true };
    formulas.areAllZero &&= stored === '0' && type === 'n';
    this.declared.formulas.set(column, formulas);
    return this.placeholders === 'refused';
  }

  private sharedString(index: string): string {
    const text = this.book.strings()[Number(index)];
    if (text === undefined) throw damaged(`row ${this.line} refers to text that is missing`);
    return text;
  }
}
