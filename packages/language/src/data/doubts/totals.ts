import { clipped } from '../../base/words.js';
import { DataError, type DataFault } from '../data-error.js';
import type { NameColumn } from '../name-column.js';
import { looseNumbers } from '../number-column.js';
import { cellAt, type Table } from '../table.js';
import { mentionsTotal } from './total-labels.js';

/*
 * A total row would pass for a very large agent. It is known by its arithmetic: it is the sum of all other rows, or of
 * the rows just above or below it. Honest numbers also add up now and then, as 1, 2, 3 do, so each match gets a rough
 * chance of being a coincidence, and only an unlikely one is reported.
 */

/** The chance of a coincidence, times the number of places where one was looked for, must be below this. */
const UNLIKELY = 0.05;
const MAX_REPORTED = 10;
/** In cells for each row, the most that is read to weigh the matches. */
const EFFORT = 20;

/** A row that may be the sum of the others from `from` up to `to`. */
interface Match {
  row: number;
  from: number;
  to: number;
}

export function doubtTotalRows(table: Table, [nameAt, numberAt]: number[], values: Float64Array): DataFault[] {
  const { lines } = table;
  const nameOf = (row: number) => cellAt(table, row, nameAt);
  const finder = new TotalFinder(table, nameAt, numberAt, values);
  const last = lines.length - 1;
  if (last > 0 && /^(grand )?(total|totals|sum):?$/i.test(nameOf(last)) && finder.sumsTheRest(last, 0.01)) {
    const cause = `"${nameOf(last)}" looks like the sum of the rows above. Remove the row, or rename it.`;
    throw new DataError({ code: 'data-format', line: lines[last], cause });
  }
  const matches = new Map(
    [...finder.subtotals(1), ...finder.subtotals(-1), ...finder.totals()].map((match) => [match.row, match]),
  );
  return [...matches.values()]
    .sort((a, b) => a.row - b.row)
    .slice(0, MAX_REPORTED)
    .map(({ row, from, to }) => {
      const span = to - from === 1 ? `row ${lines[from]}` : `rows ${lines[from]} to ${lines[to - 1]}`;
      const parts = to - from === lines.length ? 'the other rows' : span;
      const cause = `"${clipped(nameOf(row))}" looks like the sum of ${parts}, but is read like any other row. If it is a total, remove it.`;
      return { code: 'total-row', line: lines[row], cause };
    });
}

class TotalFinder {
  private readonly count: number;
  /** The sum of the rows before each. */
  private readonly before: Float64Array;
  private effort: number;

  constructor(
    private readonly table: Table,
    private readonly nameAt: number,
    private readonly numberAt: number,
    private readonly values: Float64Array,
  ) {
    this.count = values.length;
    this.before = new Float64Array(this.count + 1);
    for (let row = 0; row < this.count; row++) this.before[row + 1] = this.before[row] + values[row];
    this.effort = EFFORT * (this.count + 10_000);
  }

  sumsTheRest(row: number, tolerance: number): boolean {
    const rest = this.before[this.count] - this.values[row];
    return Math.abs(rest - this.values[row]) <= tolerance * rest;
  }

  /** Only the largest row can be the sum of all. Beside subtotals it is a third of the column, and they are reported. */
  totals(): Match[] {
    const { values, count } = this;
    const largest = values.reduce((a, b) => Math.max(a, b));
    const candidates = new Set([values.indexOf(largest), values.lastIndexOf(largest)]);
    return [...candidates].flatMap((row) => {
      const match = { row, from: 0, to: count };
      if (count < 2 || largest === 0 || !this.sumsTheRest(row, 0.02)) return [];
      const places = row === 0 || row === count - 1 ? 3 : count;
      return this.isLabelled(row) || (count > 2 && places * this.chance(match, 2) < UNLIKELY) ? match : [];
    });
  }

  /** Subtotals below their groups, or with `direction` −1 above them. */
  subtotals(direction: 1 | -1): Match[] {
    const { count } = this;
    const found: Match[] = [];
    // Groups that follow one another through the whole file vouch for each other. A grand total may stand at either end.
    type Tiling = { chance: number; groups: number; match?: Match; rest?: Tiling };
    const tilings = new Map<number, Tiling>([0, 1].map((length) => [length, { chance: 3, groups: 0 }]));
    for (let step = 1; step < count && this.effort > 0; step++) {
      const match = this.groupBeside(direction > 0 ? step : count - 1 - step, direction);
      if (!match) continue;
      const size = match.to - match.from;
      const rest = tilings.get(step - size);
      const chance = size === 1 ? 1 : this.chance(match, 1);
      if (rest)
        tilings.set(step + 1, { chance: rest.chance * chance, groups: rest.groups + Number(size > 1), match, rest });
      // A group that may start anywhere has as many chances to fit as it has rows.
      const isUnlikely = size > 1 && 10 * count * size ** 2 * chance < UNLIKELY;
      if (isUnlikely || this.isLabelled(match.row)) found.push(match);
    }
    const whole = [count, count - 1]
      .map((length) => tilings.get(length))
      .find((tiling) => tiling && tiling.groups > 1 && tiling.chance < UNLIKELY);
    for (let tiling = whole; tiling?.match; tiling = tiling.rest) found.push(tiling.match);
    return found;
  }

  /** The neighbouring rows that add up to this one. No value is negative, so bisection finds them. */
  private groupBeside(row: number, direction: 1 | -1): Match | undefined {
    const { before, values } = this;
    const [value, neighbour] = [values[row], values[row - direction]];
    if (value === 0 || neighbour > value) return undefined;
    const slack = 1e-9 * value + 1e-15 * before[row + 1];
    const sumOf = (size: number) =>
      direction > 0 ? before[row] - before[row - size] : before[row + 1 + size] - before[row + 1];
    const most = direction > 0 ? row : this.count - 1 - row;
    let [low, high] = [1, 1];
    while (high < most && sumOf(high) < value - slack) [low, high] = [high + 1, Math.min(most, 2 * high)];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sumOf(middle) < value - slack) low = middle + 1;
      else high = middle;
    }
    if (Math.abs(sumOf(low) - value) > slack) return undefined;
    // In a scale such as 1, 2, 3, 5, 8 every number is the sum of the two before it.
    const follows = (at: number) => values[at] === values[at - direction] + values[at - 2 * direction];
    if (low === 2 && (follows(row - direction) || follows(row + direction)) && !this.isLabelled(row)) return undefined;
    return direction > 0 ? { row, from: row - low, to: row } : { row, from: row + 1, to: row + 1 + low };
  }

  private isLabelled(row: number): boolean {
    return mentionsTotal(cellAt(this.table, row, this.nameAt));
  }

  /** Each other column of numbers that adds up too makes a coincidence less likely, and each that does not, more. */
  private chance({ row, from, to }: Match, rarity: number): number {
    const { table, values } = this;
    const rows = [...Array.from({ length: to - from }, (_, k) => from + k).filter((other) => other !== row), row];
    const own = rows.map((other) => values[other]);
    let chance = chanceOfSum(own, rarity) ?? Infinity;
    this.effort -= rows.length * table.header.length;
    for (let column = 0; column < table.header.length; column++) {
      if (column === this.nameAt || column === this.numberAt) continue;
      const cells = rows.map((other) => cellAt(table, other, column));
      const numbers = looseNumbers(cells, table.delimiter);
      if (numbers) chance *= isProportional(own, numbers) ? 1 : (chanceOfSum(numbers, rarity) ?? 30);
      else if (cells.indexOf('') === rows.length - 1) chance /= 4;
    }
    return chance;
  }
}

/**
 * If the last number is the sum of the others, up to their rounding, the chance of that in an honest column: one in as
 * many values as it could have had, and less the more it towers over the others.
 */
function chanceOfSum(numbers: number[], rarity: number): number | undefined {
  const [total, parts] = [numbers[numbers.length - 1], numbers.slice(0, -1)];
  const unit = commonUnit(numbers);
  const miss = Math.abs(parts.reduce((a, b) => a + b) - total);
  const rounding = Math.min(0.01 * total, Math.min(unit, 1) * Math.sqrt(parts.length));
  if (total === 0 || miss > rounding + 1e-9 * total) return undefined;
  const largest = parts.reduce((a, b) => Math.max(a, b));
  // In 1, 1, 2, 4, 8 each number is the sum of those before it.
  const isDoubling = parts.length > 2 && parts[parts.length - 1] * 2 === total && parts[parts.length - 2] * 4 === total;
  return isDoubling ? 1 : ((unit + 2 * miss) / total) * (largest / total) ** rarity;
}

/** The largest step that all the numbers are multiples of, down to a millionth. */
function commonUnit(numbers: number[]): number {
  const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
  return numbers.reduce((unit, number) => gcd(Math.round(number * 1e6), unit), 0) / 1e6 || 1e-6;
}

/** A column that was computed from another adds up whenever that one does. */
function isProportional(first: number[], second: number[]): boolean {
  const rate = second[second.length - 1] / first[first.length - 1];
  return first.every((number, k) => Math.abs(second[k] - rate * number) <= 0.02 * second[k]);
}

/** A pivot table's total column, melted with the others, is a clause that gives each agent the sum of the rest. */
export function doubtTotalClause(table: Table, [clauses, agents]: NameColumn[], values: Float64Array): DataFault[] {
  const sums = new Float64Array(clauses.distinct.length);
  for (const [row, clause] of clauses.codes.entries()) sums[clause] += values[row];
  const largest = sums.lastIndexOf(sums.reduce((a, b) => Math.max(a, b)));
  const name = clauses.distinct[largest];
  if (sums[largest] === 0 || sums.length < (mentionsTotal(name) ? 2 : 3)) return [];
  const excess = new Float64Array(agents.distinct.length);
  for (const [row, clause] of clauses.codes.entries())
    excess[agents.codes[row]] += clause === largest ? values[row] : -values[row];
  if (excess.reduce((all, each) => all + Math.abs(each), 0) > 1e-3 * sums[largest]) return [];
  const cause = `"${clipped(name)}" looks like the sum of the other clauses, so it decides every reward. If it is a total, remove its rows.`;
  return [{ code: 'total-row', line: table.lines[clauses.codes.indexOf(largest)], cause }];
}
