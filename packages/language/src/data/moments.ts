import { CellKind, cellAt, kindAt, type Table } from './table.js';

/** A date, a time, or both. Each lists its fields from the largest down, as far as they are written. */
export interface Moment {
  date?: number[];
  time?: number[];
}

type Order = 'day first' | 'month first';

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[T ](.*))?$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})(?:,? (.*))?$/;
/** A time zone is overlooked: a moment is what its clock showed. */
const TIME = /^(\d{1,6})(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|[-+]\d\d(?::?\d\d)?)?$/i;

/** Without `order`, a date that ends in its year is read only if it has one reading. */
export function parseMoment(text: string, order?: Order): Moment | undefined {
  const [first, last] = [YEAR_FIRST.exec(text), YEAR_LAST.exec(text)];
  const [, a, , b, c, clock] = first ?? last ?? [];
  if (a === undefined) {
    const time = /:|m\.?$/i.test(text) ? parseTime(text) : undefined;
    return time && { time };
  }
  const settled = order ?? orderShownBy(text) ?? (Number(a) === Number(b) ? 'day first' : undefined);
  const date = (first ? [a, b, c] : settled === 'day first' ? [c, b, a] : [c, a, b]).map(Number);
  const time = clock ? parseTime(clock) : undefined;
  const isValid = date[1] >= 1 && date[1] <= 12 && date[2] >= 1 && date[2] <= 31 && (!clock || time);
  return isValid && (first || settled) ? { date, time } : undefined;
}

function parseTime(text: string): number[] | undefined {
  const [, hours, minutes, seconds, half] = TIME.exec(text) ?? [];
  if (hours === undefined || Number(minutes) > 59 || Number(seconds) >= 61 || (half && Number(hours) > 12))
    return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  return [hour, ...[minutes, seconds].filter(Boolean).map(Number)];
}

function orderShownBy(text: string): Order | undefined {
  const [, a, mark, b] = YEAR_LAST.exec(text) ?? [];
  return Number(b) > 12 ? 'month first' : Number(a) > 12 || mark === '.' ? 'day first' : undefined;
}

/** For each column, the orders of day and month that its cells show. */
const orders = new WeakMap<Table, Map<number, Set<Order>>>();

function ordersIn(table: Table, column: number): Set<Order> {
  const known = orders.get(table) ?? new Map<number, Set<Order>>();
  orders.set(table, known);
  if (!known.has(column))
    known.set(
      column,
      new Set(Array.from(table.lines, (_, row) => orderShownBy(cellAt(table, row, column)) ?? []).flat()),
    );
  return known.get(column) as Set<Order>;
}

/** A cell's moment, or what keeps it from having one. That completes `"26/05/2019" …`. */
export function momentAt(table: Table, row: number, column: number): Moment | string | undefined {
  const text = cellAt(table, row, column);
  if (kindAt(table, row, column) === CellKind.duration) {
    const [units, perDay] = text.split('/').map(Number);
    const seconds = units / (perDay / 86_400);
    return { time: [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60] };
  }
  if (!YEAR_LAST.test(text)) return parseMoment(text);
  const [order, rival] = ordersIn(table, column);
  if (rival) return 'is in a column where some dates have the day first, and some the month. Write them as 2026-01-31.';
  const unsettled =
    'could have the day or the month first, and no date in its column shows which. Write it as 2026-01-31.';
  return parseMoment(text, order) ?? (order ? undefined : unsettled);
}

/** Compares in the fields that `mark` has, so that a whole day is on a date. Undefined if `moment` lacks its kind. */
export function compareMoments(moment: Moment, mark: Moment): number | undefined {
  if (mark.date ? !moment.date : !moment.time && !moment.date) return undefined;
  const own = [...(mark.date ? (moment.date ?? []) : []), ...(moment.time ?? [])];
  const fields = [...(mark.date ?? []), ...(mark.time ?? [])];
  const differences = fields.map(
    (field, k) => (Number.isInteger(field) ? Math.floor(own[k] ?? 0) : (own[k] ?? 0)) - field,
  );
  return Math.sign(differences.find(Boolean) ?? 0);
}

/** The same moment, to the second. */
export const isSameMoment = (a: Moment, b: Moment): boolean =>
  String(a.date) === String(b.date) && [0, 1, 2].every((k) => (a.time?.[k] ?? 0) === (b.time?.[k] ?? 0));
