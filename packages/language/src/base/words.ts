import { distance } from 'fastest-levenshtein';
import { looseName } from './text.js';

const MAX_COMPARED = 200_000;
const MAX_NAME = 80;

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

export const count = (amount: number, noun: string, plural = `${noun}s`): string =>
  `${grouped(amount)} ${amount === 1 ? noun : plural}`;

/** `ana, ben and 3 more`. */
export function listed(names: readonly string[], most: number, total = names.length): string {
  const shown = names.slice(0, most).map(clipped).join(', ');
  return total > most ? `${shown} and ${grouped(total - most)} more` : shown;
}

export const clipped = (name: string): string => (name.length > MAX_NAME ? `${name.slice(0, MAX_NAME)}…` : name);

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
