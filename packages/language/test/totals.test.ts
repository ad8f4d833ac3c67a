import { solve } from '@contract-lab/solver';
import { brokenRule, teamPrice } from '@contract-lab/solver/pricing';
import * as fc from 'fast-check';
import { TextDocument } from 'langium';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { holdProvers } from '../../solver/test/provers.js';
import { subsets } from '../../solver/test/reference.js';
import { applyEdits, formatEdits } from '../src/syntax/format.js';
import { connect, eventually } from './lsp-client.js';
import { analyseText, inInstance, meaningOf, problemsOf, solveText, syntax } from './support.js';
import { wildConditions } from './wild/conditions.js';
import { costsFor, instanceOf, reference, wildProblems } from './wild/problems.js';

const rulesOf = (count, { text }) =>
  meaningOf(inInstance(`agent a[i] cost 0 for i in 1..${count}\nreward additive {}\nhire S where ${text}`)).instance;

test('a team breaks a rule just when its condition fails', async () => {
  const property = (condition) => {
    const instance = rulesOf(5, condition);
    for (const team of subsets([0, 1, 2, 3, 4])) expect(!brokenRule(instance, team)).toBe(condition.holds(team));
  };
  await fc.assert(fc.property(wildConditions(5), property), runs(300));
});

test('under conditions, no prover of formulas claims less than the best team that meets them', async () => {
  const proved = new Set();
  const property = ([drawn, condition]) => {
    const problem = { ...drawn, hiring: [] };
    const costs = costsFor(problem);
    const truth = reference(problem, costs);
    const free = truth && instanceOf(problem, costs);
    if (!free) return;
    const allowed = truth.teams.map(condition.holds);
    const sure = Math.max(...truth.scores.filter((_, mask) => allowed[mask]));
    const prices = truth.teams.filter((_, mask) => allowed[mask]).map((team) => teamPrice(free, team));
    const reachable = Math.max(...prices.map(({ withinBudget, value }) => (withinBudget ? value : -Infinity)));
    const instance = { ...free, hiring: rulesOf(costs.length, condition).hiring };
    for (const method of holdProvers(instance, sure < 0 ? -Infinity : sure, { reachable })) proved.add(method);
  };
  const drawn = fc.oneof(...[4, 6, 7].map((count) => fc.tuple(wildProblems(count), wildConditions(count))));
  await fc.assert(fc.property(drawn, property), { ...runs(200), endOnFailure: true });
  expect([...proved]).toEqual(expect.arrayContaining(['groups', 'slices', 'few-sums', 'marginals', 'proportions']));
});

test('slices of a sum keep every team that meets a condition', async () => {
  const property = (seed, joint, condition) => {
    const output = (part) => `sqrt(sum(x.output for x in S if x.part == ${part}))`;
    const { instance: free } = meaningOf(
      inInstance(`agent a[i] cost random(${seed}, i) / 2 with { output: 1 + 9 * random(${seed}, i, 1), part: mod(i, 2) } for i in 1..8
        reward formula(S) = 3 * ${output(0)} ${joint} 3 * ${output(1)}`),
    );
    const prices = subsets([...free.agents.keys()])
      .filter(condition.holds)
      .map((team) => teamPrice(free, team));
    const optimum = Math.max(...prices.map(({ withinBudget, value }) => (withinBudget ? value : -Infinity)));
    const instance = { ...free, hiring: rulesOf(8, condition).hiring };
    expect(holdProvers(instance, optimum, { names: ['slices'] })).toContain('slices');
  };
  await fc.assert(fc.property(fc.nat(1000), fc.constantFrom('+', '*'), wildConditions(8), property), runs(60));
});

const STAFF = `agent ana cost 1 with { salary: 300, skill: 9, dept: 'Sales' }
agent ben cost 1 with { salary: 200, skill: 0, dept: 'Ops' }
agent cleo cost 1 with { salary: 150, skill: 4, dept: 'Ops' }
team juniors = { cleo }
reward additive { ana: 30, ben: 20, cleo: 10 }
`;
const staffed = (rules) => inInstance(STAFF + rules);

test.each([
  ['sum(x.salary for x in S) <= 500', 'ana ben'],
  ['sum(x.salary for x in S) < 500', 'ana cleo'],
  ['sum(x.salary for x in S) == 350', 'ben cleo'],
  ['size(S & juniors) >= 40% * size(S)', 'ana cleo'],
  ['ben not in S or ana not in S', 'ana cleo'],
  ['sum(x.skill - 5 for x in S) >= 0', 'ana cleo'],
  ["sum(x.salary for x in S if x.dept == d) <= 300 for d in ['Sales', 'Ops']", 'ana ben'],
  ["all(count(x.dept == d for x in S) <= 1 for d in ['Sales', 'Ops'])", 'ana ben'],
  ['all(x.skill < 5 for x in S)', 'ben cleo'],
  ['any(x.skill == 4 for x in S) and size(S) <= 1', 'cleo'],
  ['S & juniors == {} and not size(S) > 1', 'ana'],
  ['if ana in S then S & { ben, cleo } == {} else cleo in S', 'ana'],
  ['sum(x.salary for x in agents - S) >= 300', 'ana'],
  ['size(S) <= log(100) / log(10)', 'ana ben'],
  ['1 < 2', 'ana ben cleo'],
])('hire S where %s', (condition, team) => {
  const answer = solveText(staffed(`hire S where ${condition}`));
  expect([answer.status, answer.team.map(({ agent }) => agent).join(' ')]).toEqual(['optimal', team]);
});

test('rules that cannot be met together are quoted, each once', () => {
  const { status, rulesAtFault } = solveText(
    staffed(
      'hire at most 3\nhire S where ana in S and (ben in S or cleo in S)\nhire T where sum(-x.salary for x in T)>-450',
    ),
  );
  expect([status, rulesAtFault]).toEqual([
    'infeasible',
    ['hire S where ana in S and (ben in S or cleo in S)', 'hire T where sum(-x.salary for x in T) > -450'],
  ]);
  expect(solveText(staffed('hire S where 1 > 2')).status).toBe('infeasible');
});

test('a variant inherits a rule, and reads its own param in it', () => {
  const text = `${staffed('param cap = 500\nhire S where sum(x.salary for x in S) <= cap')}instance B extends Test { param cap = 300 }`;
  expect(analyseText(text).instances.map(({ meaning }) => solve(meaning.instance).reward)).toEqual([50, 30]);
});

test.each([
  ['hire S where sum(1 / x.skill for x in S) <= 1', 'x.skill', 'Division by zero'],
  ['hire S where 1e200 * size(S) <= 1', '1e200 * size(S) <= 1', '1e100'],
  ['hire S where size(S)', 'size(S)', 'Expected a condition'],
  ['hire S where size(S) >= k for k in 1..101', 'hire S where size(S) >= k for k in 1..101', 'limit of 100'],
  ['hire where size(S) <= 1', 'where', 'Name the team first'],
  ['hire S if size(S) <= 1', 'if', "Expected 'where'"],
  ['hire atmost 2', 'atmost', "'at most'"],
  ['hire at most 2 where ana in S', 'where', 'a rule of its own'],
])('%s is refused', (rule, marked, words) => {
  expect(problemsOf(staffed(rule))).toMatchObject([{ marked, message: expect.stringContaining(words) }]);
});

test('a rule is formatted', () => {
  const text = inInstance('hire  S  where(ana in S)and size( S )<=2');
  const edits = formatEdits(text, syntax.LangiumParser.parseFile(text), syntax.Lexer);
  expect(applyEdits(text, edits)).toContain('  hire S where (ana in S) and size(S) <= 2\n');
});

test('the editor completes, explains, renames and hints at a rule', async () => {
  const { open } = await connect();
  let opened = 0;
  const ask = (marked, method, params) => {
    const text = TextDocument.create('', '', 0, staffed(marked).replace('§', ''));
    const position = text.positionAt(staffed(marked).indexOf('§'));
    return open(text.getText(), `file:///${++opened}.contract`).request(method, { position, ...params });
  };
  const labels = async (marked) => (await ask(marked, 'completion')).items.map(({ label }) => label);
  expect(await labels('hire §')).toContain('S where');
  expect(await labels('hire S §')).toEqual(['where']);
  expect(await labels('hire Crew where §')).toEqual(expect.arrayContaining(['Crew', 'sum', 'ana', 'juniors']));
  expect(await labels('hire S where sum(x.§')).toContain('salary');
  expect((await ask('hire S wh§ere ana in S', 'hover')).contents.value).toContain('weighted sums');
  const { changes } = await ask('hire S where ana in §S or ben in S\nhire S where size(S) > 0', 'rename', {
    newName: 'T',
  });
  expect(Object.values(changes)[0]).toHaveLength(3);

  const document = open(
    staffed(
      'hire S where sum(x.salary for x in S) <= 520\nhire S where ben not in S or ana in S\nhire S where size(S) <= 2',
    ),
  );
  await eventually(document.lenses).toContainEqual(expect.stringContaining('Solve'));
  await document.click('Solve');
  await eventually(document.hints).toEqual(expect.arrayContaining(['20 to spare', 'met', '2 hired']));
});
