import { currencyOf } from '../currencies.js';

/** What a format, or a sign in a text, says that a number counts. */
export interface Unit {
  /** As the cell shows it. */
  label: string;
  /** The same for all spellings, such as `€` and `EUR`. */
  sign: string;
  /** Which of the currencies with this sign it is, if that is known. */
  code?: string;
}

export const PERCENT: Unit = { label: '%', sign: '%' };
export const ELAPSED: Unit = { label: 'a duration', sign: ':' };

/** The locales of currencies that share a sign, by id and by name. */
const LOCALES: Record<string, string> = {
  USD: '409 en-US',
  CAD: '1009 C0C en-CA fr-CA',
  AUD: 'C09 en-AU',
  NZD: '1409 en-NZ',
  HKD: 'C04 zh-HK',
  SGD: '1004 4809 en-SG',
  MXN: '80A es-MX',
  JPY: '411 ja-JP',
  CNY: '804 zh-CN',
  DKK: '406 da-DK',
  NOK: '414 814 nb-NO',
  SEK: '41D sv-SE',
};
const CODES = new Map(
  Object.entries(LOCALES).flatMap(([code, locales]) => locales.split(' ').map((id) => [id.toUpperCase(), code])),
);

const signs = new Map<string, string>();

function signOf(currency: string): string {
  if (!signs.has(currency)) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
    signs.set(currency, format.formatToParts(1)[0].value.toLowerCase());
  }
  return signs.get(currency) as string;
}

/** `region` is the locale in a format such as `[$$-409]`. */
export function currencyIn(text: string, region = ''): Unit | undefined {
  const words = text.normalize('NFKC').match(/[A-Za-z]{0,3}\p{Sc}|\p{L}+/gu) ?? [];
  // A word such as `all` or `top` spells a currency too, so signs and capitals come first.
  const label =
    words.find((word) => /^[A-Z]{3}$/.test(word) && currencyOf(word)) ??
    words.find((word) => /\p{Sc}/u.test(word)) ??
    words.find(currencyOf);
  if (!label) return undefined;
  const currency = currencyOf(label) ?? label;
  if (/^[A-Z]{3}$/.test(currency)) return { label, sign: signOf(currency), code: currency };
  const [sign, code] = [currency.toLowerCase(), CODES.get(region.replace(/^0+/, '').toUpperCase())];
  return code && signOf(code) === sign ? { label: `${label} (${code})`, sign, code } : { label, sign };
}

/** Any other word beside a number, such as `kg`. */
export function unitNamed(text: string): Unit | undefined {
  const label = text.match(/\p{L}+/gu)?.join(' ');
  return label ? { label, sign: label.toLowerCase().replace(/(?<=..)s$/, '') } : undefined;
}

export const areSame = (a: Unit, b: Unit): boolean => a.sign === b.sign && (!a.code || !b.code || a.code === b.code);
