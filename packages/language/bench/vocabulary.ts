import { readFileSync } from 'node:fs';
import { printTable, round, time } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';

const REPEATS = 3;

/** A model of the set, and what to replace in it to use the short form. */
const SHORT_FORMS: [form: string, model: string, edits: [RegExp, string][]][] = [
  ['chance_at_least', '11-k-out-of-n', [[/(?<=formula\(S\) = ).*/, '1000 * chance_at_least(3, x.p for x in S)']]],
  ['top', '22-top-k', [[/(?<=formula\(S\) = ).*/, 'sum(top(k, score(x, e) for x in S) for e in 1..4)']]],
  ['mean', '23-average-quality', [[/(?<=formula\(S\) = ).*/, '5 * mean(x.quality for x in S) * size(S)^0.7']]],
  [
    'distinct',
    '21-distinct-skills',
    [
      [
        /(?<=formula\(S\) = ).*/,
        '3 * distinct(k for k in 1..skills for i in 1..n if random(seed, i, k) < 0.07 and a[i] in S)^1.5',
      ],
    ],
  ],
  [
    'one of',
    '33-effort-levels',
    [
      [/agent a\[i\] \{/, 'agent a[i] one of {'],
      [/max\(l for/, 'sum(l for'],
    ],
  ],
];

/** The median of a few first runs, or the only one if it ends without a proof. */
function solveText(text: string, size: number): { seconds?: number; shown: string } {
  const times: number[] = [];
  while (times.length < REPEATS) {
    const args = ['solve', 'x.contract', '--json', '--set', `n=${size}`];
    const [{ status, seconds, value, upperBound }] = JSON.parse(
      measureCommand({ 'x.contract': text }, args).output,
    ).results;
    if (status !== 'optimal') return { shown: `gap ${(100 * (1 - value / upperBound)).toFixed(1)}%` };
    times.push(seconds);
  }
  const seconds = times.sort((a, b) => a - b)[REPEATS >> 1];
  return { seconds, shown: time(seconds) };
}

export async function benchVocabulary(): Promise<void> {
  const rows = SHORT_FORMS.flatMap(([form, model, edits]) => {
    const long = readFileSync(`packages/language/bench/models/${model}.contract`, 'utf8');
    const short = edits.reduce((text, [pattern, replacement]) => text.replace(pattern, replacement), long);
    const declared = Number(/param n = (\d+)/.exec(long)?.[1]);
    return [declared, ...(declared < 60 ? [60] : [])].map((size) => {
      const [before, after] = [long, short].map((text) => solveText(text, size));
      const ratio = before.seconds && after.seconds ? `${round(before.seconds / after.seconds)}×` : '–';
      return [`\`${form}\``, model, size, before.shown, after.shown, ratio];
    });
  });
  printTable('Short forms', ['Form', 'Model', 'Agents', 'Spelled out', 'With the form', 'Ratio'], rows);
}
