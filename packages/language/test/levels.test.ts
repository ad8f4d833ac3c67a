import { priceTeam, solve } from '@contract-lab/solver';
import * as fc from 'fast-check';
import { TextDocument } from 'langium';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { holdProvers, proveAlone } from '../../solver/test/provers.js';
import { loadContract } from '../src/library/load.js';
import { applyEdits, formatEdits } from '../src/syntax/format.js';
import { contract, folderWith } from './command.js';
import { connect } from './lsp-client.js';
import { inInstance, meaningOf, problemsOf, solveText, syntax } from './support.js';
import { costsFor, instanceOf, reference, wildProblems } from './wild/problems.js';

const ANA = 'agent ana one of {\n  action low cost 1\n  action high cost 3\n}\n';

test('no prover of formulas claims less than the optimum over levels', async () => {
  const proved = new Set();
  const property = (drawn, actionsEach, takesOne) => {
    const problem = { ...drawn, actionsEach, takesOne };
    const costs = costsFor(problem);
    const truth = reference(problem, costs);
    const instance = truth && instanceOf(problem, costs);
    if (!instance || truth.optimum < 0) return;
    for (const method of holdProvers(instance, truth.optimum, { reachable: Infinity })) proved.add(method);
  };
  const kinds = fc.constantFrom([true, true, true, true], [true, false, true, false]);
  const drawn = fc.oneof(...[4, 6, 7].map(wildProblems));
  await fc.assert(fc.property(drawn, fc.constantFrom(2, 3, 4), kinds, property), { ...runs(250), endOnFailure: true });
  expect([...proved]).toEqual(expect.arrayContaining(['groups', 'responses', 'marginals', 'plan listing']));
});

test.each([
  'additive { low: 10, high: 20 }',
  'xos { clause { low: 10 } clause { high: 20, low: 3 } }',
  'coverage { element e weight 20 low covers { e: 50% } high covers { e } }',
  'table { { low }: 10 { high }: 20 }',
  'formula(S) = (10 * size(S & { low }) + 20 * size(S & { high })) / if size(S) < 2 then 1 else size(S) - 2',
])('ana takes the high level at 1/5 under %s', (reward) => {
  const text = inInstance(`${ANA}reward ${reward}`);
  expect(problemsOf(text)).toEqual([]);
  expect(solveText(text)).toMatchObject({
    status: 'optimal',
    utilityExact: '16',
    team: [{ agent: 'ana', actions: ['high'], alphaExact: '1/5', alphaMax: null }],
    criticalValues: [{ alphaExact: '1/10' }, { alphaExact: '1/5' }],
  });
});

test('the command names a team with two levels, and warns of no team that cannot be', () => {
  const text = inInstance(
    `${ANA}team both = agents\nreward formula(S) = 10 * size(S) * (2 - size(S)) * sqrt(1 - size(S & { low }) * size(S & { high }) * 2)`,
  );
  const { stdout, stderr, status } = contract(['solve', `${folderWith({ 'a.contract': text })}/a.contract`]);
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout.replace(/\s+/g, ' ')).toContain('ana takes at most one action, but the team has {low, high}');
});

test('a formula must still have a value at the highest levels', () => {
  const text = inInstance(`agent p[i] one of { action x[i, l] cost l for l in 1..3 } for i in 1..30
    reward formula(S) = sqrt(89 - sum(t.cost for t in S))`);
  expect(problemsOf(text)).toMatchObject([{ code: 'non-finite' }]);
});

test('levels take loops and attributes, and may be more than 20', () => {
  const { instance } = meaningOf(
    inInstance(`agent p[i] one of { action x[i, l] cost l^2 / 100 with { output: i * l } for l in 1..40 } for i in 1..5
      agent one cost 1 with { output: 9 }
      reward formula(S) = sum(t.output for t in S)^0.9`),
  );
  const { status, team } = solve(instance);
  expect([status, ...new Set(team.map(({ actions }) => actions.length))]).toEqual(['optimal', 1]);
  expect(priceTeam(instance, ['x[1,1]', 'x[1,2]'])).toMatchObject({ incentivizable: false, agent: 'p[1]' });
});

test('rows that name the same agent each give them a level', async () => {
  const { instances } = await loadContract(
    inInstance(`data rows from "f"
      agent r.who one of { action r.level cost r.price with { worth: r.worth } } for r in rows
      reward formula(S) = sum(x.worth for x in S)`),
    { files: { f: 'who,level,price,worth\nana,low,1,10\nana,high,3,20\n' } },
  );
  expect(solve(instances[0]).utility).toBe(16);
});

test.each([
  ['agent ana one { action x cost 1 }', '{', "'of' and the actions"],
  ['agent ana one of cost 1', 'cost', "'{' and the actions"],
  ['agent ana one of { }', 'ana', 'at least one action'],
  ['agent ana cost 1 one of { action x cost 1 }', 'one', 'not both'],
  [
    `${ANA}agent z cost 1\nreward table { { low }: 1 { high }: 2 { z }: 1 { z, low }: 3 }`,
    'table',
    'lacks 1 row: {high, z}',
  ],
])('%s is refused', (body, marked, words) => {
  const text = inInstance(body.includes('reward') ? body : `${body}\nreward additive {}`);
  expect(problemsOf(text)).toMatchObject([{ marked, message: expect.stringContaining(words) }]);
});

test('levels are formatted as actions are', () => {
  const text = inInstance('agent ana  one   of{ action low cost 1\naction high cost 3 }');
  expect(applyEdits(text, formatEdits(text, syntax.LangiumParser.parseFile(text), syntax.Lexer))).toContain(
    ANA.replace(/^(?=.)/gm, '  '),
  );
});

test('the editor completes, explains and outlines levels', async () => {
  const { open } = await connect();
  let opened = 0;
  const ask = (body, method) => {
    const marked = inInstance(`${body}\nreward additive {}`);
    const text = TextDocument.create('', '', 0, marked.replace('§', ''));
    const position = text.positionAt(marked.indexOf('§'));
    return open(text.getText(), `file:///${++opened}.contract`).request(method, { position });
  };
  const labels = async (body) => (await ask(body, 'completion')).items.map(({ label }) => label);
  expect(await labels('agent ana §')).toEqual(['cost', 'one of']);
  expect(await labels('agent ana one §')).toEqual(['of']);
  expect(await labels('agent p[1] one of {\n§\n}')).toEqual(['action']);
  expect(await labels(`${ANA}param one = 1\nhire at most one of { § }`)).toContain('low');
  expect((await ask(ANA.replace('one', 'o§ne'), 'hover')).contents.value).toContain('at most one');
  expect((await ask(ANA.replace('ana', 'a§na'), 'hover')).contents.value).toContain('Takes at most one of low');
  const [{ children }] = await ask(ANA, 'documentSymbol');
  expect(children[0]).toMatchObject({ detail: 'one of', children: [{ name: 'low' }, { name: 'high' }] });
});

test('among many levels, groups try only some deviations and still find the optimum', async () => {
  const property = (seed, power) => {
    const { instance } = meaningOf(
      inInstance(`agent p[i] one of {
          action x[i, l] cost l^2 * (1 + random(${seed}, i, l)) / 200 with { output: l * (1 + random(${seed}, l, i, 1)) } for l in 1..15
        } for i in 1..3
        reward formula(S) = 5 * sum(t.output for t in S)^${power}`),
    );
    expect(holdProvers(instance, proveAlone(instance, 'plan listing').value)).toContain('groups');
  };
  await fc.assert(fc.property(fc.nat(1000), fc.constantFrom(0.6, 1.2), property), runs(4));
});
