import { UnreadableFile } from '../../base/host.js';
import { LIMITS } from '../../base/limits.js';
import { CellKind, NO_STORED_VALUE, type Table, TableBuilder } from '../table.js';
import { type Calculation, Formulas } from './calculation.js';
import { GENERAL, type Style } from './formats.js';
import type { UnitRun } from './mixed-units.js';
import { columnLetters, columnOf, isWithin, type Range, rangeOf, rowOf } from './ranges.js';
import { durationText, momentText, serialOf } from './serials.js';
import { RichText, unescaped } from './strings.js';
import { ELAPSED, type Unit } from './units.js';
import { doubleOf, isTrue } from './xml.js';
import { type Attributes, damaged, type XmlListener } from './xml-scanner.js';

/** What the cells of every sheet depend on. */
export interface Book {
  is1904: boolean;
  calculation: Calculation;
  styles: Style[];
  strings(): string[];
}

/** A sheet's cells from its first row on, and what it declares about them. */
export interface Grid {
  table: Table;
  hiddenRows: number[];
  hiddenColumns: Pick<Range, 'left' | 'right'>[];
  merges: Range[];
  formulas: Map<number, Formulas>;
  calculation: Calculation;
  /** By column. */
  units: UnitRun[][];
}

const MAX_COLUMNS = 2 ** 14;
/** Each cell is held against the array formulas that reach its row. */
const MAX_ARRAYS = 256;

/** Listens to a worksheet, and packs each row as it ends. */
export class CellReader implements XmlListener {
  hasData = false;
  private readonly builder = new TableBuilder();
  private readonly declared: Omit<Grid, 'table' | 'calculation'> = {
    hiddenRows: [],
    hiddenColumns: [],
    merges: [],
    formulas: new Map(),
    units: [],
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
  /** The ranges that one formula fills, though only their first cell holds it. */
  private arrays: Range[] = [];
  private isPending = false;

  /** `isBlanked` tells the cells that are declared to be no data. */
  constructor(
    private readonly book: Book,
    private readonly isBlanked: (line: number, column: number) => boolean = () => false,
    private readonly placeholders: 'kept' | 'refused' = 'kept',
  ) {}

  open(name: string, attributes: Attributes): void {
    if (!this.isInData) this.declare(name, attributes);
    else if (name === 'c') this.openCell(attributes);
    else if (name === 'v') [this.isInValue, this.stored] = [true, ''];
    else if (name === 'f') this.openFormula(attributes);
    else if (name === 'row') this.openRow(attributes);
    else this.rich.open(name);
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
    const calculation = this.isPending ? 'pending' : this.book.calculation;
    return { ...this.declared, calculation, table: this.builder.build({ header: [], headerLine: 0, delimiter: ',' }) };
  }

  private declare(name: string, { ref = '', min, max, hidden, width, fullCalcOnLoad }: Attributes): void {
    if (name === 'sheetData') this.isInData = true;
    else if (name === 'sheetCalcPr') this.isPending = isTrue(fullCalcOnLoad);
    else if (name === 'mergeCell') this.declared.merges.push(rangeOf(ref));
    else if (name === 'col' && (isTrue(hidden) || doubleOf(width) === 0))
      this.declared.hiddenColumns.push({ left: Number(min) - 1, right: Number(max) - 1 });
  }

  private openRow({ r, hidden, ht, customHeight }: Attributes): void {
    this.line = Number(r) || this.line + 1;
    this.column = -1;
    this.isHidden = isTrue(hidden) || (isTrue(customHeight) && doubleOf(ht) === 0);
    if (this.arrays.length > 0) this.arrays = this.arrays.filter(({ bottom }) => bottom >= this.line);
  }

  private openFormula({ t: type, ref }: Attributes): void {
    this.hasFormula = true;
    if (ref?.includes(':') && type?.trim() !== 'shared' && this.arrays.length < MAX_ARRAYS)
      this.arrays.push(rangeOf(ref));
  }

  private openCell(cell: Attributes): void {
    const given = cell.r?.trim() ?? '';
    const reference = given.includes('$') ? given.replaceAll('$', '') : given;
    const column = columnOf(reference);
    if (this.column < 0 && column >= 0) this.line = rowOf(reference) || this.line;
    this.column = column < 0 ? this.column + 1 : column;
    this.cell = cell;
    this.stored = undefined;
    this.hasFormula = this.arrays.length > 0 && this.arrays.some((range) => isWithin(range, this.line, this.column));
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
    if (texts[column] !== '' && texts[column] !== text)
      throw damaged(`the cell ${columnLetters(column)}${this.line} has two values`);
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
    const type = this.cell.t?.trim() ?? 'n';
    const inline = this.rich.take();
    if (hasFormula && this.isUncalculated(type, inline)) return [NO_STORED_VALUE, CellKind.text];
    if (inline !== '' || type === 'inlineStr' || type === 'str')
      return [inline || unescaped(stored ?? ''), CellKind.text];
    const value = unescaped(stored ?? '').trim();
    if (value === '') return [type === 'e' ? '#VALUE!' : '', CellKind.text];
    if (type === 's') return [this.sharedString(value), CellKind.text];
    if (type === 'b') return [isTrue(value) || Number(value) ? 'TRUE' : 'FALSE', CellKind.text];
    const number = type === 'd' ? serialOf(value, book.is1904) : doubleOf(value);
    if (type === 'e' || !Number.isFinite(number)) return [value, CellKind.text];
    const format = book.styles[Number(this.cell.s ?? 0)]?.(number) ?? GENERAL;
    const { kind, decimals, unit } = format;
    // No clock shows a negative time.
    if (kind === 'duration' || (kind === 'time' && number < 0 && type !== 'd')) {
      this.noteUnit(ELAPSED);
      return [durationText(number, decimals), CellKind.duration];
    }
    if (kind !== 'number' || type === 'd') return [momentText(number, format, book.is1904), CellKind.text];
    this.noteUnit(unit);
    // A spreadsheet shows and compares 15 digits, so 0.1 + 0.2 is 0.3.
    const isShort = Number.isInteger(number) || value.length <= 15;
    return [String(isShort ? number : Number(number.toPrecision(15))), CellKind.number];
  }

  private noteUnit(unit: Unit | undefined): void {
    const { column, line } = this;
    const { units } = this.declared;
    if (!units[column]) units[column] = [{ line, unit }];
    else if (units[column][units[column].length - 1].unit !== unit) units[column].push({ line, unit });
  }

  private isUncalculated(type: string, inline: string): boolean {
    const { stored, column, line } = this;
    const hasResult = type === 'str' ? stored !== undefined : type === 'inlineStr' || Boolean(stored?.trim() || inline);
    if (!hasResult) return true;
    const formulas = this.declared.formulas.get(column) ?? new Formulas();
    formulas.add(line, type !== 'b' && type !== 's' && Number(inline || (stored ?? '')) === 0);
    this.declared.formulas.set(column, formulas);
    return this.placeholders === 'refused';
  }

  private sharedString(index: string): string {
    const text = this.book.strings()[Number(index)];
    if (text === undefined) throw damaged(`row ${this.line} refers to text that is missing`);
    return text;
  }
}
