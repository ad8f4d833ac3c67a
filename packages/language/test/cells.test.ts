import { solve } from '@contract-lab/solver';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../solver/src/model/random.js';
import { runs } from '../../solver/test/arbitraries.js';
import { parseMoment } from '../src/data/moments.js';
import { looseNumbers } from '../src/data/number-column.js';
import { folderWith } from './command.js';
import { analyseText, inFolder, inInstance } from './support.js';

/** Everyone is free, so the reward is that of all agents. `found` has each problem's code and row. */
async function run(body, files) {
  const text = inInstance(body);
  const { instances, problems } = analyseText(text, await inFolder(folderWith(files), text));
  const instance = instances[0].meaning?.instance;
  const shown = problems.filter(({ code }) => !['unused', 'idle-agent', 'costly-agent'].includes(code));
  return {
    reward: instance && solve(instance).rewardExact,
    found: shown.map(({ code, related }) => `${code} ${related?.[0].line ?? ''}`.trim()),
    message: shown[0]?.message,
  };
}

const people = (cells) => ['agent,cost,k', ...cells.map((cell, k) => `a${k},0,"${cell}"`)].join('\n');
const withColumn = (cells, formula, more = '') =>
  run(`agents from "t.csv"\n${more}\nreward formula(S) = size(S) + ${formula}`, { 't.csv': people(cells) });
const SUM = 'sum(x.k for x in S)';

describe('units', () => {
  test.each([
    [['40%', '45', '55%'], 3, '"45" has no percent sign, unlike "40%" in row 2, so it is read as 4500%'],
    [['40', '55', '45%'], 4, '"45%" is read as 0.45, but "40" in row 2 has no percent sign'],
    [['2%', '0.5', '1.5%'], 3, 'read as 50%'],
    [['140%', '95 %', '120'], 4, 'read as 12000%'],
  ])('%j mixes them', async (cells, row, message) => {
    const files = { 't.csv': people(cells) };
    for (const body of [
      `agents from "t.csv"\nreward formula(S) = ${SUM}`,
      'agents from "t.csv" columns { cost: "k" }\nreward formula(S) = size(S)',
      'data t from "t.csv"\nagent a cost 0\nreward additive { a: sum(r.k for r in t) }',
    ])
      expect(await run(body, files)).toMatchObject({
        found: [`mixed-units ${row}`],
        message: expect.stringContaining(message),
      });
  });

  test.each([[['40%', '0.45', '1', '0']], [['110%', '1.2', '95%']], [['5%', '0.9', '0.8']]])(
    '%j has one',
    async (cells) => {
      expect((await withColumn(cells, SUM)).found).toEqual([]);
    },
  );

  test.each([
    ...[
      'SEK 1200',
      '1200 INR',
      'czk1200',
      '1 200 kr',
      'kr. 1200,-',
      '1200 zł',
      '1 200,00 Kč',
      'R$ 1.200,00',
      '1200 R$',
    ],
    ...['₹1,200', 'Rs.1200', '1200 euros', '$1,200 CAD', '1200円', '1200 руб.', "Fr. 1'200.–", 'R1200', 'US$1200'],
  ])('%s is 1200', (cell) => expect(looseNumbers([cell], ',')).toEqual([1200]));

  test.each(['5 M€', '5K', '5 MSEK', '5 kEUR', '5 mil', '€5 USD', 'about 5', 'SEK', '5 min'])(
    '%s is no number',
    (cell) => expect(looseNumbers([cell], ',')).toBeUndefined(),
  );

  test('a column has one currency, however it is spelt', async () => {
    expect(
      await withColumn(['€1', '2 EUR', '4 euros', 'EUR -1', '(€1)'], 'sum(max(x.k, -1) + 1 for x in S)'),
    ).toMatchObject({ reward: '15', found: [] });
    for (const cells of [
      ['SEK 1', 'NOK 2'],
      ['$1', 'CAD 2'],
      ['€1', '2 zł'],
      ['$1', '€2'],
    ])
      expect((await withColumn(cells, SUM)).found).toEqual(['ambiguous-number 3']);
  });

  test('a code that looks like money stays text, and leaves the other cells readable', async () => {
    expect((await withColumn(['TOP 10', '10'], 'distinct(x.k for x in S)')).reward).toBe('4');
    expect((await withColumn(['TOP 10', '$7'], "sum(x.k for x in S if x.k != 'TOP 10')")).reward).toBe('9');
  });
});

describe('a missing value', () => {
  const USES = [
    'distinct(x.k for x in S)',
    "count(x.k != 'Ops' for x in S)",
    "count(x.k != '' for x in S)",
    'count(x.k == y.k for x in S for y in agents)',
  ];
  test.each(['NA', 'n/a', 'null', 'NaN', '-', '?', 'None', '#NV', '#BEZUG!', '#¡VALOR!', '#Н/Д', 'Err:502'])(
    '%s is no category, and no agent',
    async (cell) => {
      for (const use of USES) expect((await withColumn(['Ops', cell, 'Law'], use)).found).toEqual(['missing-value 3']);
      for (const agents of ['agents from "t.csv"', 'data t from "t.csv"\nagent r.agent cost 1 for r in t']) {
        const { found } = await run(`${agents}\nreward formula(S) = size(S)`, {
          't.csv': `agent,cost\nana,1\n${cell},2`,
        });
        expect(found).toEqual(['missing-value 3']);
      }
    },
  );

  test.each([[['EMEA', 'NA', 'APAC']], [['None', 'Low', 'High']], [['#sales', '#FFF', 'Nan']], [['+', '-']]])(
    'is not among %j',
    async (cells) => expect((await withColumn(cells, USES[0])).found).toEqual([]),
  );

  test('can be left out', async () => {
    const result = await withColumn(['Ops', 'NA', 'Law'], "distinct(x.k for x in S if x.k != 'NA')");
    expect(result).toMatchObject({ reward: '5', found: [] });
  });
});

describe('a cell with several values', () => {
  test.each(['PF/C', 'PF, C', 'C;PF', 'PF|C', 'PF-C', 'PF and C'])('%s is not C', async (cell) => {
    const cells = ['C', cell, 'PF', cell];
    for (const use of ["x.k == 'C'", "x.k != 'C'", 'x.k in wanted']) {
      const { found, message } = await withColumn(cells, `count(${use} for x in S)`, "param wanted = ['C']");
      expect(found).toEqual(['list-in-cell 3']);
      expect(message).toContain(`That misses 2 rows. To count them, write param wanted = ['C', '${cell}']`);
    }
    const advised = await withColumn(cells, 'count(x.k in wanted for x in S)', `param wanted = ['C', '${cell}']`);
    expect(advised).toMatchObject({ reward: '7', found: [] });
    expect((await withColumn(cells, 'distinct(x.k for x in S)')).found).toEqual(['list-in-cell 3']);
  });

  test.each([
    [['North', 'East', 'North-East']],
    [['R', 'R&D']],
    [['Sales', 'Pre-Sales']],
    [['C', 'C++', 'C-']],
    [['Ops', 'UI/UX']],
  ])('is not among %j', async (cells) => {
    const use = `count(x.k == '${cells[0]}' for x in S) + distinct(x.k for x in S)`;
    expect((await withColumn(cells, use)).found).toEqual([]);
  });
});

describe('a join', () => {
  const join = (own, rows, key = 'x.k') =>
    run(
      `agents from "t.csv"\ndata d from "d.csv"\nreward additive { x: 1 + sum(r.v for r in d if r.k == ${key}) for x in agents }`,
      { 't.csv': people(own), 'd.csv': ['k,v', ...rows].join('\n') },
    );
  const deals = (keys) => keys.map((key, k) => `${key},${7 + k * k}`);
  const MANY = ['North', 'South', 'East', 'West', 'North', 'South', 'East', 'West', 'North'];

  test.each([
    [['North', 'Suoth', 'East', 'West'], MANY, 'unmatched-key 3', "Did you mean 'South'?"],
    [['North', 'South', 'Suoth', 'East', 'West'], MANY, 'unmatched-key 4', "Did you mean 'South'?"],
    [['North', 'South'], ['North', 'South', 'Nort'], 'unmatched-key 4', "Did you mean 'North'?"],
    [['North', 'Süd', 'East', 'West'], MANY, 'unmatched-key 3', "Nothing matches 'South'"],
    [['101', '120'], ['101', '102', '101'], 'unmatched-key 3', "Nothing matches '102'"],
    [['North', 'South/East', 'West'], MANY, 'list-in-cell 3', 'holds several values'],
    [['North', 'NA'], ['North', 'NA'], 'missing-value 3', 'missing value'],
  ])('of %j with %j has a slip', async (own, keys, problem, advice) => {
    const { found, message } = await join(own, deals(keys));
    expect(found).toEqual([problem]);
    expect(message).toContain(advice);
  });

  test.each([
    [
      ['North', 'South', 'East', 'West'],
      ['North', 'East'],
    ],
    [['North'], MANY],
    [
      ['Zone 1', 'Zone 2', 'Team A', 'Team B'],
      ['Zone 1', 'Team A'],
    ],
    [
      ['1.5', '2'],
      ['1.50', '2.0'],
    ],
    [
      ['UI/UX', 'UX'],
      ['UI/UX', 'UX'],
    ],
  ])('of %j with %j has none', async (own, keys) => expect((await join(own, deals(keys))).found).toEqual([]));

  test('by name tells a slip from a similar name', async () => {
    const body =
      'agent Annika cost 0\nagent Annike cost 0\ndata d from "d.csv"\nreward additive { x: 1 + sum(r.v for r in d if r.k == x) for x in agents }';
    expect((await run(body, { 'd.csv': 'k,v\nAnnika,3' })).found).toEqual([]);
    expect((await run(body, { 'd.csv': 'k,v\nAnnika,3\nAnike,4' })).found).toEqual(['unmatched-key 3']);
  });

  const ROWS = deals(MANY.slice(0, 5));
  test.each([
    [[...ROWS, ...ROWS], 7],
    [[...ROWS, ...ROWS, ...ROWS], 7],
    [[...ROWS, ...ROWS, 'East,2'], 7],
    [[...ROWS, 'k,v', ...ROWS], 8],
    [[...ROWS, 'k,v', 'East,2'], 7],
    [[...ROWS, ...ROWS].sort(), 3],
  ])('with %j counts rows twice', async (rows, row) => {
    expect((await join(MANY.slice(0, 4), rows)).found).toContain(`repeated-rows ${row}`);
  });

  test('with rows that repeat by chance does not', async () => {
    const property = async (seed, length) => {
      const random = new Random(seed);
      const rows = Array.from({ length }, () => `${MANY[random.below(4)]},${1 + random.below(3)}`);
      expect((await join(MANY.slice(0, 4), rows)).found).not.toContainEqual(expect.stringContaining('repeated-rows'));
    };
    await fc.assert(fc.asyncProperty(fc.nat(), fc.integer({ min: 12, max: 80 }), property), runs(30));
  });
});

describe('a year of two digits', () => {
  test.each(['3/30/14', '30/03/14', '30.03.14', '30-Mar-14', '30 March 2014', 'Mar 30, 2014', '30MAR14'])(
    '%s',
    (text) => expect(parseMoment(text)?.date).toEqual([2014, 3, 30]),
  );

  test.each([
    [['3/30/14', '7/4/16', '1/2/99', '1/2/30', '1/2/29'], '8', []],
    [['3/4/14', '7/4/16'], undefined, ['data-format 2']],
    [['3/30/14', '30/3/14'], undefined, ['data-format 2']],
    [['3/30/28', '3/30/31'], '3', ['assumed-date 3']],
    [['14-03-20', '16-01-11'], '3', ['assumed-date 2']],
  ])('in %j', async (cells, reward, found) => {
    expect(await withColumn(cells, "count(x.k < '2015-01-01' for x in S)")).toMatchObject({ reward, found });
  });

  test('does not make two versions equal', async () => {
    expect((await withColumn(['1.2.10', '1.02.10'], "count(x.k == '1.2.10' for x in S)")).reward).toBe('3');
  });
});
