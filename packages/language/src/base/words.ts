import { distance } from 'fastest-levenshtein';
import { looseName } from './text.js';

const MAX_COMPARED = 200_000;
const MAX_NAME = 160;

/** The candidate that a word is most likely a slip for, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 200) return undefined;
  const [lower, loose] = [word.toLowerCase(), looseName(word)];
  const letters = (text: string) => [...text].sort().join('');
  let [best, least, compared] = [undefined as string | undefined, Math.max(1, Math.ceil(word.length / 3)) + 1, 0];
  for (const candidate of candidates) {
    if (compared++ > MAX_COMPARED) break;
    if (looseName(candidate) === loose) return candidate;
    if (Math.abs(candidate.length - word.length) >= least) continue;
    let edits = distance(lower, candidate.toLowerCase());
    if (edits === 2 && letters(word) === letters(candidate)) edits = 1;
    if (edits < least && edits < Math.max(word.length, candidate.length)) [best, least] = [candidate, edits];
  }
  return best;
}

/** `12,345`. Loading a locale for this would add a tenth to a short run. */
export const grouped = (whole: number): string => String(whole).replace(/\B(?=(\d{3})+$)/g, ',');

/** Groups the thousands of each amount in text that holds no names. Fractions stay as they are, and tenths read as cents. */
export const separated = (text: string): string =>
  text.replace(
    /(?<![\d./])(\d{4,})(\.\d)?(?![\d/])/g,
    (_, whole: string, tenths?: string) => whole.replace(/\B(?=(\d{3})+$)/g, ',') + (tenths ? `${tenths}0` : ''),
  );

export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(amount)} ${amount === 1 ? noun : plural}`;

/** Very long text loses its middle, since names that begin alike mostly differ at the end. */
export function clipped(name: string): string {
  if (name.length <= MAX_NAME) return name;
  return `${name.slice(0, 0.75 * MAX_NAME).replace(/\p{Cs}$/u, '')}…${name.slice(-0.25 * MAX_NAME).replace(/^\p{Cs}/u, '')}`;
}

const RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;

/** Between left-to-right marks if it needs them, so that Hebrew or Arabic does not reverse the names and numbers beside it. */
export const isolated = (text: string): string =>
  RIGHT_TO_LEFT.test(text) ? `\u200e${text}\u200e`.replace(/\u200e+/g, '\u200e') : text;

/** In quotes if it could be read as several names, or as none. A comma between brackets, as in `w[1, 2]`, is safe. */
export const quotedIfUnclear = (name: string): string =>
  /[,;·،؛、，；]|\sand\s|^["\s]|\s$|^(nobody)?$/.test(name.replace(/\[[^[\]]*\]/g, '[]'))
    ? `"${name.replace(/["\\]/g, '\\$&')}"`
    : name;

/** A name as it stands in a sentence: `ana`, or `"Roy, Chloé"`. */
export const nameText = (name: string): string => isolated(quotedIfUnclear(clipped(name)));

/** `a, b and 3 more`, of phrases that are ready to show. `last` stands before the last of a whole list. */
export function joined(phrases: readonly string[], most: number, total = phrases.length, last = ', '): string {
  const shown = phrases.slice(0, most);
  if (total > most) return `${shown.join(', ')} and ${grouped(total - most)} more`;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')}${last}${shown.at(-1)}` : shown.join('');
}

/** `ana, "Roy, Chloé" and 3 more`. Each name stays whole. With `last` as `' and '`: `ana, ben and cleo`. */
export const listed = (names: readonly string[], most: number, total = names.length, last?: string): string =>
  joined(names.slice(0, most).map(nameText), most, total, last);

/** `{ana, ben}`. */
export const braced = (names: readonly string[], most = 12): string => `{${listed(names, most)}}`;

const CHARACTER_NAMES: Record<string, string> = {
  '−': 'minus sign',
  '–': 'en dash',
  '—': 'em dash',
  '‐': 'hyphen',
  '‑': 'non-breaking hyphen',
  '×': 'multiplication sign',
  '‘': 'curly quote',
  '’': 'curly quote',
  '“': 'curly quote',
  '”': 'curly quote',
  '„': 'low quote',
  '…': 'ellipsis',
  '\u200b': 'zero-width space',
  '\u00ad': 'soft hyphen',
  '\ufffd': 'replacement character',
};

/** `'−' (U+2212, minus sign)`. */
export function describeCharacter(character: string): string {
  const code = character.codePointAt(0) as number;
  if (code > 32 && code < 127) return character === "'" ? `"'"` : `'${character}'`;
  const details = [`U+${code.toString(16).toUpperCase().padStart(4, '0')}`, CHARACTER_NAMES[character]]
    .filter(Boolean)
    .join(', ');
  return /\p{C}/u.test(character) ? details : `'${character}' (${details})`;
}

/** Shows control characters and direction overrides as escapes, so that no name can steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Text that stays text in Markdown: no link, image, HTML, emphasis or icon. */
export const markdownText = (text: string): string =>
  printable(text).replace(/[\\`*_[\]<>&#|~$!@]|:(?=\/)|(?<=www)\./gi, '\\$&');

/** Text that stays text in a notification, where VS Code makes a link of [text](target) and an icon of $(name). */
export const noticeText = (text: string): string => printable(text).replace(/[\]$](?=\()/g, '$& ');
