import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { applyEdits, formatEdits } from '../src/syntax/format.js';
import { contract, folderWith } from './command.js';
import { analyseText, syntax } from './support.js';

const format = (text) => applyEdits(text, formatEdits(text, syntax.LangiumParser.parseFile(text), syntax.Lexer));
const EXAMPLES = readdirSync('examples', { recursive: true })
  .filter((name) => name.endsWith('.contract'))
  .map((name) => readFileSync(`examples/${name}`, 'utf8'));
const MESSY =
  'instance A{param n=- 2 ^ 2*- 1 agent a [ i ] cost 1/n+1 / 2 for i in 1 .. n\n\n\n// why\nreward xos{clause{a[1]:min (1,2),}\nclause{}/* none */}}';
const TIDY = `instance A {
  param n = -2^2 * -1
  agent a[i] cost 1/n + 1 / 2 for i in 1..n

  // why
  reward xos {
    clause { a[1]: min(1, 2), }
    clause {} /* none */
  }
}
`;

test('lays out items, spaces and indents', () => {
  expect(format(MESSY)).toBe(TIDY);
});

test('the examples are formatted', () => {
  for (const text of EXAMPLES) expect(format(text)).toBe(text);
});

test('any spacing formats to a fixed point with the same tokens, comments, line ends and meaning', async () => {
  const gaps = fc.array(
    fc.constantFrom('', '', '', ' ', ' ', '\t ', '\u00a0', '\n', '\n\n\n', ' /* c */', ' // c \n', '\n/* a\n b */\n'),
    { minLength: 1, maxLength: 23 },
  );
  const scanned = (text) => {
    const { tokens, comments } = syntax.Lexer.scan(text);
    return [...tokens, ...comments].sort((a, b) => a.startOffset - b.startOffset).map(({ image }) => image);
  };
  const meanings = (text) => analyseText(text).instances.map(({ meaning }) => meaning?.instance);
  const property = (example, choices, ending) => {
    const { tokens } = syntax.Lexer.scan(example);
    const pieces = tokens.map(
      ({ image }, k) =>
        image +
        (choices[k % choices.length] || (/\w$/.test(image) && /^\w/.test(tokens[k + 1]?.image ?? '') ? ' ' : '')),
    );
    const text = `${pieces.join('')}\n`.replaceAll('\n', ending);
    const formatted = format(text);
    expect(format(formatted)).toBe(formatted);
    expect(scanned(formatted)).toEqual(scanned(text));
    expect(new Set(formatted.match(/\r\n?|\n/g))).toEqual(new Set([ending]));
    expect(meanings(formatted)).toEqual(meanings(example));
  };
  await fc.assert(
    fc.property(fc.constantFrom(MESSY, ...EXAMPLES), gaps, fc.constantFrom('\n', '\r\n', '\r'), property),
    runs(200),
  );
});

test('the command formats in place and in the same encoding, checks, and leaves a broken file alone', () => {
  const utf16 = (text) => iconv.encode(text, 'utf-16le', { addBOM: true });
  const cwd = folderWith({ 'a.contract': utf16(MESSY), 'broken.contract': 'instance  B { agent }' });
  expect(contract(['format', '--check', 'a.contract'], { cwd })).toMatchObject({
    status: 1,
    stdout: 'Not formatted: a.contract\n',
  });
  expect(contract(['format', 'a.contract', 'broken.contract'], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, 'a.contract'))).toEqual(utf16(TIDY));
  expect(readFileSync(join(cwd, 'broken.contract'), 'utf8')).toBe('instance  B { agent }');
  expect(contract(['format', '--check', 'a.contract'], { cwd }).status).toBe(0);
  expect(contract(['format', '-'], { input: MESSY }).stdout).toBe(TIDY);
});
