import type { Format } from './formats.js';

const DAY = 86_400_000;
/** Day 0 of each calendar. The one of 1900 counts a 29 February that never was, so before it days start one later. */
const [EPOCH_1900, EPOCH_1904] = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const FALSE_LEAP_DAY = 60;

/** A count of days as `2026-01-31`, `2026-01-31T11:30:00`, or for less than a day `11:30:00`. */
export function momentText(serial: number, { kind, decimals }: Format, is1904: boolean): string {
  const unit = 1000 / 10 ** decimals;
  const elapsed = Math.round((serial * DAY) / unit) * unit;
  const day = Math.floor(elapsed / DAY);
  const shift = !is1904 && day > 0 && day < FALSE_LEAP_DAY ? DAY : 0;
  const date = new Date((is1904 ? EPOCH_1904 : EPOCH_1900) + elapsed + shift);
  if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) return '#DATE!';
  const [calendar, clock] = date
    .toISOString()
    .replace(/(\.000)?Z$/, '')
    .split('T');
  // Day 0 is a true date only in the calendar of 1904.
  if (day === 0 && !(is1904 && kind === 'date')) return clock;
  const shown = !is1904 && day === FALSE_LEAP_DAY ? '1900-02-29' : calendar;
  return clock === '00:00:00' ? shown : `${shown}T${clock}`;
}

/** A count of days as a fraction, so that 40:00 is 5/3 and not 1.666666666666667. */
export const durationText = (serial: number, decimals: number): string =>
  `${Math.round(serial * 86_400 * 10 ** decimals)}/${86_400 * 10 ** decimals}`;

/** The count of days for a date, time or duration that a Strict file writes in ISO 8601. NaN if it is none. */
export function serialOf(iso: string, is1904: boolean): number {
  const span = /^P(?:([\d.]+)D)?T?(?:([\d.]+)H)?(?:([\d.]+)M)?(?:([\d.]+)S)?$/.exec(iso);
  const [, date, ...clock] =
    /^(\d{4}-\d\d-\d\d)?[T ]?(?:(\d+):(\d\d)(?::([\d.]+))?)?(?:Z|[-+][\d:]+)?$/.exec(iso) ?? [];
  if (!span && !date && !clock[0]) return Number.NaN;
  const [days, hours, minutes, seconds] = (span ? span.slice(1) : ['0', ...clock]).map((part) => Number(part ?? 0));
  const day = date ? (Date.parse(date) - (is1904 ? EPOCH_1904 : EPOCH_1900)) / DAY : days;
  const shift = date && !is1904 && day > 0 && day <= FALSE_LEAP_DAY ? 1 : 0;
  return day - shift + (3600 * hours + 60 * minutes + seconds) / 86_400;
}
