import { isolated, printable } from '../base/words.js';

// Names as the labels of a chart. An exported chart has no font to measure, so widths are estimates that err on the wide side.

/** In pixels, at the charts' font size. The first pattern that fits a character counts. */
const WIDTHS: [RegExp, number][] = [
  [/[\p{Mn}\p{Cf}]/u, 0],
  [/[ijlI.,:;' ]/, 4],
  [/[frt()[\]-]/, 5],
  [/[\u2e80-\u{10ffff}\p{Extended_Pictographic}]/u, 15],
  [/[mwMW@%…\u0900-\u1dff]|(?=\p{sc=Cyrillic})\p{Lu}|[жмфшщыю]/u, 12],
  [/\p{Lu}/u, 9.5],
];
const USUAL_WIDTH = 7.7;
/** No chart has room for more characters than this at each end of a name. */
const MAX_END = 200;

const lineWidth = (line: string) =>
  [...line].reduce((sum, each) => sum + (WIDTHS.find(([pattern]) => pattern.test(each))?.[1] ?? USUAL_WIDTH), 0);

export const labelWidth = (label: string): number => Math.max(...label.split('\n').map(lineWidth));

/** Letters with their accents, so that no cut parts them. */
const lettersOf = (text: string): string[] => text.match(/\P{M}\p{M}*|\p{M}+/gu) ?? [];

function take(letters: string[], room: number): string[] {
  let left = room;
  const end = letters.findIndex((letter) => {
    left -= lineWidth(letter);
    return left < 0;
  });
  return end < 0 ? letters : letters.slice(0, end);
}

const startOf = (text: string, room: number) => take(lettersOf(text.slice(0, MAX_END)), room).join('');
const endOf = (text: string, room: number) =>
  take(lettersOf(text.slice(-MAX_END)).reverse(), room)
    .reverse()
    .join('');

/** One line that keeps both ends of a name. */
export function short(name: string, room = 170): string {
  const text = printable(name.toWellFormed());
  return isolated(startOf(text, room) === text ? text : `${startOf(text, room / 2)}…${endOf(text, room / 2 - 12)}`);
}

/** A label for each name, of one or two lines that are at most `room` wide. No two are the same. */
export function labelsOf(names: string[], room: number): string[] {
  const texts = names.map((name) => printable(name.toWellFormed()));
  const parts = texts.map((text) => {
    const start = startOf(text, room);
    if (start === text) return [text];
    const words = start.replace(/(?<=.[\s_-])[^\s_-]*$/, '');
    const first = endOf(text, room).length >= text.length - words.length ? words : start;
    const rest = text.slice(first.length);
    return [first.trimEnd(), endOf(rest, room) === rest ? rest : `…${endOf(rest, room - 12)}`];
  });
  const told = parts.map((lines, k) => {
    const twin = texts.find((_, other) => other !== k && parts[other].join() === lines.join());
    if (twin === undefined) return lines;
    // Both ends are alike, so the second line shows where the names part.
    const [own, others] = [lettersOf(texts[k]), lettersOf(twin)];
    const from = Math.max(0, own.findIndex((letter, at) => letter !== others[at]) - 4);
    return [lines[0], `…${take(own.slice(from), room - 50).join('')}…`];
  });
  const labels = told.map((lines) => lines.map(isolated).join('\n'));
  return labels.map((label, k) => (labels.indexOf(label) < k ? `${label} (${k + 1})` : label));
}

/** The height of a chart's rows: `least`, unless a label has two lines. */
export const rowHeight = (labels: string[], least: number): number =>
  labels.some((label) => label.includes('\n')) ? 30 : least;
