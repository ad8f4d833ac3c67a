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

/** Currencies that share a sign or have several: their other spellings, and the ids of their locales. */
const ALIASES: Record<string, string> = {
  USD: 'US$ 409 en-US',
  CAD: 'C$ CA$ Can$ 1009 C0C en-CA fr-CA',
  AUD: 'A$ AU$ C09 en-AU',
  NZD: 'NZ$ 1409 en-NZ',
  HKD: 'HK$ C04 zh-HK',
  SGD: 'S$ 1004 4809 en-SG',
  MXN: 'MX$ 80A es-MX',
  JPY: 'JP¥ 円 411 ja-JP',
  CNY: 'CN¥ 元 RMB 804 zh-CN',
  DKK: '406 da-DK',
  NOK: '414 814 nb-NO',
  SEK: '41D sv-SE',
  CHF: 'Fr SFr',
  EUR: 'Euro Euros',
  RUB: 'р руб',
};
const CODES = new Map(
  Object.entries(ALIASES).flatMap(([code, aliases]) => aliases.split(' ').map((alias) => [alias.toUpperCase(), code])),
);

const signs = new Map<string, string>();
let isoCodes: Set<string> | undefined;

function signOf(currency: string): string {
  if (!signs.has(currency)) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
    signs.set(currency, format.formatToParts(1)[0].value.toLowerCase());
  }
  return signs.get(currency) as string;
}

function codeOf(word: string): string | undefined {
  if (!/^[A-Z]{3}$/.test(word) || word === 'RMB') return CODES.get(word.toUpperCase());
  isoCodes ??= new Set(Intl.supportedValuesOf('currency'));
  return isoCodes.has(word) ? word : undefined;
}

/** `region` is the locale in a format such as `[$$-409]`. */
export function currencyIn(text: string, region = ''): Unit | undefined {
  const words = text.normalize('NFKC').match(/[A-Za-z]{0,3}\p{Sc}|\p{L}+/gu) ?? [];
  for (const label of words) {
    const code = codeOf(label);
    if (code) return { label, sign: signOf(code), code };
  }
  const label = words.find((word) => /\p{Sc}|^kr$/iu.test(word));
  if (!label) return undefined;
  const [sign, code] = [label.toLowerCase(), CODES.get(region.replace(/^0+/, '').toUpperCase())];
  return code && signOf(code) === sign ? { label: `${label} (${code})`, sign, code } : { label, sign };
}

/** Any other word beside a number, such as `zł` or `kg`. */
export function unitNamed(text: string): Unit | undefined {
  const label = text.match(/\p{L}+/gu)?.join(' ');
  return label ? { label, sign: label.toLowerCase().replace(/(?<=..)s$/, '') } : undefined;
}

export const areSame = (a: Unit, b: Unit): boolean => a.sign === b.sign && (!a.code || !b.code || a.code === b.code);
