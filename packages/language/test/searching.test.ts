import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { searchContract } from '../src/library/load.js';
import { contract } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { problemsOf } from './support.js';

const example = (name) => readFileSync(`examples/search/${name}.contract`, 'utf8');
const LONE = 'instance One { param v = 4 param c = 1 agent a cost c reward additive { a: v } show cheap = c < 3 }';
const found = async (body, options) => (await searchContract(`${LONE} search Q { ${body} }`, options)).results[0];

test('the published ratio of fair to equal pay is reached, and is true of the numbers shown', async () => {
  const text = example('price-of-equality');
  const [{ status, value, params }] = (await searchContract(text, { points: 4800 })).results;
  expect(status).toBe('found');
  expect(value).toBeGreaterThan(0.99 * 1.44504);
  expect(value).toBeLessThan(1.44505);
  const written = text.replace('[1, 1]', `[${params.v}]`).replace('[0.1, 0.1]', `[${params.c}]`);
  const [fair, equal] = JSON.parse(contract(['solve', '-', '--json'], { input: written }).stdout).results;
  expect(fair.utility / equal.utility).toBeCloseTo(value, 12);
});

test('a seed and a number of points give one answer, on any number of threads', () => {
  const on = (threads) => {
    const args = ['search', '-', '--json', '--seed', '3', '--points', '3000', '--threads', threads];
    return { ...JSON.parse(contract(args, { input: example('price-of-equality') }).stdout).results[0], seconds: 0 };
  };
  expect(on('1')).toEqual({ ...on('2'), tried: 3000 });
});

test.each([
  ['vary whole v in 1..9 maximize One.utility', { status: 'optimal', valueExact: '8', params: { v: '9' }, tried: 9 }],
  ['vary whole v in 1..9 minimize One.utility where v >= 3', { status: 'optimal', valueExact: '2' }],
  ['vary whole v in 1..9 expect One.utility <= 8', { status: 'holds' }],
  ['vary whole v in 1..9 expect One.utility < 8', { status: 'counterexample', params: { v: '9' } }],
  ['vary whole c in -2..2 expect One.cheap', { status: 'holds', skipped: 2 }],
  ['vary v in 1..9 expect One.utility <= 8', { status: 'none-found' }],
  ['vary whole v in 1..1000 expect One.utility >= 0', { status: 'none-found', tried: 200 }],
])('%s', async (body, finding) => expect(await found(body, { points: 200 })).toMatchObject(finding));

test('a search that is stopped proves nothing', async () => {
  const finding = await found('vary whole v in 1..9 expect One.utility >= 0', { shouldStop: () => true });
  expect(finding).toMatchObject({ status: 'none-found', interrupted: 'stopped' });
});

test.each([
  ['vary w in 0..1 maximize One.utility', 'w'],
  ['vary v in 0..1 maximize One.utilty', 'utilty'],
  ['vary v in 0..1', 'Q'],
])('%s is an error at %s', (body, marked) => {
  expect(problemsOf(`${LONE} search Q { ${body} }`)).toMatchObject([{ marked }]);
});

test('a counterexample makes the exit status 1', () => {
  const { status, stdout } = contract(['search', 'examples/search/prefix.contract']);
  expect([status, stdout]).toEqual([1, expect.stringContaining('✗ counterexample')]);
});

test('in the editor a search waits for a click, and its witness is written as a variant', async () => {
  const { open, said } = await connect();
  const document = open(example('prefix'));
  await eventually(document.lenses).toContain('Search');
  await document.click('Search');
  await eventually(async () => (await document.lenses()).join()).toContain('counterexample');
  await document.click((await document.lenses()).find((title) => /witness/i.test(title)));
  await eventually(() => JSON.stringify(said('workspace/applyEdit'))).toMatch(/extends Ranked \{.*param v = \[/);
});

test('Stop ends a search in the editor, and keeps its best value', async () => {
  const { open } = await connect({ initializationOptions: { settings: { timeLimit: 600 } } });
  const document = open(example('price-of-equality'));
  await eventually(document.lenses).toContain('Search');
  void document.click('Search');
  await eventually(async () => (await document.lenses()).join()).toMatch(/1\.4\d* so far/);
  await document.click('Stop');
  await eventually(document.lenses).toContain('Write the witness');
});
