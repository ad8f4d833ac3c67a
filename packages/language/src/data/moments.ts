import { oncePerColumn } from './column-cache.js';
import type { DataFault } from './data-error.js';
import { CellKind, cellAt, kindAt, type Table } from './table.js';

/** A date, a time, or both. Each lists its fields from the largest down, as far as they are written. */
export interface Moment {
  date?: number[];
  time?: number[];
}

type Order = 'day first' | 'month first';

const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[T ](.*))?$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?:,? (.*))?$/;
const DAY_AND_NAME = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})[.,]?[-/ ]?(\d{4}|\d\d)(?:,? (.*))?$/i;
const NAME_AND_DAY = /^([a-z]{3,9})\.?[-/ ](\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)(?:,? (.*))?$/i;
const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** As in spreadsheets, 29 is 2029 and 30 is 1930. */
const PIVOT = 30;
/** A time zone is overlooked: a moment is what its clock showed. */
const TIME = /^(\d{1,6})(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?)? ?(?:Z|UTC|[-+]\d\d(?::?\d\d)?)?$/i;

const fullYear = (year: string) => Number(year) + (year.length > 2 ? 0 : Number(year) < PIVOT ? 2000 : 1900);

/** The year, month and day as written, and then any time. Without `order`, only if they have one reading. */
function dateFields(text: string, order?: Order): string[] | undefined {
  const first = YEAR_FIRST.exec(text);
  if (first) return [first[1], first[3], first[4], first[5]];
  const last = YEAR_LAST.exec(text);
  if (last) {
    const [, a, , b, year, clock] = last;
    const settled = order ?? orderShownBy(text) ?? (Number(a) === Number(b) ? 'day first' : undefined);
    return settled && (settled === 'day first' ? [year, b, a, clock] : [year, a, b, clock]);
  }
  const [, a, b, year, clock] = DAY_AND_NAME.exec(text) ?? NAME_AND_DAY.exec(text) ?? [];
  if (a === undefined) return undefined;
  const [day, name] = /^\d/.test(a) ? [a, b] : [b, a];
  return [year, String(MONTHS.findIndex((month) => month.startsWith(name.toLowerCase())) + 1), day, clock];
}

/** Without `order`, a date that ends in its year is read only if it has one reading. */
export function parseMoment(text: string, order?: Order): Moment | undefined {
  const [year, month, day, clock] = dateFields(text, order) ?? [];
  if (year === undefined) {
    const time = /:|m\.?$/i.test(text) ? parseTime(text) : undefined;
    return time && { time };
  }
  const date = [fullYear(year), Number(month), Number(day)];
  const time = clock ? parseTime(clock) : undefined;
  const isValid = date[1] >= 1 && date[1] <= 12 && date[2] >= 1 && date[2] <= 31 && (!clock || time);
  return isValid ? { date, time } : undefined;
}

/** Such text may as well be a version or a code, as 1.2.10 is. */
export const hasShortYear = (text: string): boolean => dateFields(text, 'day first')?.[0].length === 2;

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

/** The orders of day and month that a column's cells show. */
const ordersIn = oncePerColumn(
  (table, column) =>
    new Set(Array.from(table.lines, (_, row) => orderShownBy(cellAt(table, row, column)) ?? []).flat()),
);

/** Where a column's years of two digits are likely to mean something else than they are read as. */
export const doubtShortYears = oncePerColumn((table, column): DataFault | undefined => {
  let [early, dashed, hasLateYear, isYearLast] = [-1, -1, false, false];
  for (let row = 0; row < table.lines.length && !hasLateYear; row++) {
    const text = cellAt(table, row, column);
    const [year, month] = dateFields(text, 'day first') ?? [];
    if (year?.length !== 2) continue;
    hasLateYear = Number(year) >= 50;
    if (early < 0 && Number(year) >= PIVOT) early = row;
    if (/^\d\d-\d\d-/.test(text) && Number(month) <= 12 && Number(year) <= 31) dashed = dashed < 0 ? row : dashed;
    else isYearLast = true;
  }
  const mayBeYearFirst = dashed >= 0 && !isYearLast;
  const row = hasLateYear ? -1 : mayBeYearFirst ? dashed : early;
  const moment = row < 0 ? undefined : momentAt(table, row, column);
  if (typeof moment !== 'object') return undefined;
  const reason = mayBeYearFirst
    ? 'its year could stand first'
    : `only years up to ${PIVOT - 1} are taken for this century`;
  const cause = `"${cellAt(table, row, column)}" is read as a date in ${moment.date?.[0]}, ${mayBeYearFirst ? 'but' : 'since'} ${reason}. Write the year with four digits.`;
  return { code: 'assumed-date', line: table.lines[row], cause };
});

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
