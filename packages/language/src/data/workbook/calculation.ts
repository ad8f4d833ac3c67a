import type { ColumnDoubt } from '../table.js';
import { columnLetters } from './ranges.js';
import { doubleOf, isFalse, isTrue } from './xml.js';
import type { Attributes } from './xml-scanner.js';

/** Whether the results of formulas can be trusted. They are `pending` if the writer asks the next spreadsheet to calculate. */
export type Calculation = 'done' | 'unsure' | 'pending';

/** From the workbook's `calcPr`, which every spreadsheet writes, and a library that cannot calculate may not. */
export function calculationOf(settings: Attributes | undefined): Calculation {
  if (!settings) return 'unsure';
  const { fullCalcOnLoad, forceFullCalc, calcCompleted, calcOnSave, calcMode, calcId } = settings;
  if (isTrue(fullCalcOnLoad)) return 'pending';
  const isSkipped = isFalse(calcCompleted) || isFalse(calcOnSave) || calcMode?.trim() === 'manual';
  return isSkipped || isTrue(forceFullCalc) || doubleOf(calcId) === 0 ? 'unsure' : 'done';
}

/** The formulas of one column. A writer that cannot calculate stores 0 or an empty text for each. */
export class Formulas {
  /** The lines of the possible placeholders after the last true result. */
  placeholders: number[] = [];
  lastResult = 0;

  add(line: number, isPlaceholder: boolean): void {
    if (isPlaceholder) this.placeholders.push(line);
    else {
      this.lastResult = line;
      if (this.placeholders.length > 0) this.placeholders = [];
    }
  }
}

/** Columns of placeholders, and columns that end in some, as when a program adds rows to a calculated sheet. */
export function doubtFormulas(
  formulas: Map<number, Formulas>,
  calculation: Calculation,
  headerLine: number,
): ColumnDoubt[] {
  if (calculation === 'done') return [];
  return [...formulas].flatMap(([column, { placeholders, lastResult }]): ColumnDoubt[] => {
    const lines = placeholders.filter((line) => line > headerLine);
    const isWhole = lastResult <= headerLine;
    if (isWhole ? lines.length === 0 : calculation !== 'pending' || lines.length < 2) return [];
    const mark = calculation === 'pending' ? 'is marked as not calculated' : 'may never have been calculated';
    const cause = `every formula in column ${columnLetters(column)}${isWhole ? '' : ' from here on'} is stored as 0 or empty, and the workbook ${mark}. Open it in a spreadsheet, calculate it, and save it.`;
    return [{ left: column, right: column, doubt: { code: 'uncalculated', line: lines[0], cause } }];
  });
}
