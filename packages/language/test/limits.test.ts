import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { contract, folderWith } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { inInstance, problemsOf } from './support.js';

const ONE_GB = ['--max-old-space-size=1024'];
const costing = (expression) => inInstance(`agent a cost ${expression}\nreward additive { a: 1 }`);
const items = (text) => inInstance(`agent a cost 1\n${text}`);
const withReward = (text) => items(`${text}\nreward additive { a: 1 }`);

const CASES = [
  [withReward('agent b[i] cost 1 for i in 1..1e12'), 'limit-entries'],
  [withReward('agent b[i] cost 1 for i in 1..1e99'), 'limit-entries'],
  [withReward('agent b[i, j] cost 1 for i in 1..2000 for j in 1..1000'), 'limit-agents'],
  [withReward('team T = { a for i in 1..1e6 for j in 1..1e6 if i < 0 }'), 'limit-entries'],
  [items('reward xos { clause { a: 1 for j in 1..1e5 if j == 1 } for i in 1..1e5 }'), 'limit-entries'],
  [items('reward coverage { element e[i] for i in 1..1e7 }'), 'limit-entries'],
  [items('reward formula(S) = sum(size(S) * i for i in 1..1e7)'), 'limit-entries'],
  [costing('9^9^9'), 'limit-digits'],
  [costing('1e999999999'), 'limit-digits'],
  [costing('1e-999999999'), 'limit-digits'],
  [costing('9'.repeat(100_000)), 'limit-digits'],
  [costing('sum(1/i for i in 1..1e6)'), 'limit-digits'],
  [costing('sum(floor(9^9999 / (7^9999 + i)) * 0 for i in 1..1e6)'), 'limit-digits'],
  [costing('1e200'), 'limit-magnitude'],
  [costing(`${'('.repeat(50_000)}1${')'.repeat(50_000)}`), 'limit-nesting'],
  [costing('{a['.repeat(50_000)), 'limit-nesting'],
  [costing(`${'-'.repeat(50_000)}1`), 'limit-nesting'],
  [costing(`${'1^'.repeat(50_000)}1`), 'limit-nesting'],
  [costing('if '.repeat(50_000)), 'limit-nesting'],
  [costing('sum(1, 1 + 2 for i in 1..'.repeat(5000)), 'limit-nesting'],
  [costing(`${'1+'.repeat(2_000_000)}1`), 'limit-file-size'],
  [`${costing('1')}${' '.repeat(2 ** 25)}`, 'limit-file-size'],
  ['\x7fELF\x02\x01\0\0\0\0', 'unreadable-file'],
  [withReward('agents from "."'), 'unreadable-file'],
  ...(process.platform === 'win32' ? [] : [[withReward('agents from "/dev/zero"'), 'unreadable-file']]),
  [withReward('agents from "huge.csv"'), 'limit-file-size'],
];

function folderWithHugeFile(files = {}) {
  const folder = folderWith({ 'huge.csv': '', ...files });
  truncateSync(join(folder, 'huge.csv'), 2 ** 28 + 1);
  return folder;
}

test('past each limit the command gives one clear error, under a 1 GB heap', () => {
  const files = Object.fromEntries(CASES.map(([text], k) => [`${k}.contract`, text]));
  const { status, stderr, json } = contract(['solve', ...Object.keys(files), '--json'], {
    cwd: folderWithHugeFile(files),
    nodeArgs: ONE_GB,
  });
  expect([status, stderr]).toEqual([1, '']);
  const found = json.diagnostics.map(({ file, code }) => `${file} ${code}`);
  expect(found.sort()).toEqual(CASES.map(([, code], k) => `${k}.contract ${code}`).sort());
});

test('so does the server, which then still solves', async () => {
  const { open } = await connect({ nodeArgs: ONE_GB });
  const folder = pathToFileURL(folderWithHugeFile()).href;
  for (const [k, [text, code]] of CASES.entries()) {
    const document = open(text, `${folder}/${k}.contract`);
    await eventually(() => document.diagnostics()?.map((diagnostic) => diagnostic.code)).toEqual([code]);
    document.close();
  }
  const document = open(costing('1/2'));
  await document.click('Solve');
  await eventually(async () => (await document.lenses())[0]).toContain('Optimal: a');
});

test('what is within the limits works', () => {
  const inputs = [
    costing(`${'min('.repeat(120)}1/2${')'.repeat(120)}`),
    costing(`${'('.repeat(199)}1/2${')'.repeat(199)}`),
    costing(`${'0 + '.repeat(20_000)}1/2`),
    costing('10^9999 / (2 * 10^9999)'),
  ];
  for (const input of inputs)
    expect(contract(['solve', '-', '--json'], { input }).json.results).toMatchObject([{ utilityExact: '1/2' }]);
});

test('a long chain of variants or of functions is refused in its own words', () => {
  const chain = (count, write) => Array.from({ length: count }, (_, k) => write(k)).join('\n');
  const messages = (text) => problemsOf(text).map(({ message }) => message);
  const variants = `instance V0 { agent a cost 1 reward additive { a: 2 } }\n${chain(5000, (k) => `instance V${k + 1} extends V${k} {}`)}`;
  expect(messages(variants)[0]).toContain('200 instances that extend one another');
  const functions = `function f0(x) = x\n${chain(101, (k) => `function f${k + 1}(x) = f${k}(x)`)}`;
  expect(messages(inInstance(`${functions} agent a cost f101(1) reward additive { a: 2 }`))[0]).toContain(
    '100 functions',
  );
});
