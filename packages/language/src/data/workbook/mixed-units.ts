import { clipped } from '../../base/words.js';
import type { DataFault } from '../data-error.js';
import { CellKind, type ColumnDoubt, cellAt, kindAt, type Table } from '../table.js';
import { areSame, currencyIn, ELAPSED, PERCENT, type Unit } from './units.js';

/** From this line down to the next run, a column's stored numbers have this unit, or none. */
export interface UnitRun {
  line: number;
  unit?: Unit;
}

interface Amount extends UnitRun {
  cell: string;
}

/** The columns whose formats show that their numbers are not all in one unit. */
export function doubtUnits(table: Table, units: UnitRun[][]): ColumnDoubt[] {
  const doubts: ColumnDoubt[] = [];
  let leftmost: Amount | undefined;
  units.forEach((runs, column) => {
    if (!runs.some(({ unit }) => unit)) return;
    const { doubt, first } = survey(amountsIn(table, column, runs));
    const columns = { left: column, right: column };
    if (doubt) doubts.push({ ...columns, doubt });
    // Chances may stand beside costs in one matrix.
    if (!first?.unit || first.unit === PERCENT) return;
    if (leftmost?.unit && !areSame(first.unit, leftmost.unit))
      doubts.push({ ...columns, isForMatrix: true, doubt: clash(first, leftmost, 'an earlier column') });
    leftmost ??= first;
  });
  return doubts;
}

/** A number that is typed as text, with what stands before and after it. */
const TYPED = /^[-+(]?(\D{0,4}?)\s?-?\d[\d.,'\s]*(\D{0,4}?)\)?$/;

function* amountsIn(table: Table, column: number, runs: UnitRun[]): Generator<Amount> {
  for (let row = 0, run = 0; row < table.lines.length; row++) {
    const [line, cell] = [table.lines[row], cellAt(table, row, column)];
    while (run + 1 < runs.length && runs[run + 1].line <= line) run++;
    if (kindAt(table, row, column) !== CellKind.text) {
      // Zero is the same in every unit.
      if (cell !== '0') yield { line, cell, unit: runs[run].unit };
      continue;
    }
    const [, before, after] = (cell.length < 40 && TYPED.exec(cell)) || [];
    if (before === undefined) continue;
    const unit = after === '%' ? PERCENT : currencyIn(`${before} ${after}`);
    if (unit || before + after === '') yield { line, cell, unit };
  }
}

const sizeOf = ({ cell }: Amount) =>
  Math.abs(Number.parseFloat(cell.replace(',', '.'))) / (cell.endsWith('%') ? 100 : 1);

function survey(amounts: Iterable<Amount>): { doubt?: DataFault; first?: Amount } {
  let first: Amount | undefined;
  let bare: Amount | undefined;
  let [largestBare, largestShare] = [0, 0];
  for (const amount of amounts) {
    const { unit } = amount;
    if (!unit) {
      if (sizeOf(amount) > largestBare) [bare, largestBare] = [amount, sizeOf(amount)];
      continue;
    }
    if (first?.unit && !areSame(unit, first.unit)) return { doubt: clash(amount, first, `row ${first.line}`) };
    if (!first || (unit.code && !first.unit?.code)) first = amount;
    if (unit === PERCENT) largestShare = Math.max(largestShare, sizeOf(amount));
  }
  if (!bare) return { first };
  const [line, cell] = [bare.line, clipped(bare.cell)];
  // 0.45 is at home among percentages, and so is 1.3 beside 120%.
  const cause =
    first?.unit === PERCENT && largestBare > (largestShare > 1 ? 2 * largestShare : 1)
      ? `${cell} stands among cells formatted as percentages, but is none, so it is read as ${Number((100 * largestBare).toPrecision(15))}%. If it means ${cell}%, enter it so.`
      : first?.unit === ELAPSED
        ? `${cell} stands among cells formatted as durations, but is none, so it is read as ${cell} days. Enter it as a duration.`
        : undefined;
  return { first, doubt: cause === undefined ? undefined : { code: 'mixed-units', line, cause } };
}

const clash = ({ line, unit }: Amount, other: Amount, place: string): DataFault => ({
  code: 'mixed-units',
  line,
  cause: `a number is shown as ${clipped(unit?.label ?? '')}, and one in ${place} as ${clipped(other.unit?.label ?? '')}, but they are read as one currency or unit. Convert them, and give them one format.`,
});
