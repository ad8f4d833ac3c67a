import { readdirSync, readFileSync } from 'node:fs';
import { classify, solve } from '@contract-lab/solver';
import { describe, expect, test } from 'vitest';
import { loadContract } from '../src/library/load.js';
import { applyEdits, formatEdits } from '../src/syntax/format.js';
import { analyseText, evaluate, inInstance, meaningOf, problemsOf, solveText, syntax } from './support.js';

const STAFF = `agent ana cost 1 with { skill: 9, dept: 'Sales' }
  agent ben cost 2 with { Skill: 16, dept: 'R''n''D' }
  agent a[i] cost i with { skill: i^2, dept: 'Sales' } for i in 1..2`;
const withStaff = (body) => inInstance(`${STAFF}\n${body}`);

/** The value of an expression, as the reward of the team of nobody. */
const valueIn = (items, expression) =>
  solveText(withStaff(`${items} reward formula(S) = ${expression} hire exactly 0`)).rewardExact;

test.each([
  ['', 'ana.skill + ben.SKILL + a[2].skill + a[2].cost', '31'],
  ['', "sum(x.skill for x in agents if x.dept == 'Sales')", '14'],
  ['', "size({ x for x in agents if x.dept != 'R''n''D' and x != ana })", '2'],
  ['', 'sum(1 for x in agents for y in agents if x.dept == y.dept)', '10'],
  ['param w = [3, 5, 9]', 'w[2] * w[3]', '45'],
  ['param m = [[1, 2], [3, 4 * k for k in 1..2]]', 'm[2, 1] + m[2, 3]', '11'],
  ['param w[i, j] = i^2 + j for i in 0..3 for j in -1..1', 'w[3, -1]', '8'],
  ['param w[x] = 2 * x.cost for x in agents', 'w[ben]', '4'],
  ['function twice(v) = 2 * v function best(T) = max(twice(x.skill) for x in T)', 'best(agents - { ben })', '18'],
  ['function pick(c, u, v) = if c then u else v', 'pick(1 < 2, 3, 4) + size(pick(1 > 2, agents, { ana }))', '4'],
  ['function sqrt(v) = v', 'sqrt(16)', '16'],
  ['param agents = 7', 'agents', '7'],
  ['', 'if all(x.skill > 0 for x in agents) and not any(x.cost > 2 for x in agents) then 1 else 0', '1'],
  ['', 'if all(x.skill > 99 for x in S) and not any(x.skill > 0 for x in S) then 1 else 0', '1'],
])('%s %s is %s', (items, expression, expected) => {
  expect(valueIn(items, expression)).toBe(expected);
});

test.each([
  ['mod(7, 3)', '1'],
  ['mod(-7, 3)', '2'],
  ['mod(7, -3)', '-2'],
  ['mod(7/2, 1)', '1/2'],
  ['round(5/2)', '3'],
  ['round(-5/2)', '-3'],
  ['round(-12/5)', '-2'],
  ['binomial(30, 28)', '435'],
  ['binomial(3, 5)', '0'],
  ['binomial(3, -1)', '0'],
])('%s is %s', (expression, expected) => {
  expect(evaluate(expression)).toBe(expected);
});

test('random gives the same values in every release, spread evenly', () => {
  expect(
    ['random(1, 1)', 'random(1, 2)', 'random(2, 1)', 'random(1, 0.5)', 'random(1, 1/2)', "random(1, 'x')"].map(
      evaluate,
    ),
  ).toMatchInlineSnapshot(`
    [
      "352091/1000000",
      "892699/1000000",
      "174179/500000",
      "786659/1000000",
      "786659/1000000",
      "380341/500000",
    ]
  `);
  const share = (condition) => Number(evaluate(`sum(1 for i in 1..20000 if ${condition})`)) / 20000;
  expect(share('random(7, i) < 0.3')).toBeCloseTo(0.3, 1);
  expect(share('random(7, i) < 0.5 and random(8, i) < 0.5 and random(7, i + 1) < 0.5')).toBeCloseTo(0.125, 1);
});

test('a loop over the team means what a filter means, and keeps its shape', async () => {
  const agents = 'agent a[i] cost i / 50 with { skill: 1 + mod(7 * i, 31) } for i in 1..200';
  const { instance } = meaningOf(
    inInstance(`${agents} function output(T) = sqrt(sum(x.skill for x in T)) reward formula(S) = 50 * output(S)`),
  );
  const filtered = solveText(
    inInstance(`${agents} reward formula(S) = 50 * sqrt(sum(1 + mod(7 * i, 31) for i in 1..200 if a[i] in S))`),
  );
  expect(solve(instance)).toMatchObject({ status: 'optimal', method: 'few-sums', value: filtered.value });
  const { classes } = await classify(instance, { classes: ['coverage'] });
  expect(classes.coverage.reason).toBe('it is a concave curve of a weighted sum');
});

test.each([
  ['param p = ana.skil', 'unknown-name', 'skil', 'Change to skill'],
  ['team T = { x for x in agents if x.dept == "Sales" }', 'unknown-name', '"Sales"', "Write 'Sales'"],
  ["team T = { x for x in agents if x.dept == 'sales' }", 'unmatched-text', "'sales'", "Change to 'Sales'"],
  ["team T = { 'ana' }", 'syntax', "'ana'", 'Write "ana"'],
  ["team T = if 'ana' in agents then {} else {}", 'type-mismatch', "'ana'", 'Write "ana"'],
  ['param p = ana.dept + 1', 'type-mismatch', 'ana.dept'],
  ['param w = [1, 2] param p = w[3]', 'out-of-range', 'w[3]'],
  ['param w = [1,500, 2]', 'split-number', '1,500', 'Change to 1500'],
  ['param w = i for i in 1..3', 'type-mismatch', 'w'],
  ['param w[1] = i for i in 1..3', 'duplicate', 'w'],
  ['function f(n) = f(n - 1)', 'cycle', 'f(n - 1)'],
  ['function f(n) = n + nope', 'unknown-name', 'nope'],
  ['function f(n) = n param p = f(1, 2)', 'type-mismatch', 'f(1, 2)'],
  ['agent c cost c.cost', 'cycle', '.cost'],
  ['agent copy[x] cost 1 for x in agents', 'cycle', 'agents'],
  ['agent c cost 1 with { cost: 2 }', 'duplicate', 'cost'],
  ['param p = sum(i for i in 3)', 'type-mismatch', '3'],
  ['param p = random(sqrt(2))', 'type-mismatch', 'sqrt(2)'],
  ['hire at most -1', 'negative', '-1'],
  ['hire at most 3/2', 'invalid-number', '3/2'],
  ['hire at most 2 of ana', 'type-mismatch', 'ana'],
  ['hire 2', 'syntax', '2'],
])('%s is reported as %s', (line, code, marked, fix) => {
  const [problem] = problemsOf(withStaff(`${line}\nreward formula(S) = 9 * size(S)`)).filter(
    (each) => each.code !== 'unused',
  );
  expect(problem).toMatchObject({ code, marked });
  if (fix) expect(problem.fixes()[0].title).toBe(fix);
});

test('functions that double their work at each level meet a limit', () => {
  const chain = (body) =>
    Array.from({ length: 60 }, (_, k) => `function f${k + 1}(v) = ${body.replaceAll('f', `f${k}`)}`).join('\n');
  const [problem] = problemsOf(
    withStaff(`function f0(v) = v + sqrt(v)\n${chain('f(v + v)')}\nreward formula(S) = f60(size(S))`),
  );
  expect(problem.code).toBe('limit-entries');
});

describe('a variant', () => {
  const BASE = 'instance A { param v = 10 agent ana cost 1 reward additive { ana: v } budget 5% }\n';

  test('replaces params and single items, and adds the rest', () => {
    const text = `instance C extends B { agent ben cost 0 reward additive { ana: v, ben: 1 } hire all of { ben } }\n${BASE}instance B extends A { param v = 40 budget 50% }`;
    expect(analyseText(text).instances.map(({ meaning }) => solve(meaning.instance).utilityExact)).toEqual([
      '1599/40',
      '0',
      '39',
    ]);
  });

  test.each([
    ['instance B extends Z {}', 'unknown-name', 'Z'],
    ['instance B extends B {}', 'cycle', 'B'],
    ['instance B extends A { param v = -1 }', 'negative', 'A'],
    ['instance B extends A { agent ana cost 2 }', 'duplicate', 'ana'],
  ])('%s has its own error, and the original none', (variant, code, marked) => {
    const problems = problemsOf(BASE + variant);
    expect(problems).toMatchObject([{ code, marked }]);
    expect(problems[0].span.offset).toBeGreaterThan(BASE.length);
  });

  test.each(['ana: nope', 'ana: : v'])('is not solved while the original has the fault %s', (fault) => {
    const text = `${BASE.replace('{ ana: v } ', `{\n${fault}\n}`)}instance B extends A {}`;
    expect(analyseText(text).instances[1].meaning).toBeUndefined();
    expect(problemsOf(text).map(({ code }) => code)).toEqual([expect.any(String), 'faulty-parent']);
  });
});

const PEOPLE = `agent,cost,skill,dept,senior,start
ana,1,90,Sales,TRUE,2020-01-05
ben,1,40,Sales,FALSE,2023-06-01
cleo,1,80,Research,TRUE,2019-03-01
dan,1,60,Research,FALSE,2024-01-01`;
const withPeople = (body, more = '') =>
  loadContract(inInstance(`agents from "p" ${body}`) + more, {
    files: new Map([
      ['p', PEOPLE],
      ['heads', 'dept,most\nSales,1\nResearch,2'],
      ['slip', 'dept,most\nSales,1\nresearch,2'],
    ]),
  });
const SKILL = 'reward formula(S) = sum(x.skill for x in S)';

test.each([
  ['hire none of { x for x in agents if not x.senior }', 'ana cleo'],
  ["hire none of { x for x in agents if x.start < '2021-01-01' }", 'ben dan'],
  ['data d from "heads" hire at most r.most of { x for x in agents if x.dept == r.dept } for r in d', 'ana cleo dan'],
  ['hire at most 1 of { x, y } for x in agents for y in agents if x.skill == y.skill + 10', 'ana ben dan'],
])('%s hires %s', async (rules, team) => {
  const { instances, diagnostics } = await withPeople(`${SKILL} ${rules}`);
  expect([diagnostics, solve(instances[0]).team.map(({ agent }) => agent)]).toEqual([[], team.split(' ')]);
});

test.each([
  [
    `data d from "slip" ${SKILL} hire at most r.most of { x for x in agents if x.dept == r.dept } for r in d`,
    "'Research' does not count as 'research'",
  ],
  [`columns { cots: "skill" } ${SKILL}`, 'Did you mean cost?'],
  [
    `param rate = 2 ${SKILL} * rate`,
    'the inherited rate keeps its value',
    'instance B extends Test { param Rate = 3 }',
  ],
  [`${SKILL} hire all of { x for x in agents if x.dept }`, 'row 2: expected TRUE or FALSE'],
  [`${SKILL} hire all of { x for x in agents if x.dept < '2021-01-01' }`, 'row 2: "Sales" is not a date'],
  ['function f(T) = size(S) reward formula(S) = f(S)', 'only as a parameter'],
  ["team T = { x for x in agents if x.dept in { 'Sales' } }", 'A set holds only agents'],
  ['hire at most 1 from agents', "Write 'of'"],
  [
    'agent a[i] cost i with { skill: 20 - i } for i in 1..30 reward formula(S) = sqrt(sum(x.skill for x in S))',
    'sqrt needs a number that is not negative',
  ],
])('%s is questioned', async (body, words, variant) => {
  const { diagnostics } = await withPeople(body, variant);
  expect(diagnostics[0]).toMatchObject({
    severity: expect.stringMatching(/error|warning/),
    message: expect.stringContaining(words),
  });
});

test.each([
  ['sum(x.skill for x in S if size(S) <= 5)', 'if size(S) <= 5 then sum(x.skill for x in S) else 0'],
  ['if size(S) > 0 then 20 + sum(x.skill for x in S) else 0', '20 * min(1, size(S)) + sum(x.skill for x in S)'],
])('%s gets the search and the answer of %s', (...spellings) => {
  const [first, second] = spellings.map((formula) => {
    const { status, method, utilityExact } = solveText(
      inInstance(`agent a[i] cost i / 50 with { skill: 40 + i } for i in 1..40 reward formula(S) = ${formula}`),
    );
    return { status, method, utilityExact };
  });
  expect(first).toEqual({ ...second, status: 'optimal' });
});

test('the formatter knows every new form', () => {
  const tidy = `instance B extends A {
  agent r.name cost 8 * r."Day rate" with { skill: 7, dept: 'a  b' } for r in people
  data people from "p.xlsx" sheet "2026" columns { rate: "Rate" }
  param m = [[1, 2], [3, 4]]
  param w[i] = m[i, 1] for i in 1..2
  function f(a, b) = mod(a, b)
  hire at most 5 of agents - { ana }
}
`;
  const text = tidy.replace(/(?<=r)\.|[(\],]/g, ' $& ').replaceAll('= [', '=[');
  expect(applyEdits(text, formatEdits(text, syntax.LangiumParser.parseFile(text), syntax.Lexer))).toBe(tidy);
});

test('a script loads text into instances and diagnostics', async () => {
  const text =
    'instance A { param v = 1 agents from "p.csv" reward formula(S) = v * sum(x.skill for x in S) claim not additive }\ninstance B {}';
  const options = { files: { 'p.csv': 'agent,cost,skill\nana,1,5\n' }, params: { v: '3/2' }, name: 'x.contract' };
  const { instances, diagnostics } = await loadContract(text, options);
  expect(instances.map((instance) => solve(instance).utilityExact)).toEqual(['13/2']);
  expect(diagnostics).toMatchObject([
    { code: 'no-reward', file: 'x.contract', line: 2, column: 10 },
    { code: 'false-claim' },
  ]);
  await expect(loadContract(text.split('\n')[0], { ...options, params: { w: 1 } })).rejects.toThrow('no param w');
});

const PAGES = [
  'README.md',
  'packages/extension/README.md',
  ...readdirSync('docs').map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));
// A block that shows a mistake is fenced as `contract faulty`.
const BLOCKS = PAGES.flatMap((page) => {
  const source = readFileSync(page, 'utf8');
  const files = [...source.matchAll(/^```csv (\S+)\n(.*?)^```/gms)].map(([, name, rows]) => [name, rows]);
  return [...source.matchAll(/^```contract\n(.*?)^```/gms)].flatMap(([, text], k, blocks) => {
    const isVariant = (block) => /^instance \w+ extends/.test(block);
    const earlier = blocks.slice(0, k).map(([, block]) => block);
    const parent = isVariant(text) ? earlier.slice(earlier.findLastIndex((block) => !isVariant(block))).join('') : '';
    return /^instance /m.test(text) ? [[page, k + 1, parent + text, files]] : [];
  });
});

test.each(BLOCKS)('in %s, block %i is clean and proved', async (_, __, text, files) => {
  const { instances, diagnostics } = await loadContract(
    text,
    files.length > 0 ? { files } : { folder: 'examples/lab' },
  );
  expect(diagnostics.filter(({ severity }) => severity !== 'hint')).toEqual([]);
  expect(new Set(instances.map((instance) => solve(instance).status))).toEqual(new Set(['optimal']));
});
