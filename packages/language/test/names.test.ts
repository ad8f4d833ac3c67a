import { createInstance, solve } from '@contract-lab/solver';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { clipped, listed, noticeText, separated } from '../src/base/words.js';
import { csvText } from '../src/export/csv.js';
import { teamLatex } from '../src/export/latex.js';
import { labelsOf, labelWidth } from '../src/presentation/labels.js';
import { contract } from './command.js';

test('each name in a list can be told from the next', () => {
  expect(listed(['Okafor, Ada', 'ben', 'Sales and Service'], 6, 3, ' and ')).toBe(
    '"Okafor, Ada", ben and "Sales and Service"',
  );
  expect(listed(['w[1, 2]', 'nobody', 'x', 'y'], 2)).toBe('w[1, 2], "nobody" and 2 more');
  expect(listed(['דנה', 'سمير'], 2)).toBe('\u200eדנה\u200e, \u200eسمير\u200e');
});

test('a very long name keeps both its ends, and no half of a character', () => {
  expect(clipped(`a${'😀'.repeat(200)}z`)).toMatch(/^a😀+…😀+z$/u);
});

test('thousands are grouped in amounts only', () => {
  expect(separated('−1234567.8912 (12345/6789), 0.00012345 to 3656*')).toBe(
    '−1,234,567.8912 (12345/6789), 0.00012345 to 3,656*',
  );
  expect(separated('682432.5, 0.5 and 999.5')).toBe('682,432.50, 0.5 and 999.5');
});

test('labels fit their room, and tell apart names that begin and end alike', () => {
  const office = (place) => `Regional Office of Northern Europe, ${place} branch, Department of Sales and Marketing`;
  const names = [
    'Ada',
    'Maximiliane Wolkenstein-Rodenegg',
    '東京都立産業技術研究所多摩支所',
    office('Oslo'),
    office('Turku'),
  ];
  const labels = labelsOf(names, 160);
  expect(labels.slice(0, 3).map((label) => label.replace(/\s/g, ''))).toEqual(
    names.slice(0, 3).map((name) => name.replace(/\s/g, '')),
  );
  expect(labels.slice(3)).toEqual([expect.stringContaining('Oslo'), expect.stringContaining('Turku')]);
  expect(Math.max(...labels.map(labelWidth))).toBeLessThanOrEqual(160);
});

test('a spreadsheet finds no number, date or formula in a name', () => {
  const cell = (text) => parse(csvText([[text]]))[0][0];
  for (const text of ['2.50', '12%', '3e-7', '9 am', '$40', '(7)', '1,000', 'TRUE', '4 May 2020', '400000000001', '-x'])
    expect(cell(text)).toBe(`'${text}`);
  for (const text of ['42', 'May', 'R2D2', 'a[1]', 'E5', '1; 2']) expect(cell(text)).toBe(text);
  expect(cell('a;=B1; "@c')).toBe(`a;'=B1; "'@c`);
});

const PAIR = 'agent "דנה" cost 1 agent ben cost 2 reward additive { "דנה": 30, ben: 40 }';
const solved = (body, ...args) => contract(['solve', '-', ...args], { input: `instance Test { ${body} }` });

test('the CSV keeps every digit of a code, and leaves amounts numbers', () => {
  const { stdout } = solved(
    `agent a cost 1 with { badge: 900000000000000001, pay: 2.50 } agent b cost 1 with { badge: 7, pay: 3 }
     reward additive { a: 9, b: 9 }`,
    '--csv',
  );
  expect(parse(stdout).map((row) => row.slice(-2).join())).toEqual(['badge,pay', "'900000000000000001,2.5", '7,3']);
});

test('beside the CSV, standard error tells of an answer that is not an optimum', () => {
  expect(solved(PAIR, '--csv').stderr).toBe('');
  const infeasible = solved(`${PAIR} hire at least 2 hire at most 1`, '--csv');
  expect(infeasible.stderr).toMatch(/^Test: infeasible\. .*hire at least 2/);
  expect([infeasible.status, parse(infeasible.stdout).length]).toEqual([0, 3]);
  expect(solved(PAIR, '--csv', '--time-limit', '1e-7').stderr).toMatch(/time limit.*not proved optimal.*at most/);
});

test('in the terminal, numbers stay under their headings beside any name', () => {
  expect(solved(PAIR).stdout).toMatch(/\n {2}\u200eדנה\u200e {7}1 /);
  const long = 'long '.repeat(60).trim();
  expect(solved(PAIR.replaceAll('דנה', long)).stdout).toContain(`\n  ${long}\n${' '.repeat(12)}1 `);
});

test('LaTeX says what its names need, and shows a share as the screen does', () => {
  const latex = (name) =>
    teamLatex(
      solve(createInstance({ costs: { [name]: 11_000 }, reward: { kind: 'additive', values: { [name]: 100_000 } } })),
    );
  expect(latex('Мария')).toContain('lualatex');
  expect(latex('Zoë')).not.toContain('lualatex');
  expect(latex('Zoë')).toContain('Zoë & $11{,}000$ & $100{,}000$ &');
});

test('a notification makes no link or icon of a name', () => {
  expect(noticeText('[a](https://example.org) $(bug)')).toBe('[a] (https://example.org) $ (bug)');
});
