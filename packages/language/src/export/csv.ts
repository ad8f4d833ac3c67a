import { stringify } from 'csv-stringify/sync';
import { printable } from '../base/words.js';

/** Where a formula would start, also for a spreadsheet that splits lines at semicolons. */
const FORMULA = /^(?=\s*[=+\-@＝＋－＠])|;[\s"]*(?=[=+\-@＝＋－＠])/g;
/** The letters that a number, a date or a time may hold. */
const NUMBER_WORDS =
  /(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}|(?<=\d) ?[ap]m?$|(?<=[\d.])[et](?=[+-]?\d)/gi;

/** A spreadsheet cuts a number at 15 digits. */
export const SPREADSHEET_DIGITS = 12;

/** Excel reads UTF-8 only behind this. */
export const BYTE_ORDER_MARK = '\ufeff';

/** A spreadsheet would take it for a value, and show it otherwise. A short whole number is shown as it is written. */
function isConverted(text: string): boolean {
  if (/^(0|[1-9]\d{0,10})$/.test(text)) return false;
  if (/^(true|false|#(n\/a|name\?|[a-z/0]+!))$/i.test(text)) return true;
  return /\p{Nd}/u.test(text) && /^[\p{Nd}\p{Sc}\s.,:/%()+-]+$/u.test(text.replace(NUMBER_WORDS, ''));
}

/** A text cell that a spreadsheet would run or convert gets an apostrophe first. */
export function csvText(rows: (string | number | null)[][]): string {
  const safe = (text: string) => (isConverted(text) ? `'${text}` : text.replace(FORMULA, "$&'"));
  return stringify(rows.map((row) => row.map((cell) => (typeof cell === 'string' ? safe(printable(cell)) : cell))));
}

/** Several names in one cell. One that holds a semicolon is in quotes. */
export const namesCell = (names: readonly string[]): string =>
  names.map((name) => (name.includes(';') ? JSON.stringify(name) : name)).join('; ');
