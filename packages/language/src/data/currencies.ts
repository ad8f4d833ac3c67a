import { halfWidth } from '../base/text.js';

const ISO_CODES = `
  AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BOV BRL BSD BTN BWP BYN BZD CAD CDF
  CHE CHF CHW CLF CLP CNH CNY COP COU CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP
  GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK
  LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MXV MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB
  PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SDG SEK SGD SHP SLE SLL SOS SRD SSP STN SVC SYP SZL THB
  TJS TMT TND TOP TRY TTD TWD TZS UAH UGX USD USN UYI UYU UYW UZS VED VES VND VUV WST XAF XAG XAU XCD XCG XDR XOF
  XPD XPF XPT XSU YER ZAR ZMW ZWG ZWL`;

/** Each group spells one currency. Several countries have a `$` or a `kr`, so beside a code it may be another one. */
const SPELLINGS = `
  EUR € euro euros евро, GBP £, USD US$ U$S, CAD C$ CA$, AUD A$ AU$, NZD NZ$, HKD HK$, SGD S$ SG$, TWD NT$, MXN MX$,
  BRL R$ real reais, PLN zł zl złoty złote złotych zloty, CZK Kč Kc korun koruna, HUF Ft forint, RON lei leu,
  INR ₹ Rs rupee rupees, RUB ₽ руб р ruble rubles rouble roubles, UAH ₴ грн, BGN лв, TRY ₺ TL lira, ILS ₪ NIS shekel shekels,
  CHF Fr SFr Franken, JPY 円 yen, CNY 元 RMB yuan, KRW ₩ 원 won, THB ฿ บาท baht, VND ₫ đ dong, IDR Rp rupiah, MYR RM ringgit,
  ZAR R rand, NGN ₦ naira, KES KSh, PEN S/, RSD din дин, AED Dh Dhs dirham dirhams, SEK Skr, NOK Nkr, DKK Dkr, XOF CFA FCFA,
  $ dollar dollars, kr krona kronor krone kroner, pound pounds, peso pesos, franc francs`;

const words = (text: string) => text.trim().split(/\s+/);
const CURRENCIES = new Map([
  ...words(ISO_CODES).map((code) => [code.toLowerCase(), code] as const),
  ...SPELLINGS.split(',')
    .map(words)
    .flatMap((group) => group.map((spelling) => [spelling.toLowerCase(), group[0]] as const)),
]);

const BEFORE = /^([-+]?) ?((?:[A-Z]{1,2})?\p{Sc}|U\$S|S\/\.?|\p{L}{1,8}(?:\.(?= )|(?<=[a-zа-я])\.)?) ?(?=[-+(.,\d])/u;
const AFTER = /(?<=[-).,\d]) ?((?:[A-Z]{1,2})?\p{Sc}|\p{L}{1,8}\.?)$/u;
const SIGN = /^(?:[A-Z]{1,2})?\p{Sc}$/u;
const UNMISTAKABLE = /[A-Z]{1,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|(?<=[\d.,])[eE](?=[-+]?\d)/gu;

/** `TOP 10` or `R2` could as well be a code, so it is money only where a number is asked for. */
export const mayBeCode = (text: string): boolean =>
  /^[A-Za-z]\d/.test(text) || (/\p{L}/u.test(text) && /\p{L}/u.test(halfWidth(text).replace(UNMISTAKABLE, '')));

export interface Money {
  amount: string;
  /** The same for all spellings of one currency. */
  currency: string;
  written: string;
}

export const currencyOf = (written: string): string | undefined =>
  CURRENCIES.get(written.toLowerCase().replace(/\.$/, ''));

/** Takes the currency off a cell such as `SEK 1200`, `-$5`, `12 zł` or `$5 CAD`. */
export function splitMoney(text: string): Money | undefined {
  const [start = '', sign = '', before = ''] = BEFORE.exec(text) ?? [];
  const [end = '', after = ''] = AFTER.exec(text) ?? [];
  const first = before && (currencyOf(before) ?? (SIGN.test(before) ? before : undefined));
  // In `5 M€` the letter is a factor.
  const last = after && (currencyOf(after) ?? (/^\p{Sc}$/u.test(after) ? after : undefined));
  const currency = last || first;
  if (!currency || first === undefined || last === undefined) return undefined;
  if (first && last && first !== last && !(first === '$' && /D$|^(MXN|ARS|CLP|COP)$/.test(last))) return undefined;
  const amount = sign + text.slice(start.length, text.length - end.length);
  return {
    amount: amount.replace(/^\((.*)\)$/, '-$1'),
    currency,
    written: after || before,
  };
}
