import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../solver/src/model/random.js';
import { runs } from '../../solver/test/arbitraries.js';
import { delimitedText } from '../src/data/csv.js';
import { SheetReader } from '../src/data/sheet.js';
import { contract, folderWith } from './command.js';
import { inFolder, inInstance, problemsOf, solveText } from './support.js';

/** Each doubt as its code and row. A slash ends a row. */
const doubtsOf = (rows, schema, hasWeights) =>
  new SheetReader(delimitedText(rows.replaceAll(' / ', '\n')))
    .read({ schema, hasWeights })
    .doubts.map(({ code, line }) => `${code} ${line}`);

describe('a total row', () => {
  test.each([
    ['ana,1,10 / ben,3,6 / All,4,16', [4]],
    ['Total,4,16 / ana,1,10 / ben,3,6', [2]],
    ['ana,1,10 / ben,3,6 / Gesamtergebnis,4,16', [4]],
    ['ana,1,10 / ben,3,6 / Cyfanswm,4,16', [4]],
    ['ana,1,10 / 合計,4,16 / ben,3,6', [3]],
    ['a,1.33,10.1 / b,2.33,20.7 / c,4.33,13.2 / d,1,9 / Xyz,9,53', [6]],
    ['a,1,10 / b,3,6 / North,4,16 / c,2,9 / d,5,8 / South,7,17', [4, 7]],
    ['North,4,16 / a,1,10 / b,3,6 / South,7,17 / c,2,9 / d,5,8 / Both,11,33', [2, 5, 8]],
    ['ana,13,105 / cy,27,201 / ben,35,63 / Average,25,123 / Total,75,369', [5, 6]],
    ['ana,13,105 / cy,27,201 / ben,35,63 / Cyfartaledd,25,123 / Cyfanswm,75,369', [6]],
    ['ana,11,105 / cy,27,201 / ben,35,62 / di,13,97 / Sales,46,167 / Ops,40,298', [6, 7]],
    ['ana,11,105 / cy,27,201 / ben,35,62 / di,13,97 / Sales,46,167 / Ops,40,298 / Firm,86,465', [6, 7, 8]],
    ['Firm,86,465 / Ops,40,298 / cy,27,201 / Sales,46,167 / ana,11,105 / di,13,97 / ben,35,62', [2]],
    ['ana,12,103 / ben,33,263 / cy,23,203 / Total,50,400 / di,5,99', [5]],
    ['ana,12,103 / ben,33,263 / cy,23,203 / Grand Total,9,80', [5]],
    ['a,1,10 / b,3,6 / North,4,16 / c,2,9 / West,2,9 / d,5,8 / e,1,4 / South,6,12', [4, 6, 9]],
    ['x,9,7 / a,1,10 / b,3,6 / Sales Total,4,16 / c,2,9', [5]],
    ['x,9,7 / a,12.5,1040 / b,31.25,617 / Lab,43.75,1657 / c,2,9', [5]],
  ])('is found in %s', (rows, lines) => {
    for (const schema of ['costs', 'values'])
      expect(doubtsOf(`agent,cost,value / ${rows}`, schema)).toEqual(lines.map((line) => `total-row ${line}`));
  });

  test.each([
    'ana,1,10 / ben,0.5,6 / cleo,1.5,4',
    'a,1,10 / b,2,20 / c,3,30',
    'a,1,5 / b,1,5 / c,1,5 / d,1,5',
    'a,1,9 / b,1,9 / c,2,9 / d,4,9 / e,8,9 / f,16,9 / g,32,9',
    'a,1,3 / b,2,5 / c,3,8 / d,5,13 / e,8,21 / f,13,34',
    'Shell,4,30 / Total,3,25 / BP,5,28',
    'a,0,0 / b,0,0 / c,0,0',
  ])('is not seen in %s', (rows) => {
    for (const schema of ['costs', 'values']) expect(doubtsOf(`agent,cost,value / ${rows}`, schema)).toEqual([]);
  });

  const randomRows = (random, length, most) =>
    Array.from({ length }, (_, k) => [`a${k}`, 1 + random.below(most), 1 + random.below(10 * most)]);
  const textOf = (rows) => ['agent,cost,value', ...rows].join('\n');

  test('is found at any position, under any name', async () => {
    const property = (seed, length, position) => {
      const rows = randomRows(new Random(seed), length, 100);
      const at = position % (length + 1);
      rows.splice(at, 0, ['x', ...[1, 2].map((column) => rows.reduce((sum, row) => sum + row[column], 0))]);
      expect(doubtsOf(textOf(rows), 'values')).toContain(`total-row ${at + 2}`);
    };
    await fc.assert(fc.property(fc.nat(), fc.integer({ min: 3, max: 300 }), fc.nat(), property), runs(200));
  });

  test('is seen in under 1% of honest files', () => {
    const random = new Random(5);
    const files = Array.from({ length: 1500 }, (_, k) =>
      randomRows(random, 3 + random.below(k % 10 ? 12 : 500), [3, 10, 1000][k % 3]),
    );
    expect(files.filter((rows) => doubtsOf(textOf(rows), 'costs').length > 0).length).toBeLessThan(15);
  });

  test('is found among clauses and elements', () => {
    expect(doubtsOf('clause,agent,value / x,a,1 / y,a,2 / y,b,5 / z,a,3 / z,b,5', 'clauses')).toEqual(['total-row 5']);
    expect(doubtsOf('agent,element / a,north / a,Total', 'reach')).toEqual(['total-row 3']);
  });
});

test.each([
  ['prob', '0.5 0.1 1', true],
  ['weight', '100 40 100', true],
  ['value', '1 0 1', true],
  ['chance', '50% NA 10%', true],
  ['covers', 'yes no yes', true],
  ['trips', '3 2 7', true],
  ['No. of people', '100 40 7', true],
  ['weight', '10k 40k 10k', true],
  ['probability of hit', 'high low low', true],
  ['есть', 'да нет да', true],
  ['element2', 'east west east', true],
  ['note', 'far near near', false],
  ['id', '1 2 3', false],
  ['year', '2024 2025 2025', false],
  ['value', '1 1 1', false],
])('a coverage column %s of %s is questioned: %s', (title, cells, isDoubted) => {
  const rows = ['a,north', 'a,south', 'b,north'].map((row, k) => `${row},${cells.split(' ')[k]}`);
  expect(doubtsOf([`agent,element,${title}`, ...rows].join('\n'), 'reach')).toEqual(
    isDoubted ? ['ignored-column 1'] : [],
  );
});

test('a weight beside the probabilities is questioned unless weights are given', () => {
  const rows = 'agent,element,probability,weight,km / a,north,0.5,100,3 / b,north,1,100,8';
  expect([doubtsOf(rows, 'reach'), doubtsOf(rows, 'reach', true)]).toEqual([['ignored-column 1'], []]);
});

test.each([
  [['North', 'north'], 'similar-names 3'],
  [['007', '7'], 'similar-names 3'],
  [['12', '12.0'], 'similar-names 3'],
  [['New  York', 'new-york'], 'similar-names 3'],
  [['Zürich', 'Zurich'], 'similar-names 3'],
  [['１２', '12'], 'similar-names 3'],
  [['Zone 01', 'Zone 1'], 'similar-names 3'],
  [['1000', '1e3'], 'similar-names 3'],
  [['Straße', 'STRASSE'], 'similar-names 3'],
  [['Sales.', 'Sales'], 'similar-names 3'],
  [['north south', 'north', 'south'], 'list-in-cell 2'],
  [['north,south,east', 'north'], 'list-in-cell 2'],
  [['north; south', 'west'], 'list-in-cell 2'],
  [['north, south', 'west'], 'list-in-cell 2'],
  [["['north', 'south']", 'west'], 'list-in-cell 2'],
  [['north/south', 'north', 'south'], 'list-in-cell 2'],
  ...['NA', 'NaN', '#N/A', 'null', '-', '#REF!', '#Н/Д'].map((name) => [['north', name], 'missing-value 3']),
  [['Portland, OR', 'Salem, OR', 'Austin, TX']],
  [['R&D', 'cell[1,2]', 'cell[2,1]', 'TV/radio', '1.1', '1.10', '1-12', '11-2', 'Nadia', 'C', 'C++', 'C#']],
])('the names %j raise %s', (names, ...expected) => {
  const rows = names.map((name, k) => `"${name}",a${k},${k + 7}`);
  expect(doubtsOf(['clause,agent,value', ...rows].join('\n'), 'clauses')).toEqual(expected);
  expect(doubtsOf(['element,agent,id', ...rows].join('\n'), 'reach')).toEqual(expected);
});

test('rows inside a stray pair of quotes are missed aloud', () => {
  expect(doubtsOf('agent,cost,note / a,1,"big / b,2,small / c,3,12"', 'costs')).toEqual(['swallowed-row 2']);
});

test.each([
  ['a,1 / b,5 / c,9 /  /  / Budget cap,0.2', ['stray-row 7']],
  ['a,1 / b,5 / c,9 /  / d,2', []],
  ['a,1 /  /  / b,5 /  /  / c,9 /  /  / d,2', []],
])('empty rows in %s raise %j', (rows, expected) => {
  expect(doubtsOf(`agent,cost / ${rows}`, 'costs')).toEqual(expected);
});

const FROM = inInstance('agents from "d.csv" reward additive from "d.csv"');
const withData = (content) => inFolder(folderWith({ 'd.csv': content }), FROM);

test.each([
  ['agent,cost,value,"Notes\n(2024)"\nana,1,10,new', '9'],
  ['agent;"Cost\r\n(€)";value\r\nana;1;10', '9'],
  ['agent,cost,value\nana," $1.00 "," $10.00 "\nben," $-   "," $6.00 "', '72/5'],
  ['agent;cost;value\nana;1,00 €;10,00 €\nben; -   € ;6,00 €', '72/5'],
  ['"agent"\t"cost"\t"value"\n"1"\t"ana"\t1\t10', '9'],
  ['"agent" "cost" "value"\n"1" "ana b" 1 10', '9'],
  ['"","agent","cost","value"\n"1","ana",1,10', '9'],
  ['"","cost","value"\n"ana",1,10', '9'],
  ['"cost" "value"\n"ana" 1 10', '9'],
  ['"cost","value"\n"ana",1,10', '9'],
  ['agent,cost,value\nana,１,１０．５', '19/2'],
])('%j is read, with no warning', async (content, utilityExact) => {
  const options = await withData(content);
  expect(problemsOf(FROM, options)).toEqual([]);
  expect(solveText(FROM, options)).toMatchObject({ utilityExact });
});

test.each([
  ['agent\tcost\tvalue\nx\t2\t1\t10', /one column short.*holds a tab/],
  ['agent,cost,value\nana,1,2\n\n\n"ben,1,2\n', /row 5: a double quote is never closed/],
  ['agent,cost,"value\n"\n\nana,-,2', /row 4: the cost "-" is not a number. If it means zero/],
])('%j is explained', async (content, message) => {
  expect(problemsOf(FROM, await withData(content))[0].message).toMatch(message);
});

test('a name that lost its zeros gets the right suggestion, and a bare number the quotes', async () => {
  const text = inInstance('agent "007" cost 1 agent "8" cost 1 reward additive from "d.csv"');
  expect(problemsOf(text, await withData('agent,value\n7,3'))[0].message).toContain('Did you mean "007"?');
  for (const body of ['team T = { 101 }', 'team T = { a, 101 }', 'reward additive { 101: 2 }'])
    expect(problemsOf(inInstance(body))[0].fixes()[0].edits[0].text).toBe('"101"');
  expect(problemsOf(inInstance('agent a cost １２.５'))[0].fixes()[0].edits[0].text).toBe('12.5');
});

test.each([
  ['min(1,500, 600 * size(S))', '1500'],
  ['min(size(S), 2 * 1,250,000.5)', '1250000.5'],
  ['max(size(S), 2,5)', '2.5'],
  ['min(1, 500, size(S))'],
  ['max(0,100 * size(S))'],
  ['min(2,5,size(S))'],
])('a comma in %s may belong to the number %s', (formula, ...meant) => {
  const input = inInstance(`agent a cost 0\nreward formula(S) = ${formula}`);
  const suggested = (text) =>
    problemsOf(text).flatMap(({ code, fixes }) => (code === 'split-number' ? fixes()[0].edits[0].text : []));
  expect(suggested(input)).toEqual(meant);
  if (meant.length > 0) expect(suggested(contract(['format', '-'], { input }).stdout)).toEqual(meant);
});

test('the terminal and the JSON say beside the result what was read, and what is in doubt', () => {
  const cwd = folderWith({ 'm.contract': FROM, 'd.csv': 'agent,cost,value,note\nana,1,10,\nben,3,6,x\nAll,4,16,' });
  expect(contract(['solve', 'm.contract'], { cwd }).stdout).toMatch(
    /read 3 rows of d.csv · columns agent, cost, value · ignored note\n {2}⚠ d.csv, row 4: "All" looks like the sum[^⚠]*$/,
  );
  expect(contract(['solve', 'm.contract', '--json'], { cwd }).json.results).toMatchObject([
    {
      data: [{ path: 'd.csv', rows: 3, used: ['agent', 'cost', 'value'], ignored: ['note'] }],
      doubts: [expect.any(String)],
    },
  ]);
});
