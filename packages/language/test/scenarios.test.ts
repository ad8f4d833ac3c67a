import { expect, test } from 'vitest';
import { contract } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { analyseText, inInstance, meaningOf, problemsOf, solveText } from './support.js';

const STUDIO = `param demand = 1 agent ana cost 1 agent ben cost 1/2 agent cleo cost 1.5
  reward additive { ana: 10 * demand, ben: 6, cleo: 4 }`;
const YEARS = 'scenario slump weight 25% { param demand = 1/2 } scenario usual weight 75% { }';
const studio = (items) => inInstance(`${STUDIO}\n${items}`);

test.each([
  [YEARS, '2537/240'],
  [`${YEARS} maximize worst utility`, '473/60'],
  [`${YEARS} allow shirking`, '441/40'],
  ['scenario s[k] weight 2 * k - 1 { param demand = k / 2 } for k in 1..2', '2537/240'],
  ['scenario slump { param demand = demand / 2 } scenario usual weight 3 {}', '2537/240'],
  ['scenario only { }', '196/15'],
])('the studio with %s', (items, valueExact) => {
  expect(problemsOf(studio(items)).filter(({ code }) => code !== 'costly-agent')).toEqual([]);
  expect(solveText(studio(items))).toMatchObject({ status: 'optimal', valueExact });
});

test('a scenario sets a list, and its own value outlasts --set', () => {
  const text =
    inInstance(`param v = [4, 4] param k = 1 agent a[i] cost k for i in 1..2 reward additive { a[i]: v[i] for i in 1..2 }
    scenario s[j] { param v = [10 * j, 10] param k = 1 } for j in 1..2`);
  const { list } = meaningOf(text, { params: new Map([['k', 3]]) }).instance.scenarios;
  expect(list.map(({ reward, costs }) => [...reward.values.floats, costs.floats[0]])).toEqual([
    [10, 10, 1],
    [20, 10, 1],
  ]);
});

test.each([
  ['scenario a { param demnd = 2 }', 'demnd', 'Did you mean demand?'],
  ['scenario a {} scenario a {}', 'a', 'already a scenario'],
  ['scenario a weight 30% {} scenario b weight 30% {}', '30%', 'sum to 60%'],
  ['scenario a weight 0 {}', 'scenario', 'weight above 0'],
  ['scenario bust { param demand = -1 }', '10 * demand', 'In the scenario bust: '],
  ['param cap = 2 hire at most cap scenario a { param demand = 2 param cap = 1 }', 'cap', 'cap changes a hiring rule'],
  ['param pay = 2 salary pay scenario a { param pay = 1 }', 'pay', 'pay changes a term of pay'],
  ['param n = 1 agent x[i] cost 1 for i in 1..n scenario a { param n = 2 }', 'n', 'n changes the agents'],
  ['allow shirking', 'allow shirking', 'needs scenarios'],
  [`${YEARS} allow shirking maximize worst utility`, 'allow', 'worst case'],
  ['scenario s[k] {} for k in 1..5000', 'scenario', '1,000 scenarios'],
])('%s', (items, marked, message) => {
  expect(problemsOf(studio(items))).toContainEqual(
    expect.objectContaining({ marked, message: expect.stringContaining(message) }),
  );
});

test('an impatient analysis leaves the scenarios for later', () => {
  const [{ meaning, context }] = analyseText(studio(YEARS), { isImpatient: () => true }).instances;
  expect([meaning, context.awaitsScenarios, context.failed]).toEqual([undefined, true, false]);
});

test('a claim must hold in every scenario', () => {
  const input = inInstance(
    'param p = 1 agent a[i] cost 1 for i in 1..3 reward formula(S) = 9 * size(S)^p claim submodular scenario flat {} scenario boom { param p = 2 }',
  );
  expect(contract(['check', '-'], { input })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('in the scenario boom'),
  });
});

test('the command says who rests, what an offer does, and what safety costs', () => {
  const input = studio(`${YEARS} offer usual { ana: 10%, ben: 1/12 }`);
  const explained = contract(['explain', '-'], { input }).stdout.replace(/\s+/g, ' ');
  expect(explained).toContain(
    'offer usual: expected utility 11.03 · slump: ben, utility 4.9 · usual: ana, ben, utility 13.07',
  );
  expect(explained).toContain('it costs 0.454 on average, and saves 2.98 in the worst case');
  expect(contract(['solve', '-', '--top', '3'], { input: studio(`${YEARS} allow shirking`) }).stdout).toMatch(
    /slump +25% +6 +4.9 +ana.*works: ana in slump/s,
  );
  expect(contract(['report', '-'], { input }).stdout).toContain('under three contracts');
});

test.each(['', 'allow shirking'])('a sweep finds where the team changes, with "%s"', (item) => {
  const input = studio(`param low = 1/2 scenario slump { param demand = low } scenario usual {} ${item}`);
  const [{ points }] = contract(['sweep', '-', '--param', 'low=0.1..1', '--step', '0.1', '--json'], { input }).json
    .results;
  expect(points.map(({ team }) => team.length)).toEqual(item ? Array(10).fill(2) : [1, 1, ...Array(8).fill(2)]);
  expect(points.at(-1)).toMatchObject({ valueExact: '196/15', declared: { works: true } });
});

test('the editor says what each scenario gives, and which one sets a share', async () => {
  const { open } = await connect({ initializationOptions: { settings: { liveSolve: false } } });
  const document = open(studio(YEARS));
  await eventually(document.lenses).toContain('Solve');
  await document.click('Solve');
  await eventually(async () => (await document.lenses()).join()).toContain('utility 7.88');
  expect((await document.hints()).join()).toContain('α = 1/5 · set by slump');
});
