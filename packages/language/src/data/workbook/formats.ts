import { tokenize } from 'numfmt';
import { unescaped } from './strings.js';
import { currencyIn, PERCENT, type Unit, unitNamed } from './units.js';
import { elementsOf } from './xml.js';

/** What a cell's format makes of its number. A date may come with a time of day. */
export interface Format {
  kind: 'number' | 'duration' | 'date' | 'time';
  /** Of a second. */
  decimals: number;
  unit?: Unit;
}

/** A format may have several sections, among which the number chooses. */
export type Style = (value: number) => Format;

export const GENERAL: Format = { kind: 'number', decimals: 0 };

/** The formats that a file may use without spelling them out. Those from 27 on depend on its East Asian or Thai locale. */
function builtIn(id: number): Format {
  const within = (low: number, high: number) => low <= id && id <= high;
  if (id === 46 || id === 79) return { kind: 'duration', decimals: 0 };
  if (within(18, 21) || [32, 33, 45, 47, 75, 76, 78, 80].includes(id))
    return { kind: 'time', decimals: Number(id === 47 || id === 80) };
  if (within(14, 22) || within(27, 36) || within(50, 58) || within(71, 81)) return { kind: 'date', decimals: 0 };
  if ([9, 10, 67, 68].includes(id)) return { ...GENERAL, unit: PERCENT };
  return within(5, 8) || id === 42 || id === 44 ? { ...GENERAL, unit: currencyIn('$') } : GENERAL;
}

type Token = ReturnType<typeof tokenize>[number];
type Condition = (value: number) => boolean;

const valuesOf = (tokens: Token[], types: RegExp): string[] =>
  tokens.filter(({ type }) => types.test(type)).map(({ value }) => String(value));

/** Undefined for a section that shows only fixed text. */
function formatOf(tokens: Token[], hasConditions: boolean): Format | undefined {
  const types = `${tokens.map(({ type }) => type).join(' ')} `;
  const [, fraction = ''] = /(?:DATETIME|DURATION) (?:POINT|COMMA) ((?:ZERO )+)/.exec(types) ?? [];
  const decimals = Math.min(3, fraction.length / 'ZERO '.length);
  const fields = valuesOf(tokens, /DATETIME/).join(' ');
  const [locale = ''] = valuesOf(tokens, /LOCALE/);
  if (types.includes('DURATION')) return { kind: 'duration', decimals };
  if (/-(F800|x-sysdate)$/i.test(locale) || /yy/i.test(fields)) return { kind: 'date', decimals };
  if (/-(F400|x-systime)$/i.test(locale)) return { kind: 'time', decimals };
  // In `0 m` or `Standard`, a letter that could be part of a date is none.
  if (/ZERO|HASH|QMARK|GENERAL|ERROR/.test(types.replace(fraction, '')))
    return { ...GENERAL, unit: unitOf(tokens, locale, hasConditions) };
  if (!/DATETIME|AMPM/.test(types)) return undefined;
  const isTime = /^[hms ]*$/i.test(fields) && (/[hs]/i.test(fields) || types.includes('AMPM'));
  return { kind: isTime ? 'time' : 'date', decimals };
}

function unitOf(tokens: Token[], locale: string, hasConditions: boolean): Unit | undefined {
  if (tokens.some(({ type }) => type === 'PERCENT')) return PERCENT;
  const [, sign, region] = /^([^-]*)-?(.*)$/s.exec(locale) ?? [];
  if (sign) return currencyIn(sign, region) ?? unitNamed(sign);
  const label = valuesOf(tokens, /STRING|ESCAPED|CHAR|CURRENCY|SPACE/).join('');
  // A word that comes with a condition or a scale, as in `0.0,,"M"`, only tells how the number is shown.
  const isPlain = !hasConditions && !tokens.some(({ type }) => /SCALE|COMMA|ERROR|DATETIME/.test(type));
  return currencyIn(label) ?? (isPlain ? unitNamed(label) : undefined);
}

function conditionOf(tokens: Token[]): Condition | undefined {
  const [, operator, bound] = /^\s*([<=>]+)(.*)$/.exec(valuesOf(tokens, /CONDITION/)[0] ?? '') ?? [];
  if (!operator) return undefined;
  return (value) => operator.includes(value < Number(bound) ? '<' : value > Number(bound) ? '>' : '=');
}

/** Colours, calendars and numerals have names in every language, and say nothing of the number. */
const withoutModifiers = (code: string) =>
  code.replace(/"[^"]*"|[\\_*].|\[(?:[$<=>][^\]]*|h+|m+|s+)\]|(\[[^\]]*\])/gis, (part, modifier) =>
    modifier ? '' : part,
  );

function spelledOut(code: string): Style {
  const sections: Token[][] = [[]];
  for (const token of tokenize(withoutModifiers(code).replace(/^G\/[^;]*/i, 'General'))) {
    if (token.type === 'BREAK') sections.push([]);
    else sections[sections.length - 1].push(token);
  }
  // The fourth section is for text.
  const numeric = sections.slice(0, 3).filter((tokens) => !tokens.some(({ type }) => type === 'TEXT'));
  const [first, second] = numeric.map(conditionOf);
  const hasConditions = Boolean(first || second);
  const shown = numeric.map((tokens) => formatOf(tokens, hasConditions));
  const elapsed = shown.find((format) => format?.kind === 'duration');
  const usual = shown.find(Boolean) ?? GENERAL;
  const formats = shown.map((own): Format => {
    const format = own ?? usual;
    // In `[<1]h:mm;[h]:mm`, the short spans are durations like the long ones.
    if (elapsed && format.kind === 'time') return { ...format, kind: 'duration' };
    return hasConditions || format.kind !== 'number' ? format : { ...format, unit: usual.unit };
  });
  if (formats.length <= 1) return () => usual;
  const isFirst = first ?? ((value) => (formats.length > 2 || second ? value > 0 : value >= 0));
  const isSecond = second ?? ((value) => formats.length === 2 || value < 0);
  return (value) => formats[isFirst(value) ? 0 : isSecond(value) ? 1 : 2] ?? GENERAL;
}

/** The styles of the cells, by their number. A format that the file spells out wins over a built-in one with its id. */
export function readStyles(part: Uint8Array | undefined): Style[] {
  const elements = elementsOf(part);
  const children = (list: string, item: string) =>
    elements.filter(({ name, parent }) => name === item && parent === list).map(({ attributes }) => attributes);
  const own = new Map(
    children('numFmts', 'numFmt').map(({ numFmtId, formatCode = '' }) => [
      Number(numFmtId),
      spelledOut(unescaped(formatCode)),
    ]),
  );
  const named = children('cellStyleXfs', 'xf');
  return children('cellXfs', 'xf').map(({ numFmtId, xfId }) => {
    const id = Number(numFmtId ?? named[Number(xfId)]?.numFmtId);
    const format = builtIn(id);
    return own.get(id) ?? (() => format);
  });
}
