import { rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { contract, folderWith } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { inFolder, inInstance, meaningOf, problemsOf } from './support.js';

const FROM = inInstance('agents from "p.csv"\nreward additive from "p.csv"');
const CLEAN = 'agent,cost,value\nChloé,1.5,1200\nben,0.125,12345.5\n';
const INLINE = inInstance('agent Chloé cost 1.5 agent ben cost 1/8 reward additive { Chloé: 1200, ben: 12345.5 }');
const withFile = (content) => inFolder(folderWith({ 'p.csv': content }), FROM);

describe('a file as a spreadsheet saves it gives the clean answer', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16 with tabs': iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
      'UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16be'),
      'Windows-1252 with euros': iconv.encode(
        'agent;cost;value\r\nChloé;1,50 €;1.200 €\r\nben;0,125 €;12.345,50 €\r\n',
        'windows-1252',
      ),
      CR: CLEAN.replaceAll('\n', '\r'),
      'dollars and thousands': 'agent,cost,value\nChloé,$1.50,"$1,200"\nben,$0.125,"$12,345.50"',
      'spaces and apostrophes': "agent;cost;value\nChloé;1,5;1\u202f200\nben;0,125;12'345,5",
      'sep= and a title': `sep=|\nAgent costs, 2026||\n\n${CLEAN.replaceAll(',', '|')}`,
      'empty rows and padding':
        ' Value , NAME ,note, Cost (€)\n,,,\n 1200 , "Chloe\u0301" ,"two\nlines", 3/2 \n\n1.23455E+04,ben\u00a0,,12.5%\n,,,\n',
      'an empty cell between tabs': 'agent\tnote\tcost\tvalue\nChloé\t\t1.5\t1200\nben\t \t0.125\t12345.5\t\n',
    }),
  )('%s', async (_, content) => {
    expect(meaningOf(FROM, await withFile(content)).instance).toEqual(meaningOf(INLINE).instance);
  });
});

test.each([
  [
    'agent;cost;value\nana;1;2\nben;1.234;2',
    'ambiguous-number',
    'p.csv, row 3: the cost "1.234" could mean 1.234 or 1234',
  ],
  ['agent\tcost\tvalue\nana\t1,234\t2', 'ambiguous-number', 'row 2'],
  ['agent,cost,value\nana,$1,2\nben,€1,2', 'ambiguous-number', 'another currency'],
  ['agent,cost,value\n\n"a\nna",1,2\nben,,2', 'data-format', 'row 5: the cost is empty'],
  ['agent,cost,value\nana,1,2,5', 'data-format', 'row 2: "5" stands beyond'],
  ['agent,cost,value\nana,n/a,2', 'invalid-number', '"n/a" is not a number'],
  ['agent,cost,value\nana,"1,2,3",2', 'invalid-number', 'not a number'],
  ['agent,cost,value\nana,1 1/2,2', 'invalid-number', 'not a number'],
  ['agent,cost,value\nana,−1,2', 'negative', 'the cost is -1'],
  ['agent,cost,value\nana,1/0,2', 'division-by-zero', 'row 2'],
  ['agent,cost,value\nana,1e999999999,2', 'limit-digits', '10,000 digits'],
  ['agent,cost,value\nana,1,2\nTotal,1,2', 'data-format', 'looks like the sum'],
  ['agent,cost,value\nana,1,2\nben,1,2\nTotal,2,4', 'data-format', 'looks like the sum'],
  ['agent,cost,value\nana,1,2\n"ben,1,2\n', 'data-format', 'row 3: a double quote is never closed'],
  ['Costs\nagent,price,value\nana,1,2', 'data-format', 'row 2: no column is named cost'],
  ['agent,cost,Cost,value\nana,1,1,2', 'data-format', 'two columns are named cost'],
  ['agent,cost,value\nana,1,2\nana,1,2', 'duplicate', 'row 3: the agent ana is already declared in row 2'],
  ['agent,cost,value\n', 'data-format', 'no row below'],
  ['', 'data-format', 'the file is empty'],
  [Buffer.concat([Buffer.from(CLEAN), Buffer.from([0xe9])]), 'unreadable-file', 'line 4 holds a byte'],
  [Buffer.from('PK\x03\x04'), 'unreadable-file', 'damaged workbook'],
])('%j is an error on the from line', async (content, code, message) => {
  expect(problemsOf(FROM, await withFile(content))).toMatchObject([
    { code, marked: '"p.csv"', message: expect.stringContaining(message) },
  ]);
});

test.each([
  ['agent,cost,value\nana,1,"1,200"', 1200],
  ['agent;cost;value\nana;1;1,500', 1.5],
  ['agent\tcost\tvalue\nana\t1\t50.000', 50],
  ['agent,cost,value\nana,1,1.200 €', 1.2],
])('a reading that rests on the delimiter alone is said aloud: %j', async (content, value) => {
  const options = await withFile(content);
  expect(problemsOf(FROM, options)).toMatchObject([
    { code: 'assumed-number', message: expect.stringContaining(`read as ${value},`) },
  ]);
  expect(meaningOf(FROM, options).instance.reward.values.floats[0]).toBe(value);
});

test.each([
  ['xos from "r.csv"', 'clause,agent,value\nx,a,1\ny,b,2\nx,b,3', 'xos { clause x { a: 1, b: 3 } clause y { b: 2 } }'],
  [
    'coverage from "r.csv"',
    'agent,element\na,f\nb,e\nb,f',
    'coverage { element f element e a covers { f } b covers { e, f } }',
  ],
  [
    'coverage from "r.csv" weights "w.csv"',
    'agent,element,probability\nb,f,30%',
    'coverage { element e weight 2 element f weight 3 b covers { f: 0.3 } }',
  ],
])('reward %s is the same as written inline', async (from, rows, inline) => {
  const folder = folderWith({ 'r.csv': rows, 'w.csv': 'element,weight\ne,2\nf,3' });
  const options = await inFolder(folder, inInstance(`reward ${from}`));
  const reward = (text) =>
    meaningOf(inInstance(`agent a cost 1 agent b cost 1 reward ${text}`), options).instance.reward;
  expect(reward(from)).toEqual(reward(inline));
});

test('an unknown name in a data file links to its row', async () => {
  const folder = folderWith({ 'p.csv': 'agent,value\nana,1\nbne,2' });
  expect(
    problemsOf(
      inInstance('agent ana cost 1 agent ben cost 1 reward additive from "p.csv"'),
      await inFolder(folder, FROM),
    ),
  ).toMatchObject([
    { message: expect.stringContaining('Did you mean ben?'), related: [{ file: join(folder, 'p.csv'), line: 3 }] },
  ]);
});

test.each([
  ['utf-16le', true],
  ['utf-16be', true],
  ['utf-8', true],
  ['windows-1252', false],
])('the command reads %s, in a folder with an odd name', (encoding, addBOM) => {
  const text = `// note\r${inInstance('agents from "da ta\\100%25 é.csv"\r\nreward\u00a0additive { “Chloé”: 3 }')}`;
  const folder = folderWith({
    'a b%20é/x.contract': iconv.encode(text, encoding, { addBOM }),
    'a b%20é/da ta/100%25 é.csv': CLEAN,
  });
  expect(contract(['solve', join(folder, 'a b%20é/x.contract'), '--json']).json.results).toMatchObject([
    { utilityExact: '3/2' },
  ]);
});

test('odd names are ordinary names, and control characters never reach the terminal', () => {
  const names = ['__proto__', 'constructor', '=1+1', '<b>', 'x\x1b[2J\x9by'];
  const cwd = folderWith({
    'x.contract': FROM.replace('}', 'team T = { __proto__, "nope\x1b" } }'),
    'ok.contract': FROM,
    'p.csv': `agent,cost,value\n${names.map((name) => `${name},0,1`).join('\n')}`,
  });
  expect(contract(['solve', 'ok.contract', '--json'], { cwd }).json.results[0].team.map(({ agent }) => agent)).toEqual(
    names,
  );
  for (const args of [
    ['solve', 'ok.contract'],
    ['solve', 'ok.contract', '--json'],
    ['check', 'x.contract'],
  ]) {
    const { stdout, stderr } = contract(args, { cwd });
    expect(stdout + stderr).toContain('\\u001b');
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
});

test('in the editor, a saved change to a data file drops the result and revalidates', async () => {
  const folder = join(folderWith({ 'a b%20é/p.csv': CLEAN }), 'a b%20é');
  const client = await connect({ initializationOptions: { settings: { liveSolve: false } } });
  const document = client.open(FROM, pathToFileURL(join(folder, 'x.contract')).href);
  await document.click('Solve');
  await eventually(document.hints).toEqual(['2 of 2 in · α from 1/98764 to 1/800']);
  writeFileSync(join(folder, 'p.csv'), CLEAN.replace('1200', 'lots'));
  await eventually(() => document.diagnostics()[0]?.relatedInformation[0].location.range.start.line).toBe(1);
  expect(await document.hints()).toEqual([]);
  rmSync(join(folder, 'p.csv'));
  await eventually(() => document.diagnostics()[0].message).toContain('no such file');
  writeFileSync(join(folder, 'p.csv'), CLEAN);
  await eventually(document.diagnostics).toEqual([]);
});

test('in an untrusted workspace, only data files inside it are read', async () => {
  const root = folderWith({ 'p.csv': CLEAN, 'work/p.csv': CLEAN, 'work2/p.csv': CLEAN });
  symlinkSync(join(root, 'p.csv'), join(root, 'work/link.csv'));
  const uri = pathToFileURL(join(root, 'work')).href;
  const { open } = await connect({
    initializationOptions: { isTrusted: false },
    workspaceFolders: [{ uri, name: 'work' }],
  });
  for (const [k, path] of [
    'p.csv',
    '../p.csv',
    '..\\p.csv',
    '../work2/p.csv',
    'link.csv',
    join(root, 'p.csv'),
  ].entries()) {
    const document = open(FROM.replaceAll('p.csv', path), `${uri}/${k}.contract`);
    await eventually(() => document.diagnostics()?.map(({ code }) => code)).toEqual(k === 0 ? [] : ['untrusted-file']);
  }
});
