import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../solver/src/model/random.js';
import { contract, folderWith, HARD } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { inInstance, solveText } from './support.js';

const TECHNOLOGIES = 'examples/technologies.contract';

test.each([
  ['30%', 3],
  ['30% - 1e-40', 2],
])('under budget %s, %i agents of a tenth each fit', (budget, size) => {
  expect(
    solveText(
      inInstance(
        `agent a[i] cost 1 for i in 1..5 reward additive { a[i]: 10 for i in 1..5 } maximize reward budget ${budget}`,
      ),
    ).team,
  ).toHaveLength(size);
});

test('a strongly correlated knapsack agrees with dynamic programming', () => {
  const random = new Random(7);
  const weights = Array.from({ length: 2000 }, () => 1 + random.below(1000));
  const best = new Array(9973).fill(0);
  for (const weight of weights)
    for (let room = 9972; room >= weight; room--) best[room] = Math.max(best[room], best[room - weight] + weight + 100);
  const lines = (write) => weights.map(write).join('\n');
  const text = inInstance(
    `${lines((w, k) => `agent a${k} cost ${w + 100} * ${w} / 9972`)} reward additive { ${lines((w, k) => `a${k}: ${w + 100}`)} } maximize reward`,
  );
  expect(solveText(text)).toMatchObject({ status: 'optimal', value: best[9972] });
});

test('solve lists the equilibria of each offer, and warns of a worse one', () => {
  const [and, or] = contract(['solve', TECHNOLOGIES, '--json']).json.results;
  expect(and.offers).toMatchObject([
    {
      name: 'flat',
      complete: true,
      equilibria: [
        { team: ['ana', 'ben'], utility: 27 / 8 },
        { team: [], utility: 3 / 8 },
      ],
    },
    { name: 'leader', equilibria: [{ team: ['ana', 'ben'] }] },
  ]);
  expect(and.worseEquilibrium).toMatchObject({ team: [], strict: true });
  expect(or.worseEquilibrium.strict).toBe(false);
  expect(contract(['solve', TECHNOLOGIES]).stdout.match(/worse equilibrium: nobody/g)).toHaveLength(1);
});

test.each(['1', '199'])('a sweep in steps of %s finds the published transitions', (step) => {
  const [and, or] = contract(['sweep', TECHNOLOGIES, '--param', 'v=1..200', '--step', step, '--json']).json.results;
  expect(and.transitions).toEqual([{ at: 6, atExact: '6', newFrom: 6.000002, from: [], to: ['ana', 'ben'] }]);
  expect(or.transitions).toMatchObject([
    { at: 52 / 9, from: [], to: ['ana'] },
    { at: 308 / 3, to: ['ana', 'ben'] },
  ]);
  expect(or.points.at(-1)).toMatchObject({ at: 200, status: 'optimal' });
});

test('a whole parameter changes at whole values, and a value with an error is reported', () => {
  const input = inInstance(
    'param n = 2 agent a[i] cost 1 for i in 1..n reward additive { a[i]: 8 for i in 1..n } agent b cost 1 / (n - 9)^2',
  );
  const { status, json } = contract(['sweep', '-', '--param', 'n=1..9', '--step', '4', '--json'], { input });
  expect(json.results[0].transitions.map(({ at, to }) => [at, to.length])).toEqual([
    [2, 2],
    [3, 3],
    [4, 4],
  ]);
  expect(status).toBe(1);
  expect(json.diagnostics.at(-1)).toMatchObject({
    code: 'division-by-zero',
    message: expect.stringContaining('Skipped n = 9'),
  });
});

const sweepOf = (body, ...args) => contract(['sweep', '-', '--json', '--param', ...args], { input: inInstance(body) });

test.each([
  ['v=0..14', [0, 10, 14], [12]],
  ['v=0..11', [0, 10], []],
])('a sweep of %s looks between its last step and the end', (range, points, changes) => {
  const [result] = sweepOf('param v = 1 agent a cost 12 reward additive { a: v }', range, '--step', '10').json.results;
  expect([result.points, result.transitions].map((list) => list.map(({ at }) => at))).toEqual([points, changes]);
});

test('fractions are an error of a whole parameter only if the step asks for them', () => {
  const body = 'param n = 2 agent a[i] cost 1 for i in 1..n reward additive { a[i]: 10 for i in 1..n }';
  expect(sweepOf(body, 'n=2..3')).toMatchObject({
    status: 0,
    json: { results: [{ points: [{ at: 2 }, { at: 3 }], skipped: [] }], diagnostics: [] },
  });
  expect(sweepOf(body, 'n=2..3', '--step', '0.5')).toMatchObject({
    status: 1,
    json: { results: [{ skipped: [2.5] }] },
  });
});

test('a change where a team just meets the budget is exact', () => {
  const { json } = sweepOf('param b = 1 agent a cost 1 reward additive { a: 3 } budget b', 'b=0..1');
  expect(json.results[0].transitions).toMatchObject([{ atExact: '1/3', to: ['a'] }]);
});

test.each([
  [
    'r=0.5..1.5',
    'param r = 0 agent a cost 7 agent b cost 7 reward additive { a: 4 * (1 - r^3) / (1 - r), b: 11.7616 }',
    '49/50',
  ],
  ['x=1..5', 'param x = 1 agent a cost 6e9 agent b cost 6e9 reward additive { a: 1e10 + 3.3, b: 1e10 + x }', '33/10'],
  [
    'x=1..40',
    'param x = 1 agent a cost 6e13 agent b cost 6e13 reward additive { a: 1e14 + 3.3, b: 1e14 + x }',
    '33/10',
  ],
])('a sweep of %s places a change beside a pole, or at a flat crossing', (range, body, atExact) => {
  const [{ transitions, points }] = sweepOf(body, range).json.results;
  expect(transitions).toMatchObject([{ atExact }]);
  expect(points.map(({ team }) => team[0].agent)).toEqual(
    points.map(({ at }) => transitions[0][at < transitions[0].at ? 'from' : 'to'][0]),
  );
});

test('a whole parameter is swept at whole values, and an error at the end of a range is reported', () => {
  const body =
    'param n = 2 agent a[i] cost 1 for i in 1..n agent b cost 1 / (n - 9)^2 reward additive { a[i]: 50 for i in 1..n }';
  expect(sweepOf(body, 'n=1.5..4.5').json.results[0].points.map(({ at }) => at)).toEqual([2, 3, 4]);
  expect(sweepOf(body, 'n=1..9', '--step', '5')).toMatchObject({ status: 1, json: { results: [{ skipped: [9] }] } });
});

test('a change carries the optimum on both sides, for the chart', () => {
  const { json } = sweepOf('param b = 1 agent a cost 1 reward additive { a: 3 } budget b', 'b=0..1');
  expect(json.results[0].sides).toEqual([
    [
      { at: expect.closeTo(1 / 3, 6), value: 0 },
      { at: 1 / 3, value: 2 },
    ],
  ]);
});

test('any name gives well-formed SVG, and CSV that a spreadsheet reads as written', () => {
  const svg = join(folderWith({}), 'out.svg');
  const input = inInstance('param "R&D<é" = 1 agent "1/10" cost 1 reward additive { "1/10": "R&D<é" }');
  const { stdout } = contract(['sweep', '-', '--param', 'R&D<é=0..3', '--csv', '--svg', svg], { input });
  expect(stdout).toMatch(/^\ufeffR&D<é,value.*,'1\/10,Test\n$/s);
  expect(readFileSync(svg, 'utf8')).toContain('aria-label="The optimum for each value of R&amp;D&lt;é,');
  expect(readFileSync(svg, 'utf8')).not.toMatch(/&(?!amp;|lt;|gt;|quot;)/);
});

test('a second --param is a wrong call', () => {
  expect(contract(['sweep', TECHNOLOGIES, '--param', 'v=1..2', '--param', 'v=3..4']).status).toBe(2);
});

test('a sweep writes CSV and SVG', () => {
  const svg = join(folderWith({}), 'out.svg');
  const { stdout } = contract([
    'sweep',
    TECHNOLOGIES,
    '--instance',
    'AndTechnology',
    '--param',
    'v=8..16',
    '--csv',
    '--svg',
    svg,
  ]);
  expect(stdout.split('\n').slice(0, 2)).toEqual([
    'v,value,utility,reward,share,status,size,team,instance',
    '8,1.5,1.5,4.5,0.6666666666666666,optimal,2,ana; ben,AndTechnology',
  ]);
  expect(readFileSync(svg, 'utf8')).toContain('xmlns="http://www.w3.org/2000/svg"');
});

test.each(['v', 'v=5..1', 'v=1..1e9 step 1', 'w=1..2', 'v=a..b'])('--param %s is a wrong call', (param) => {
  expect(contract(['sweep', TECHNOLOGIES, '--param', param]).status).toBe(2);
});

test('in the editor, an offer follows edits, and a sweep can be stopped and goes with its content', async () => {
  const { open } = await connect({ initializationOptions: { settings: { timeLimit: 600 } } });
  const document = open(readFileSync(TECHNOLOGIES, 'utf8'));
  await eventually(document.hints).toContain(
    '2 pure equilibria · best: ana, ben, utility 27/8 · worst: nobody, utility 3/8',
  );
  await document.click('Sweep');
  await eventually(document.lenses).toContain('Sweep: the team changes at 6');
  document.replace('v * (3/4)', '(2 * v - 12) * (3/4)');
  expect((await document.lenses()).join()).not.toContain('changes at');
  document.replace('ana: 25%', 'ana: 5%');
  await eventually(document.hints).toContainEqual(
    expect.stringMatching(
      /^1 pure equilibrium: nobody, utility 21\/40 · if all in the offer worked, ana would shirk \(.* short, needs/,
    ),
  );

  const hard = open(HARD, 'file:///hard.contract');
  await hard.execute('contract.sweep', 'Hard', 'n', '900..910');
  await eventually(hard.lenses).toContain('Sweeping… 0 of 11');
  await hard.click('Stop');
  await eventually(async () => (await hard.lenses()).at(-1)).toContain('(stopped)');
});

test('a seed is swept at whole values', () => {
  const body = 'param seed = 1 agent a[i] cost random(seed, i) for i in 1..5 reward additive { a[i]: 3 for i in 1..5 }';
  const [{ points, transitions }] = sweepOf(body, 'seed=1..6').json.results;
  expect(points.map(({ at }) => at)).toEqual([1, 2, 3, 4, 5, 6]);
  expect(new Set(transitions.map(({ at }) => at % 1))).toEqual(new Set([0]));
});
