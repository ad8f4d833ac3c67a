import { readdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { solve } from '@contract-lab/solver';
import { expect, test } from 'vitest';
import { SEVERITIES } from '../src/base/problems.js';
import { analyseText, evaluate, inFolder, inInstance, meaningOf, solveText, syntax } from './support.js';

test.each([
  ['0.1 + .2', '3/10'],
  ['1e-3 + 30%', '301/1000'],
  ['-2^2', '-4'],
  ['2^3^2', '512'],
  ['2^-1 * 4', '2'],
  ['10 - 3 - 2', '5'],
  ['12 / 3 / 2 * 5', '10'],
  ['1 + 2 * -3', '-5'],
  ['sqrt(9/4) + 4^(1/2)', '7/2'],
  ['sqrt(2)', '≈1.41421356237'],
  ['floor(-1/2) + ceil(1/2) + abs(-3)', '3'],
  ['2^70 + 1 - 2^70', '1'],
  ['min(3, 1/2) + max(1, 2, 3)', '7/2'],
  ['sum(i^2 for i in 1..4 if i != 2)', '26'],
  ['product(j for i in 1..3 for j in 1..i)', '12'],
  ['sum(i for i in 1..0)', '0'],
  ['if not 1 > 2 and 1 == 2 or 2 >= 2 then 1 else 1/0', '1'],
  ['if 1 > 2 then 1 else if 2 > 3 then 2 else 3 + 4', '7'],
  ['size(T | {a[3]}) + 10 * size(T & {a[2] a[3]}) + 100 * size(T - {a[1]})', '113'],
  ['sum(i for i in 1..4 if a[i] in T)', '3'],
  ['if T == { a[i] for i in 1..2, } then 1 else 0', '1'],
])('%s is %s', (expression, value) => {
  expect(evaluate(expression)).toBe(value);
});

test('quoted, bare and decomposed spellings are one name, in any order', () => {
  const solution = solveText(
    inInstance(
      'reward additive { "ana": v, Chloe\u0301: 6, "a[1]": 9 } param v = 10 agent ana cost 1 agent "Chloé" cost 1/2 agent a[1] cost 0',
    ),
  );
  expect(solution.team.map(({ agent }) => agent)).toEqual(['ana', 'Chloé', 'a[1]']);
});

const KEYWORDS = Object.keys(syntax.Lexer.definition).filter((name) => /^[a-z]/.test(name));

test.each(KEYWORDS)('the keyword %s works as a name', (word) => {
  const text = `instance ${word} {
    agent ${word} cost 1
    agent b cost 1
    team ${word} = { b, ${word} }
    reward coverage {
      element x
      ${word} covers { ${word}: 1, x }
      element ${word} weight 8
      b covers { x ${word} }
    }
  }
  instance Second { agent b cost 1 agent ${word} cost 1 reward xos { clause ${word} { b: 2 ${word}: 3 } } }`;
  expect(meaningOf(text).instance.agents).toEqual([word, 'b']);
});

test('coverage with probabilities is the OR technology', () => {
  const text = inInstance(
    'agent a[i] cost 1 for i in 1..2 reward coverage { element s weight 64 a[i] covers { s: 1/2 } for i in 1..2 }',
  );
  expect(solveText(text)).toMatchObject({ reward: 48, utilityExact: '42' });
});

test('a result that depends on a floating-point number has no exact form', () => {
  const solution = solveText(inInstance('agent a cost sqrt(2) reward additive { a: 10 }'));
  expect(solution).toMatchObject({ utilityExact: null, team: [{ alphaExact: null }] });
});

const examples = readdirSync('examples', { recursive: true }).filter((name) => name.endsWith('.contract'));

test('the gallery gives each example one title', () => {
  const topics = Object.values(JSON.parse(readFileSync('examples/gallery.json', 'utf8')));
  expect(topics.flatMap(Object.keys).sort()).toEqual(examples.map((name) => name.replaceAll('\\', '/')).sort());
});

test.each(examples)('the example %s fits beside the results panel', (name) => {
  const lines = readFileSync(`examples/${name}`, 'utf8').split('\n');
  expect(lines.filter((line) => line.length > 72)).toEqual([]);
});

test.each(examples)('the example %s is clean and proved', async (name) => {
  const text = readFileSync(`examples/${name}`, 'utf8');
  const { instances, problems } = analyseText(text, await inFolder(dirname(`examples/${name}`), text));
  expect(problems.filter(({ code }) => SEVERITIES[code] !== 'hint')).toEqual([]);
  for (const { meaning } of instances) expect(solve(meaning.instance).status).toBe('optimal');
});
