import { explain, findEquilibria, solve } from '@contract-lab/solver';
import { solvePart } from '@contract-lab/solver/questions';
import { expect, test } from 'vitest';
import { neededText } from '../src/base/shares.js';
import { timesOfBoth } from '../src/lsp/state/runs.js';
import { offerText, wavesText } from '../src/presentation/equilibria.js';
import { alternativesTable, explanationTables, movesText } from '../src/presentation/explanation.js';
import { nobodyText } from '../src/presentation/results.js';
import { entryText } from '../src/presentation/thresholds.js';
import { JOBS } from '../src/runs/jobs.js';
import { contract, HARD } from './command.js';
import { inInstance, meaningOf } from './support.js';

const instanceOf = (body) => meaningOf(inInstance(body)).instance;
const reportOf = (input) => contract(['report', '-'], { input }).stdout.replaceAll('&quot;', '"');
const PAIR = 'agent kim cost 1 agent lou cost 4 reward additive { kim: 30, lou: 48 }\n';
const CROWD = 'agent w[i] cost i for i in 1..30 reward formula(S) = 100 * size(S)\n';
const BOTH = (cost) =>
  `agent kim cost ${cost} agent lou cost 1 reward table { {kim}: 0 {lou}: 0 {kim, lou}: 100 } guarantee`;

test.each([
  [
    'hire all of { lou } hire at most 1 pay at most 5% budget 90%',
    /^No team meets "hire all of \{ lou \}" together with "pay at most 5%"\. In .*lou would get 8\.334%/,
  ],
  [
    'hire at least 2 budget 7.5% margin 1%',
    /^No team meets "hire at least 2" together with "budget 7\.5%"\. In \{kim, lou\}, for example, the shares would total 11\.67%\.$/,
  ],
  ['hire all of { lou } hire none of { lou } budget 1/3', /^No team meets "[^"]+" together with "hire[^"]+"\.$/],
  [
    'agent max cost 1 hire all of { max }',
    /^No team meets "hire all of \{ max \}" with shares that make its members work/,
  ],
])('an infeasible model names its cause: %s', (rules, message) => {
  expect(solve(instanceOf(PAIR + rules)).message).toMatch(message);
});

test('an empty answer names the rule that leaves nobody, and blames none that does not', () => {
  for (const rule of ['pay at most 2%', 'pay in steps of 100%', 'budget 1%', 'hire at most 0'])
    expect(solve(instanceOf(`${PAIR + rule} margin 1%`)).warnings[0]).toMatch(`Under "${rule}", no team does better`);
  expect(solve(instanceOf(BOTH(1))).warnings[0]).toMatch('Under "guarantee"');
  const dear = solve(instanceOf('agent kim cost 9 reward additive { kim: 5 } budget 50%'));
  expect([dear.warnings, nobodyText(dear)]).toEqual([undefined, expect.stringMatching(/^No team does better/)]);
});

test('who gets in only for free is told so, and the other is not said to work alone', () => {
  expect(entryText(explain(instanceOf(BOTH(1))).agents[0])).toBe('in if their cost were 0');
  expect(wavesText(solve(instanceOf(BOTH(0))).waves)).toMatch(/: kim would work even alone; then lou\.$/);
});

test('an outsider is told the rule that bars them, and a cost short of the tie', () => {
  const explanation = explain(instanceOf(`${CROWD} hire none of { w[30] }`));
  const { notes } = explanationTables(explanation).find(({ id }) => id === 'outsiders');
  expect(notes).toEqual(['No team with w[30] can be had under "hire none of { w[30] }".']);
  expect(entryText(explanation.agents[29])).toBe('kept out by "hire none of { w[30] }"');
  expect(entryText(explanation.agents[8])).toBe('in if their cost were 7.99');
});

test('the report names its rules, lists every outsider and every turn, and defines a marginal once', () => {
  const page = reportOf(`instance A { ${CROWD} margin 10% pay in steps of 1% }
    instance B { agent v[i] cost 1 + i / 10 for i in 1..9 reward formula(S) = 10 * size(S)^2 guarantee }`);
  expect(page).toMatch('Under "margin 10%" and "pay in steps of 1%", no other shares of the reward leave you more.');
  for (let i = 1; i <= 30; i++) expect(page).toMatch(`>w[${i}]</`);
  expect(
    page
      .split('The order of the guarantee')[1]
      .split('</table>')[0]
      .match(/v\[\d\]/g),
  ).toHaveLength(9);
  expect(page.match(/marginal is what/g)).toHaveLength(1);
});

test('the report groups every large sum, but leaves a cost to be copied as a model takes it', () => {
  const page = reportOf(`instance A {
    agent w2000 cost 150000 agent lou cost 700000 reward additive { w2000: 3000000, lou: 4000000 }
    hire at least 2 offer low { w2000: 1% }
  }`).split('The model')[0];
  const prose = [...page.matchAll(/<p\b.*?<\/p>/g)].join('');
  expect(prose).toMatch('worth 7,000,000, and you keep 5,425,000');
  expect(prose).toMatch('w2000 would shirk (120,000 short');
  expect(prose.replaceAll('w2000', '')).not.toMatch(/\d{4}/);
  expect(page).toMatch(/0 to 2<span class="comma"><\/span>\d{3}<span class="comma"><\/span>\d{3}</);
});

test('the report says when it hires everybody, and when a chart leaves some out', () => {
  const page = reportOf('instance A { agent w[i] cost 1 for i in 1..26 reward formula(S) = 1000 * size(S) }');
  expect(page).toMatch('Offer all 26 agents a total of 2.6%');
  expect(page).toMatch('2 others have no bar');
});

test('many shirkers are a table, and a long list of names has its verb first', () => {
  const page = reportOf(`instance A { ${CROWD} hire at most 1 offer flat { w[i]: 2% for i in 1..7 } }`);
  expect(page).toMatch('5 agents would shirk if all in the offer worked.');
  expect(page.split('Who would shirk under the offer flat')[1].replace(/<[^>]+>/g, ' ')).toMatch(/w\[7\] +5 +7%/);
  expect(movesText([...'abcde'], ['f'])).toBe('f joins; 5 leave: a, b, c, d, e');
});

test('exact values are tied only if they are equal', () => {
  const tableAt = (cost) =>
    alternativesTable(
      solve(instanceOf(`agent a cost 2 agent b cost ${cost} reward additive { a: 9, b: 9 } hire at most 1`), {
        top: 2,
      }),
    );
  const seen = ['2', '2.000000002', '2 + 1e-20'].map(tableAt).map(({ rows, notes }) => [rows[1][2], notes.length]);
  expect(seen).toEqual([
    ['tied', 1],
    ['−2e-9', 0],
    ['nearly tied', 0],
  ]);
});

test('a need that rests on rounded numbers is not shown above the share', () => {
  const { team } = solve(instanceOf('agent a cost 3 * sqrt(3) reward additive { a: 50 * sqrt(3) } pay in steps of 2%'));
  expect(neededText(team[0])).toBe('6%');
});

test('an offer names its workers, its kind of equilibrium, and those that rest on a tie', () => {
  const textOf = (body, shares) => {
    const found = findEquilibria(instanceOf(body), shares);
    return offerText({ ...found, total: found.equilibria.length }, 'agent');
  };
  const eight = Array.from({ length: 8 }, (_, k) => `w[${k + 1}]`);
  expect(textOf(CROWD, Object.fromEntries(eight.map((name) => [name, '9%'])))).toBe(
    `1 pure equilibrium: 8 agents: ${eight.join(', ')}, utility 224`,
  );
  expect(textOf(PAIR, { kim: '1/30' })).toMatch(/worst: nobody, utility 0 \(only if an indifferent agent shirks\)$/);
  expect(textOf(PAIR, { lou: '1%' })).toMatch(/utility 0 · if all in the offer worked, lou would shirk/);
});

test('a search that is taken up again keeps its bound, and the time at which its team was found', async () => {
  const { instance } = meaningOf(HARD);
  let [kept, foundAt, value] = [{}, 0, -1];
  const { solution } = await JOBS.solve(
    { instance, timeLimit: 0.3 },
    {
      shouldStop: () => false,
      keep: (checkpoint) => Object.assign(kept, checkpoint),
      report(progress) {
        if (progress.value > value) [value, foundAt] = [progress.value, progress.seconds];
      },
    },
  );
  const stopped = { shouldStop: () => true };
  expect(solvePart(instance, { ...kept, ...stopped }).answer.improvedAt).toBe(foundAt);
  const knownBound = solution.upperBound;
  expect(solvePart(instance, { start: kept.start, knownBound, ...stopped }).answer.upperBound).toBe(knownBound);
});

test('a longer search counts its time from the start of the first', () => {
  const first = { value: 5, seconds: 10, improvedAt: 1 };
  expect(timesOfBoth(first, { value: 5, seconds: 2, improvedAt: 0.1 })).toEqual({ seconds: 12, improvedAt: 1 });
  expect(timesOfBoth(first, { value: 6, seconds: 3, improvedAt: 2 })).toEqual({ seconds: 13, improvedAt: 12 });
  expect(timesOfBoth(first, { value: 6, seconds: 3 })).toEqual({ seconds: 13 });
});
