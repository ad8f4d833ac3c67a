import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { contract } from './command.js';
import { connect, eventually } from './lsp-client.js';

const CLASSES = readFileSync('compatibility/format-1/files/examples/classes.contract', 'utf8');
const check = (input, ...flags) => contract(['check', '-', '--json', ...flags], { input });

test('true claims pass', () => {
  expect(check(CLASSES)).toMatchObject({ status: 0, json: { diagnostics: [] } });
});

test('a false claim is an error whose message is the counterexample', () => {
  const { status, json } = check(CLASSES.replaceAll('claim not', 'claim'));
  expect(status).toBe(1);
  expect(json.diagnostics.map(({ message }) => message)).toEqual([
    'Not submodular: cleo adds 0 to {ana} but 1/2 to {ana, ben}',
    expect.stringMatching(
      /^Not XOS: \{ana, ben, cleo\} is worth 2, but its fractional cover (1\/2 × \{\w+, \w+\}( \+)? ){3}is worth only 3\/2$/,
    ),
  ]);
  expect(json.diagnostics[1].related.map(({ line }) => line).sort()).toEqual([26, 27, 28, 29]);
});

test.each([
  ['reward additive { a[i]: 9 for i in 1..40 } claim not xos', 'false-claim', 'The reward is XOS'],
  ['reward formula(S) = 1 + size(S)', 'not-normalized', 'the empty team is worth 1'],
  ['reward formula(S) = 1234/9999 + size(S)', 'not-normalized', 'worth 1234/9999 (≈0.123412), not 0'],
  ['reward formula(S) = size(S) * (50 - size(S))', 'not-monotone', 'from 625 to 624'],
  [
    'reward formula(S) = floor(min(99, sum(i for i in 1..40 if a[i] in S)) / 1000 + sum(i for i in 1..40 if a[i] in S)) claim submodular',
    'undecided-claim',
    '40 agents are too many',
  ],
])('%s', (items, code, message) => {
  const { json } = check(`instance A { agent a[i] cost 0 for i in 1..40 ${items} }`);
  expect(json.diagnostics).toMatchObject([{ code, message: expect.stringContaining(message) }]);
});

test('classify gives every verdict, and the clauses that prove XOS', () => {
  const { json } = contract(['classify', 'compatibility/format-1/files/examples/classes.contract', '--json']);
  expect(Object.keys(json.results[0].classes)).toHaveLength(9);
  expect(json.results[0].classes.xos.clauses).toContainEqual(
    ['ana', 'ben', 'cleo'].map((agent) => ({ agent, weight: 0.5, weightExact: '1/2' })),
  );
  expect(json.results[1].classes.xos).toMatchObject({ verdict: 'fails', witness: { kind: 'fractional-cover' } });
});

test('the editor shows the class, keeps it across an edit to a cost, and follows an edit to the reward', async () => {
  const document = (await connect()).open(CLASSES);
  await eventually(document.lenses).toEqual(
    expect.arrayContaining(['XOS ⊂ subadditive · not submodular', 'subadditive · not XOS']),
  );
  document.replace('agent ana cost 1/10', 'agent ana cost 1/20');
  expect(await document.lenses()).toContain('XOS ⊂ subadditive · not submodular');
  document.replace('{ ana, ben, cleo }: 2', '{ ana, ben, cleo }: 1');
  await eventually(() => document.diagnostics().map(({ code }) => code)).toEqual(['false-claim']);
});
