import { type Column, ColumnBuilder, NumberError, parseReal, real, realAt } from '@contract-lab/solver/numbers';
import { amountFault } from '../base/amounts.js';
import { arithmeticWork, LIMITS, TOO_MUCH_ARITHMETIC } from '../base/limits.js';
import { halfWidth } from '../base/text.js';
import { clipped, describeCharacter } from '../base/words.js';
import { delimiterName } from './csv.js';
import { type Money, mayBeCode, splitMoney } from './currencies.js';
import { DataError, type DataFault } from './data-error.js';
import { CellKind, NO_STORED_VALUE, spreadsheetError } from './table.js';

type Mark = '.' | ',';
const other = (mark: Mark): Mark => (mark === '.' ? ',' : '.');
const NAMES = { '.': 'point', ',': 'comma' };

const PLAIN = /^\d{1,15}(?:\.\d{1,2}|\.\d{4,15})?$/;
const STORED = /^\d{1,15}(?:\.\d{1,15})?$/;
const AMOUNT = /^[-+]?[\d.,' ]*(?:[,.:]--?)?$/;
/** One mark before exactly three digits: a decimal mark in some countries, a thousands separator in others. */
const TWO_READINGS = /^[-+]?[1-9]\d{0,2}([.,])\d{3} ?%?$/;
const GROUPED = /^([-+]?[1-9]\d{0,2}(?:([.,' ])\d{2,3})(?:\2\d{2,3})*)(?:([.,])(\d*))?( ?%)?$/;

/** Reads a column of numbers as spreadsheets write them. The column as a whole settles what `1,234` means. */
export class NumberColumn {
  hasPercentages = false;
  private readonly values = new ColumnBuilder();
  /** The decimal marks that some cell leaves no doubt about. */
  private readonly marks = new Set<Mark>();
  private readonly doubtful = new Map<Mark, { text: string; line: number; positions: number[] }>();
  private money: Money | undefined;
  private work = 0;
  private isWorkbook = false;

  constructor(
    private readonly noun: string,
    private readonly isShare: boolean,
    /** An attribute may be any number. */
    private readonly isAmount = true,
    private readonly readsCodeLike = true,
  ) {}

  /** Returns what is wrong with the cell, if anything is. A number that a workbook stores says nothing of how its text is written. */
  push(cell: string, line: number, kind?: CellKind): DataFault | undefined {
    this.isWorkbook = kind !== undefined;
    const isStored = this.isWorkbook && kind !== CellKind.text;
    if (cell.length > 15 || !(isStored ? STORED : PLAIN).test(cell) || (this.isShare && Number(cell) > 1))
      return this.pushAny(cell, line, isStored);
    const point = cell.indexOf('.');
    if (point >= 0 && !isStored) this.marks.add('.');
    this.values.pushDecimal(Number(cell), point < 0 ? 0 : cell.length - point - 1);
    return undefined;
  }

  private pushAny(cell: string, line: number, isStored: boolean): DataFault | undefined {
    const fault = (code: DataFault['code'], complaint: string) => ({
      code,
      line,
      cause: `the ${this.noun} ${complaint}`,
    });
    if (cell === '') return fault('data-format', 'is empty. Fill it in, or remove the row.');
    try {
      const text = isStored ? cell : PLAIN.test(cell) ? this.noted(cell) : this.standardize(cell, line);
      const value = parseReal(text);
      if (value === undefined)
        return fault(
          'invalid-number',
          `"${clipped(cell)}" is not a number.${cell === NO_STORED_VALUE ? ` It ${spreadsheetError(cell)}` : strangeCharacter(text)}`,
        );
      this.work += arithmeticWork([value, value]);
      if (this.work > LIMITS.arithmetic)
        throw new DataError({ code: 'limit-digits', line, cause: TOO_MUCH_ARITHMETIC });
      this.values.push(value);
      this.hasPercentages ||= text.endsWith('%');
      const wrong = this.isAmount ? amountFault(value, this.isShare) : undefined;
      return wrong && fault(wrong.code, wrong.complaint);
    } catch (error) {
      if (error instanceof NumberError) return fault(error.code, `"${clipped(cell)}" cannot be used. ${error.message}`);
      throw error;
    }
  }

  /** Settles the doubtful cells. `notice` tells of a reading that rests on the delimiter alone. */
  finish(delimiter: string): { column: Column; notice?: DataFault } {
    let notice: DataFault | undefined;
    const decimals = this.values.build();
    for (const [mark, { text, line, positions }] of this.doubtful) {
      const [asDecimal, asThousands] = [text.replace(mark, '.').replace(/\.?0*(?= ?%?$)/, ''), text.replace(mark, '')];
      const isDecimal = this.isDecimalMark(mark, delimiter);
      const start = `the ${this.noun} "${text}"`;
      const advice = `Write ${asThousands} without a separator, or give the decimals another digit.`;
      if (isDecimal === undefined)
        throw new DataError({
          code: 'ambiguous-number',
          line,
          cause: `${start} could mean ${asDecimal} or ${asThousands}. ${advice}`,
        });
      // Only a plain file with commas between its cells is sure to use a decimal point.
      const isPlain = mark === '.' && delimiter === ',' && this.money === undefined;
      // Typed among a workbook's thousands, 1.200 is more likely 1200.
      const large = Math.min(1000, 100 * Math.abs(decimals.floats[positions[0]]));
      const isDwarfed = this.isWorkbook && decimals.floats.some((value) => Math.abs(value) >= large);
      if ((!isPlain || isDwarfed) && this.marks.size === 0 && !this.isShare) {
        const reason = this.isWorkbook
          ? `but is text that could mean ${isDecimal ? asThousands : asDecimal}. Enter it as a number.`
          : `since files with ${delimiterName(delimiter)} between cells mostly use a decimal ${NAMES[isDecimal ? mark : other(mark)]}. ${advice}`;
        const cause = `${start} is read as ${isDecimal ? asDecimal : asThousands}, ${reason}`;
        notice = { code: 'assumed-number', line, cause };
      }
      if (!isDecimal)
        for (const position of positions) this.values.set(position, real.multiply(realAt(decimals, position), 1000));
    }
    return { column: this.doubtful.size > 0 ? this.values.build() : decimals, notice };
  }

  private isDecimalMark(mark: Mark, delimiter: string): boolean | undefined {
    if (this.isShare) return true;
    if (this.marks.size > 0) return this.marks.size === 1 ? this.marks.has(mark) : undefined;
    if (delimiter === ',') return mark === '.';
    if (delimiter === ';') return mark === ',' || undefined;
    return (mark === '.' && !this.doubtful.has(',')) || undefined;
  }

  private noted(text: string): string {
    if (text.includes('.')) this.marks.add('.');
    return text;
  }

  private moneyIn(text: string, line: number): Money | undefined {
    const money = splitMoney(text);
    if (!money || (mayBeCode(text) && !(this.readsCodeLike && AMOUNT.test(money.amount)))) return undefined;
    this.money ??= money;
    if (money.currency !== this.money.currency) {
      throw new DataError({
        code: 'ambiguous-number',
        line,
        cause: `the ${this.noun} "${clipped(text)}" is in another currency than the rows above (${this.money.written}). Convert it.`,
      });
    }
    return money;
  }

  /** Rewrites a cell as a number of the language. */
  private standardize(cell: string, line: number): string {
    const tidy = halfWidth(cell)
      .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
      .replaceAll('٫', '.')
      .replace(/\s+/g, ' ')
      .replace(/[−–]/g, '-')
      .replaceAll('’', "'")
      .replace(/^(\p{Sc}?) ?\((.*)\)$/u, '-$1$2');
    const money = this.moneyIn(tidy, line);
    // A dash may stand for no cents, as in 1200,- or 1200:-.
    const text = (money?.amount ?? tidy).replace(/(?<=\d)[,.:]--?$/, '');

    // The Accounting format shows 0 as a dash beside the currency sign.
    if (money && text === '-') return '0';
    const doubt = TWO_READINGS.exec(text)?.[1] as Mark | undefined;
    if (doubt) {
      const cells = this.doubtful.get(doubt) ?? { text, line, positions: [] };
      this.doubtful.set(doubt, cells);
      cells.positions.push(this.values.length);
      return text.replace(',', '.');
    }
    const [, whole, separator, mark, decimals = '', percent = ''] = (text.length < 100 && GROUPED.exec(text)) || [];
    if (whole && separator !== mark && whole.at(-4) === separator) {
      if (mark || separator === '.' || separator === ',') this.marks.add((mark as Mark) ?? other(separator as Mark));
      return `${whole.replaceAll(separator, '')}.${decimals}${percent}`;
    }
    if (text.includes(',') && !text.includes('.') && !text.includes('/')) this.marks.add(',');
    else this.noted(text);
    return text.includes('/') ? text : text.replace(',', '.');
  }
}

/** The numbers in cells that the reward does not use, if they all hold one. */
export function looseNumbers(cells: string[], delimiter: string): number[] | undefined {
  const column = new NumberColumn('number', false);
  try {
    return cells.some((cell) => column.push(cell, 0)) ? undefined : Array.from(column.finish(delimiter).column.floats);
  } catch (error) {
    if (error instanceof DataError) return undefined;
    throw error;
  }
}

function strangeCharacter(text: string): string {
  if (text === '-') return ' If it means zero, write 0.';
  const character = /[^ -~]/u.exec(text)?.[0];
  return character && !/\p{L}/u.test(character) ? ` It holds the character ${describeCharacter(character)}.` : '';
}
