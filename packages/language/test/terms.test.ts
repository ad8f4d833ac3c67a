import { solve } from '@contract-lab/solver';
import { expect, test } from 'vitest';
import { applyEdits } from '../src/syntax/format.js';
import { contract } from './command.js';
import { analyseText, inInstance, problemsOf, solveText } from './support.js';

const STUDIO = `agent ana cost 1 with { grade: 'lead' } agent ben cost 1/2 with { grade: 'staff' }
  agent cleo cost 1.5 with { grade: 'staff' } reward additive { ana: 10, ben: 6, cleo: 4 }`;
const studio = (items) => inInstance(`${STUDIO}\n${items}`);
const ACTIONS = `agent ana { action draw cost 1 action sell cost 1 } agent ben cost 1/2
  reward additive { draw: 10, sell: 8, ben: 6 }`;

test.each([
  ['salary 1', '166/15'],
  ['salary -5', '16'],
  ['salary 1 payroll at most 3', '8'],
  ['outside 3 retain agents', '11/2'],
  ['terms of ben { outside 5 }', '9'],
  ['terms of ben { outside 5 } retain { ben }', '89/10'],
  ['terms of ben { margin 50% }', '62/5'],
  ['terms of { ana, ben } { pay equal }', '64/5'],
  ['team pair = { ana, ben } terms of pair { pay equal }', '64/5'],
  ["terms of x { outside if x.grade == 'staff' then 5 else 0 } for x in agents", '9'],
  ['param salary = 1 param terms = 3 salary salary payroll at most terms', '8'],
])('the studio with %s', (items, utilityExact) => {
  expect(solveText(studio(items))).toMatchObject({ status: 'optimal', utilityExact });
});

test.each([
  ['outside -1', 'negative', '-1'],
  ['salary 1 salary 2', 'duplicate', 'salary'],
  ['pay equal pay fair', 'duplicate', 'pay'],
  ['terms of ana { salary 1 } terms of agents { salary 2 }', 'duplicate', 'salary 2'],
  ['terms of { ana, ben } { pay equal } terms of { ben, cleo } { pay equal }', 'duplicate', 'pay equal'],
  ['terms of ana { pay fair }', 'unsupported-combination', 'pay fair'],
  ['pay at least 10% terms of ana { pay at most 5% }', 'out-of-range', '5%'],
  ['terms of anna { salary 1 }', 'unknown-name', 'anna'],
  ['terms ana { salary 1 }', 'syntax', 'ana'],
])('%s is refused at its place', (items, code, marked) => {
  expect(problemsOf(studio(items))[0]).toMatchObject({ code, marked });
});

test('fair pay is refused with actions, and where the reward is not submodular', () => {
  for (const body of [ACTIONS, 'agent a[i] cost 1 for i in 1..3 reward formula(S) = 9 * size(S)^2'])
    expect(problemsOf(inInstance(`${body} pay fair`))).toMatchObject([{ code: 'unsupported-combination' }]);
});

test('with actions, terms name the agent or any of their actions', () => {
  const utilities = ['ana', '{ ana }', 'draw', '{ draw, sell }'].map(
    (who) => solveText(inInstance(`${ACTIONS} terms of ${who} { salary 2 }`)).utility,
  );
  expect(utilities).toEqual(Array(4).fill(solveText(inInstance(ACTIONS)).utility - 2));
});

test("a variant's terms replace those that it inherits", () => {
  const text = `${studio('salary 9 terms of ben { outside 50 }')} instance V extends Test { salary 0 terms of ben { outside 0 } }`;
  expect(solve(analyseText(text).instances[1].meaning.instance).utilityExact).toBe('196/15');
});

test('a reward that mostly comes anyway gets a hint, whose fix shares only the rest', () => {
  const text = inInstance('agent a[i] cost 1 for i in 1..9\nreward formula(S) = 1000 + 20 * size(S)');
  const hint = problemsOf(text).find(({ code }) => code === 'shared-baseline');
  expect(solveText(text).team).toEqual([]);
  const fixed = applyEdits(text, hint.fixes()[0].edits);
  expect(problemsOf(fixed)).toEqual([]);
  expect(solveText(fixed).team).toHaveLength(9);
  expect(contract(['solve', '-'], { input: text }).stderr).toContain('Share only what lies above it');
});

test('the command shows fixed pay, what binds, and who is retained', () => {
  const input = studio('outside 3 retain cleo team all = agents payroll at most 11');
  const { stdout } = contract(['solve', '-'], { input });
  expect(stdout).toMatch(/ana +1 +10 +1\/10 +2\.4 +1\.6 +4 +0 +outside option/);
  expect(stdout).toContain('Retained without working: cleo, for 3.');
  expect(stdout).toContain('over the payroll: needs 15');
  expect(contract(['solve', '-', '--json'], { input }).json.results[0]).toMatchObject({
    payroll: 10.5,
    retained: [{ agent: 'cleo', fixed: 3 }],
  });
  expect(contract(['solve', '-', '--csv'], { input }).stdout).toContain('Test,cleo,no,1.5,,,,,,3,3,,,staff');
});

test('the report is a pay plan, with totals by group in a currency', () => {
  const input = studio('outside 3 retain cleo');
  const page = contract(['report', '-', '--currency', '€', '--group-by', 'grade'], { input }).stdout;
  const rows = [...page.matchAll(/<tr class="total">(.*?)<\/tr>/g)].map(([, row]) =>
    row.replace(/<.*?>/g, ' ').match(/\S+/g).join(' '),
  );
  expect(rows).toEqual([
    'grade lead: 1 10% €2.40 €1.60 €4.00 €0.00',
    'grade staff: 2 8.333% €5.17 €1.33 €6.50 €0.00',
    'Total: 3 18.34% €7.57 €2.93 €10.50 €0.00',
  ]);
  expect(page).toContain('you keep €5.50');
  expect(contract(['report', '-', '--group-by', 'dept'], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Choose from grade'),
  });
});

test('a sweep of the payroll crosses negative utilities', () => {
  const input = studio('param cap = 20 salary 6 retain agents payroll at most cap');
  const [{ points }] = contract(['sweep', '-', '--param', 'cap=17..21', '--json'], { input }).json.results;
  expect(points.map(({ value }) => value)).toEqual([null, -18, -9, -9, expect.closeTo(196 / 15 - 18, 9)]);
});
