import { readdirSync, readFileSync } from 'node:fs';
import { solve } from '@contract-lab/solver';
import { columnOf, real, realAt } from '@contract-lab/solver/numbers';
import { RewardError } from '@contract-lab/solver/rewards';
import * as fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { UnreadableFile } from '../src/base/host.js';
import { delimitedText, parseQuoted } from '../src/data/csv.js';
import { DataError } from '../src/data/data-error.js';
import { decode } from '../src/data/decode.js';
import { splitPlainText } from '../src/data/plain-text.js';
import { SheetReader } from '../src/data/sheet.js';
import { cellAt, widthAt } from '../src/data/table.js';
import { analyseText, syntax } from './support.js';

const readSheet = (text, schema) => new SheetReader(delimitedText(text)).read({ schema });

const EXAMPLES = readdirSync('examples', { recursive: true })
  .filter((name) => name.endsWith('.contract'))
  .map((name) =>
    readFileSync(`examples/${name}`, 'utf8')
      .replace(/\/\/.*/g, '')
      .split(/(?<=\s)|(?=[\s,:{}()[\]])/),
  );
const WORDS = [
  ...Object.keys(syntax.Lexer.definition),
  ...[
    '0',
    '1',
    '-1',
    '1e12',
    '1e-12',
    '.5',
    '30%',
    'S',
    'T',
    'n',
    'i',
    'ana',
    'a[1]',
    'size(',
    'x.cost',
    "'Sales'",
    "'",
    '[1, 2]',
    'mod(',
    'any(',
    'for x in S',
    'hire at least 2',
    'function f(x) =',
    'sum(',
    '"',
    '/*',
    '\n',
    '\r',
    '“',
    '\ud800',
    '__proto__',
    'toString',
  ],
];
const word = fc.constantFrom(...WORDS).map((text) => ` ${text} `);
const mutants = fc
  .tuple(
    fc.constantFrom(...EXAMPLES),
    fc.array(fc.tuple(fc.nat(), fc.nat(4), fc.array(word, { maxLength: 2 })), { maxLength: 3 }),
  )
  .map(([example, edits]) => {
    const pieces = [...example];
    for (const [position, removed, added] of edits) pieces.splice(position % pieces.length, removed, ...added);
    return pieces.join('');
  });
const soup = fc.array(word, { maxLength: 25 }).map((words) => `instance A { ${words.join('')}`);

test('any text gets placed, plain diagnostics, and whatever passes can be solved', async () => {
  const property = (text) => {
    const { problems, instances } = analyseText(text);
    for (const { code, message, span, fixes } of problems) {
      expect(code, message).not.toBe('internal-error');
      expect(message).not.toMatch(/undefined|\[object|Expecting|NaN/);
      expect(span.offset >= 0 && span.offset <= span.end && span.end <= text.length).toBe(true);
      fixes?.();
    }
    for (const { meaning } of instances) {
      if (!meaning) expect(problems.length).toBeGreaterThan(0);
      try {
        if (meaning) solve(meaning.instance, { timeLimit: 0.01 });
      } catch (error) {
        expect(error).toBeInstanceOf(RewardError);
      }
    }
  };
  await fc.assert(
    fc.property(fc.oneof({ weight: 6, arbitrary: mutants }, soup, fc.string({ unit: 'binary' })), property),
    runs(1500),
  );
});

test('any bytes give a sheet or a data error', async () => {
  const cell = fc.constantFrom(
    'a',
    'agent',
    'cost',
    '1',
    '1,5',
    '1.234',
    '1,234',
    '$',
    '€',
    '%',
    '/',
    '-',
    'e9',
    '"',
    ',',
    ',',
    ';',
    '\t',
    '\n',
    '\n',
    '\r',
    ' ',
    '(',
    ')',
    'sep=',
  );
  const text = fc
    .tuple(
      fc.constantFrom('', 'agent,cost\n', 'agent;cost\n', 'sep=\t\nagent\tcost\n'),
      fc.array(cell, { maxLength: 14 }),
    )
    .map(([head, cells]) => Buffer.from(head + cells.join('')));
  const property = (bytes) => {
    try {
      const { lines, numbers } = readSheet(decode(bytes), 'costs');
      expect(numbers.floats.filter((cost) => cost >= 0)).toHaveLength(lines.length);
    } catch (error) {
      if (!(error instanceof DataError || error instanceof UnreadableFile)) throw error;
    }
  };
  await fc.assert(fc.property(fc.oneof(text, text, fc.uint8Array()), property), runs(3000));
});

test('numbers in any locale are read right, or refused as ambiguous', async () => {
  const property = (amounts, [locale, delimiter], isMoney) => {
    const format = new Intl.NumberFormat(locale, {
      maximumFractionDigits: 3,
      ...(isMoney && { style: 'currency', currency: 'EUR' }),
    });
    const text = [
      `agent${delimiter}cost`,
      ...amounts.map((amount, k) => `a${k}${delimiter}"${format.format(amount / 1000)}"`),
    ].join('\n');
    try {
      expect([...readSheet(text, 'costs').numbers.floats]).toEqual(amounts.map((amount) => amount / 1000));
    } catch (error) {
      expect(error.faults?.[0].code, `${error.message} in ${text}`).toBe('ambiguous-number');
    }
  };
  const amount = fc
    .tuple(fc.nat(99_999), fc.constantFrom(1, 10, 1000, 100_000))
    .map(([digits, scale]) => digits * scale);
  const locales = fc.constantFrom(
    ['en-US', ','],
    ['en-IN', ','],
    ['en-US', '\t'],
    ['de-DE', ';'],
    ['fr-FR', ';'],
    ['de-CH', ';'],
  );
  await fc.assert(
    fc.property(fc.array(amount, { minLength: 1, maxLength: 4 }), locales, fc.boolean(), property),
    runs(500),
  );
});

test('exact arithmetic agrees with fraction.js', async () => {
  const whole = fc.oneof(
    fc.bigInt(-12n, 12n),
    fc.bigInt(-(2n ** 54n), 2n ** 54n),
    fc.bigInt(-(10n ** 25n), 10n ** 25n),
  );
  const pair = fc.tuple(
    whole,
    fc.oneof(
      fc.constant(1n),
      whole.filter((x) => x !== 0n),
    ),
  );
  await fc.assert(
    fc.property(pair, pair, (a, b) => {
      for (const [ours, theirs] of [
        ['add', 'add'],
        ['subtract', 'sub'],
        ['multiply', 'mul'],
        ...(b[0] === 0n ? [] : [['divide', 'div']]),
      ]) {
        const { s, n, d } = new Fraction(...a)[theirs](new Fraction(...b));
        const result = real[ours](real.ratio(...a), real.ratio(...b));
        expect([real.numerator(result), real.denominator(result)]).toEqual([s * n, d]);
        expect(real.compare(realAt(columnOf([result]), 0), result)).toBe(0);
      }
    }),
    runs(500),
  );
});

test('text without quotes is split as the parser would split it', async () => {
  const rows = (table) =>
    Array.from(table.lines, (line, row) => [
      line,
      ...Array.from({ length: widthAt(table, row) }, (_, k) => cellAt(table, row, k)),
    ]);
  const property = (pieces, delimiter) => {
    const [text, heading] = [pieces.join(''), { header: [], headerLine: 1, delimiter }];
    expect(rows(splitPlainText(text, 1, heading, 1000))).toEqual(rows(parseQuoted(text, 1, heading)));
  };
  const pieces = fc.array(fc.constantFrom('a', 'é', '1', ' ', '\u00a0', ',', ';', '\t', '\n', '\n'), { maxLength: 20 });
  await fc.assert(fc.property(pieces, fc.constantFrom(',', ';', '\t', ' '), property), runs(1000));
});
