import { clipped } from '../../base/words.js';
import { DataError, type DataFault } from '../data-error.js';
import { looseNumbers } from '../number-column.js';
import { cellAt, type Table } from '../table.js';
import { chanceOfSum, isProportional } from './coincidence.js';
import { isSummaryLabel, isTotalLabel, mentionsTotal } from './total-labels.js';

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
/** The most rows in a block of subtotals, and the most other figures, such as a mean, between a total and its rows. */
const [MAX_BLOCK, MAX_BETWEEN] = [100, 5];

/** A row that may be the sum of the others from `from` up to `to`. */
interface Match {
  row: number;
  from: number;
  to: number;
  /** The rows that make up the sum together with it, as subtotals do. */
  block?: number[];
  /** 2 where the others hold its subtotals too, and so on. */
  times?: number;
}

/** Where no column is known to hold names: the one in which a row of totals would have its label, or −1. */
export function labelColumn(table: Table, numberAt: number): number {
  const others = [...table.header.keys()].filter((column) => column !== numberAt);
  const ends = [table.lines.length - 1, 0];
  const holding = (test: (cell: string) => boolean) =>
    others.find((column) => ends.some((row) => test(cellAt(table, row, column))));
  const isLabel = (cell: string) => isTotalLabel(cell) || isSummaryLabel(cell);
  return holding(isLabel) ?? holding((cell) => /\p{L}/u.test(cell)) ?? (numberAt > 0 ? 0 : -1);
}

export function doubtTotalRows(table: Table, [nameAt, numberAt]: number[], values: Float64Array): DataFault[] {
  const { lines } = table;
  const nameOf = (row: number) => cellAt(table, row, nameAt);
  const finder = new TotalFinder(table, nameAt, numberAt, values);
  const last = lines.length - 1;
  if (
    last > 0 &&
    /^(grand )?(total|totals|sum):?$/i.test(nameOf(last)) &&
    finder.addsUp({ row: last, from: 0, to: last }, 0.01)
  ) {
    const cause = `"${nameOf(last)}" looks like the sum of the rows above. Remove the row, or rename it.`;
    throw new DataError({ code: 'data-format', line: lines[last], cause });
  }
  const matches = [...finder.blocks(), ...finder.subtotals(1), ...finder.subtotals(-1), ...finder.totals()];
  const looks = new Map([
    ...finder.labelled().map((row) => [row, 'a figure for several rows'] as const),
    ...matches.map(({ row, from, to, block }) => {
      const span = to - from === 1 ? `row ${lines[from]}` : `rows ${lines[from]} to ${lines[to - 1]}`;
      return [
        row,
        `${block ? 'a subtotal' : 'the sum'} of ${to - from === lines.length ? 'the other rows' : span}`,
      ] as const;
    }),
  ]);
  return [...looks]
    .sort(([a], [b]) => a - b)
    .slice(0, MAX_REPORTED)
    .map(([row, look]) => {
      const cause = `"${clipped(nameOf(row))}" looks like ${look}, but is read like any other row. If it is a total, remove it.`;
      return { code: 'total-row', line: lines[row], cause };
    });
}

class TotalFinder {
  private readonly count: number;
  private readonly largest: number;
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
    this.largest = values.reduce((a, b) => Math.max(a, b));
    this.before = new Float64Array(this.count + 1);
    for (let row = 0; row < this.count; row++) this.before[row + 1] = this.before[row] + values[row];
    this.effort = EFFORT * (this.count + 10_000);
  }

  addsUp({ row, from, to, times = 1 }: Match, tolerance: number): boolean {
    const rest = this.before[to] - this.before[from] - (from <= row && row < to ? this.values[row] : 0);
    return Math.abs(rest - times * this.values[row]) <= tolerance * rest;
  }

  /** Only the largest row can be the sum of all. Subtotals may be among the rest, and a mean or a maximum beside it. */
  totals(): Match[] {
    const { values, count, largest } = this;
    const candidates = new Set(
      count < 2 || largest === 0 ? [] : [values.indexOf(largest), values.lastIndexOf(largest)],
    );
    const gaps = Array.from({ length: MAX_BETWEEN }, (_, k) => k + 1);
    return [...candidates].flatMap((row) => {
      const all = { row, from: 0, to: count };
      const places = row === 0 || row === count - 1 ? 3 : count;
      if (this.addsUp(all, 0.02) && (this.isLabelled(row) || (count > 2 && places * this.chance(all, 2) < UNLIKELY)))
        return all;
      const others = [
        ...[2, 3].flatMap((times) => (count > 2 * times ? { ...all, times } : [])),
        ...gaps.flatMap((gap) => [
          { row, from: 0, to: row - gap },
          { row, from: row + 1 + gap, to: count },
        ]),
      ].filter((match) => match.to - match.from > 1 && this.addsUp(match, 1e-9));
      return others.find((match) => this.isLabelled(row) || 10 * places * this.chance(match, 1) < UNLIKELY) ?? [];
    });
  }

  /** Subtotals that stand together above or below all their rows, with or without a grand total at the very end. */
  blocks(): Match[] {
    const { count, before, values } = this;
    const sumOf = (from: number, to: number) => before[to] - before[from];
    for (let size = 2; size <= MAX_BLOCK && 2 * size < count; size++) {
      for (const [isBelow, skip] of [
        [1, 0],
        [1, 1],
        [0, 0],
        [0, 1],
      ]) {
        const [from, to] = isBelow ? [0, count - skip - size] : [skip + size, count];
        const first = isBelow ? to : skip;
        if (!(Math.abs(sumOf(first, first + size) - sumOf(from, to)) < 1e-9 * sumOf(from, to))) continue;
        const rows = Array.from({ length: size }, (_, k) => first + k);
        const matches = rows.map((row) => ({ row, from, to, block: rows }));
        const towers = rows.some((row) => values.subarray(from, to).every((value) => value < values[row]));
        if (rows.every((row) => this.isLabelled(row)) || (towers && 30 * size * this.chance(matches[0], 0) < UNLIKELY))
          return matches;
      }
    }
    return [];
  }

  /** A total that is out of date adds up to nothing. Some labels leave no doubt, and others none on the largest row. */
  labelled(): number[] {
    const { values, count, largest } = this;
    const isClear = (row: number) => {
      const name = cellAt(this.table, row, this.nameAt);
      return (
        isSummaryLabel(name) ||
        (values[row] === largest &&
          count > 2 &&
          isTotalLabel(name) &&
          values.indexOf(largest) === values.lastIndexOf(largest))
      );
    };
    const rows: number[] = [];
    for (let row = 0; row < count && rows.length < MAX_REPORTED; row++) if (isClear(row)) rows.push(row);
    return rows;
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
  private chance({ row, from, to, block = [row], times = 1 }: Match, rarity: number): number {
    const { table, values } = this;
    const parts = Array.from({ length: to - from }, (_, k) => from + k).filter((other) => other !== row);
    const rows = [...parts, ...block];
    const withTotal = (numbers: number[]) => [
      ...numbers.slice(0, parts.length),
      times * numbers.slice(parts.length).reduce((a, b) => a + b),
    ];
    const own = withTotal(rows.map((other) => values[other]));
    let chance = chanceOfSum(own, rarity) ?? Infinity;
    this.effort -= rows.length * table.header.length;
    for (let column = 0; column < table.header.length; column++) {
      if (column === this.nameAt || column === this.numberAt) continue;
      const cells = rows.map((other) => cellAt(table, other, column));
      const numbers = looseNumbers(cells, table.delimiter);
      if (numbers)
        chance *= isProportional(own, withTotal(numbers)) ? 1 : (chanceOfSum(withTotal(numbers), rarity) ?? 30);
      else if (cells.indexOf('') === parts.length) chance /= 4;
    }
    return chance;
  }
}
