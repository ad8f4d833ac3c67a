import { tokenize } from 'numfmt';
import { elementsOf } from './xml.js';

/** What a cell's format makes of its number. A moment is a date, a time of day, or both. */
export interface Format {
  kind: 'number' | 'duration' | 'moment';
  /** Of a second. */
  decimals: number;
}

export const GENERAL: Format = { kind: 'number', decimals: 0 };

/** The formats that a file may use without spelling them out. Those from 27 on depend on its East Asian or Thai locale. */
function builtIn(id: number): Format {
  const within = (low: number, high: number) => low <= id && id <= high;
  if (id === 46 || id === 79) return { kind: 'duration', decimals: 0 };
  const isMoment = within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) || within(71, 81);
  return isMoment ? { kind: 'moment', decimals: Number(id === 47 || id === 80) } : GENERAL;
}

function spelledOut(code: string): Format {
  const tokens: string[] = tokenize(code).map(({ type }) => type);
  const section = `${tokens.join(' ')} `.split('BREAK')[0];
  const [, fraction = ''] = /(?:DATETIME|DURATION) POINT ((?:ZERO )+)/.exec(section) ?? [];
  const decimals = Math.min(3, fraction.length / 'ZERO '.length);
  // In `0 m` or `Standard`, a letter that could be part of a date is none.
  if (/ZERO|HASH|QMARK|GENERAL|ERROR/.test(section.replace(fraction, ''))) return GENERAL;
  if (section.includes('DURATION')) return { kind: 'duration', decimals };
  return /DATETIME|AMPM/.test(section) && !/^G\//i.test(code) ? { kind: 'moment', decimals } : GENERAL;
}

/** The format of each style. One that the file spells out wins over a built-in one with its id. */
export function readFormats(styles: Uint8Array | undefined): Format[] {
  const elements = elementsOf(styles);
  const own = new Map(
    elements
      .filter(({ name, parent }) => name === 'numFmt' && parent === 'numFmts')
      .map(({ attributes }) => [Number(attributes.numFmtId), spelledOut(attributes.formatCode ?? '')]),
  );
  return elements
    .filter(({ name, parent }) => name === 'xf' && parent === 'cellXfs')
    .map(({ attributes }) => own.get(Number(attributes.numFmtId)) ?? builtIn(Number(attributes.numFmtId)));
}
