import { solve } from '@contract-lab/solver';
import { real } from '@contract-lab/solver/numbers';
import { brokenRule, price } from '@contract-lab/solver/pricing';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../solver/test/arbitraries.js';
import { proveAlone } from '../../solver/test/provers.js';
import { subsets } from '../../solver/test/reference.js';
import { contract, folderWith } from './command.js';
import { evaluate, inInstance, meaningOf, problemsOf, solveText } from './support.js';

test.each([
  ['let a = 2 in a * a', '4'],
  ['1 + let b = 2 in let c = b + 1 in b * c', '7'],
  ['let b = let c = 2 in c + 1 in b', '3'],
  ['let b = if a[1] in T then 5 else 6 in b', '5'],
  ['let isIn = (a[3] in T) in if isIn then 1 else 2', '2'],
  ['let U = T | { a[4] } in sum(let k = size(U) in k for y in U)', '9'],
  ["size(split('PF / C//', '/'))", '2'],
  ['sum(v for v in unique(mod(i, 3) for i in 1..9))', '3'],
])('%s is %s', (expression, value) => expect(evaluate(expression)).toBe(value));

test('normal draws are stable, with mean 0 and variance 1', () => {
  const moment = (power) => Number(evaluate(`round(10 * mean(normal(7, i)^${power} for i in 1..4000))`));
  expect([moment(1), moment(2)]).toEqual([0, 10]);
  expect(evaluate('normal(7, 1) - normal(7, 1)')).toBe('0');
});

test("one's own names hide the new ones", () => {
  const text = inInstance(`function split(v) = v / 2 function normal(v) = v param let = 4 param utility = 3
    param half = split(let) agent numbered cost normal(half) reward additive { numbered: let + utility } show u = utility`);
  expect(solveText(text).valueExact).toBe('5');
  expect(meaningOf(text).shows.once[0].value).toBe(3);
});

const FILES = {
  'players.csv':
    "First,Last,pos,rating,dept,cost\nAna,Li,PF/C,7,Sales,1\nBen,Li,C,NA,Bo's,0.5\nCleo,Roy,PG,,Bo's,0.2\n",
  'levels.csv': 'agent,action,cost,v\nana,low,1,8\nana,high,2,14\nben,low,1,7\nben,high,3,12\n',
};
const PLAYERS = `agents from "players.csv" columns { agent: ["First", "Last"] }
  param q = 1 param rate = { 'Sales': 30, 'Bo''s': 20 } reward additive { x: q * rate[x.dept] for x in agents }`;
const run = (body, ...args) =>
  contract([args[0] ?? 'solve', 'm.contract', ...args.slice(1)], {
    cwd: folderWith({ ...FILES, 'm.contract': inInstance(body) }),
  });
const answerTo = (body) => JSON.parse(run(body, 'solve', '--json').stdout).results[0];

test('a roster is read as it is, and a helper team is only in the JSON', () => {
  const body = `${PLAYERS} team centres = { x for x in agents if 'C' in split(x.pos, '/') }
    team known = { x for x in agents if present(x.rating) } hire at most 1 of centres
    param depts = unique(x.dept for x in agents) show first = depts[1] show total = sum(rate[d] for d in rate)
    show kept = utility / reward`;
  const { teams, team, shown, share } = answerTo(body);
  expect(teams.map(({ members }) => members)).toEqual([['Ana Li', 'Ben Li'], ['Ana Li']]);
  expect(team.map(({ agent }) => agent)).toEqual(['Ana Li', 'Cleo Roy']);
  expect(shown).toEqual({ first: 'Sales', total: 50, kept: expect.closeTo(1 - share) });
  expect(teams[1].shown.kept).toBeCloseTo(29 / 30);
  const { stdout } = run(body);
  expect(stdout).toContain('team known');
  expect(stdout).toMatch(/columns First, Last, cost[^·]*$/);
  expect(stdout).not.toContain('team centres');
});

test('a key that a table lacks is an error at its row', () => {
  expect(run(PLAYERS.replace("'Sales'", "'Sale'")).stderr).toContain(
    "players.csv, row 2: there is no key 'Sales' in rate",
  );
});

test('rows are numbered, and levels of effort are read from a file or written with text as an index', () => {
  expect(answerTo('agents from "players.csv" numbered reward additive { row[2]: 9 }').team[0].agent).toBe('row[2]');
  const read = answerTo('agents from "levels.csv" one of reward additive from "levels.csv" columns { value: "v" }');
  expect(read.team.flatMap(({ actions }) => actions)).toEqual(['ana[high]', 'ben[low]']);
  const written = answerTo(`data rows from "levels.csv" reward additive { x: x.v for x in agents }
    agent r.agent one of { action work[r.agent, r.action] cost r.cost with { v: r.v } } for r in rows`);
  expect([read.valueExact, written.valueExact]).toEqual(['29/2', '29/2']);
});

test('numbered rows cannot be levels of one agent', () => {
  expect(run('agents from "levels.csv" numbered one of reward additive {}').stderr).toContain(
    "'one of' needs the agents' names",
  );
});

test('a sweep takes a list, and keeps shown values in every output', () => {
  const sweep = (...flags) => run(`${PLAYERS} show made = reward`, 'sweep', '--param', 'q=1.3,0.7,1', ...flags).stdout;
  expect(JSON.parse(sweep('--json')).results[0].points.map(({ shown }) => shown.made)).toEqual([49, 70, 91]);
  expect(sweep('--csv')).toMatch(/,show made\r?\n0\.7,.*,49\r?\n/);
  expect(sweep()).toMatch(/Shown values\n +q +made\n +0\.7 +49\n/);
});

test('solve --latex prints only the table', () => {
  expect(run(PLAYERS, 'solve', '--latex').stdout).toMatch(
    /^% Test: optimal\n\\begin\{tabular\}.*Ana Li.*\\end\{tabular\}\n$/s,
  );
});

test('a guessed syntax gets the form of its item', () => {
  expect(problemsOf(inInstance('budget 3 per year'))[0].message).toBe(
    "'per' does not fit in this 'budget'. Write it as in budget 40%.",
  );
});

const valueIn = (pricing) => (pricing?.withinBudget ? real.toNumber(pricing.value) : -Infinity);
const mean = (skills) => skills.reduce((a, b) => a + b, 0) / (skills.length || 1);
const CONDITIONS = [
  ['mean(x.k for x in S) >= 2', (ks) => mean(ks) >= 2, true],
  ['2 == mean(x.k for x in S)', (ks) => mean(ks) === 2, true],
  ['not mean(x.k for x in S) > 1', (ks) => mean(ks) <= 1, true],
  ['mean(x.k for x in S) < 2', (ks) => mean(ks) < 2, false],
  ['mean(x.k for x in S) > -1', (ks) => mean(ks) > -1, false],
  ['abs(sum(x.k for x in S) - 4) <= 1', (ks) => Math.abs(mean(ks) * ks.length - 4) <= 1 + 1e-9, true],
  ['distinct(x.k for x in S) >= 3 and size(S) <= 3', (ks) => new Set(ks).size >= 3 && ks.length <= 3, false],
  ['size(S) != 2 and (size(S) < 2 or size(S) > 4)', (ks) => ks.length < 2 || ks.length > 4, false],
  ['1 / (size(S) - 3) < 1', (ks) => ks.length < 3 || ks.length > 4, false],
];
const small = (skills, costs, rules) =>
  meaningOf(
    inInstance(`param k = [${skills}] param c = [${costs}] agent a[i] cost c[i] / 10 with { k: k[i] } for i in 1..6
      reward additive { x: 3 * max(0, x.k) for x in agents } ${rules}`),
  ).instance;
const six = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 6, maxLength: 6 });
const TEAMS = subsets([0, 1, 2, 3, 4, 5]);

test.each(CONDITIONS)('hire S where %s admits just the teams that meet it', async (condition, holds, isLinear) => {
  await fc.assert(
    fc.property(six(-2, 4), six(0, 9), (skills, costs) => {
      const instance = small(skills, costs, `hire S where ${condition}`);
      const admitted = TEAMS.filter((team) => holds(team.map((agent) => skills[agent])));
      expect(TEAMS.filter((team) => !brokenRule(instance, team))).toEqual(admitted);
      if (isLinear) expect(instance.conditions).toBeUndefined();
      const best = Math.max(...admitted.map((team) => valueIn(price(instance, team))));
      expect(solve(instance)).toMatchObject(
        best > -Infinity ? { status: 'optimal', value: expect.closeTo(best, 8) } : { status: 'infeasible' },
      );
    }),
    runs(15),
  );
});

test('the prover for caps never bounds below the optimum, whether or not groups overlap', async () => {
  const cap = fc.tuple(fc.nat(3), fc.subarray([1, 2, 3, 4, 5, 6], { minLength: 1 }));
  const costs = fc.array(fc.constantFrom(0, 1e-7, 1, 2, 2, 5, 29.9999, 30), { minLength: 6, maxLength: 6 });
  await fc.assert(
    fc.property(
      six(0, 4),
      costs,
      fc.array(cap, { maxLength: 3 }),
      fc.constantFrom('', 'budget 10%', 'margin 20%'),
      (skills, costs, caps, item) => {
        const rules = caps.map(([most, group]) => `hire at most ${most} of { ${group.map((i) => `a[${i}]`)} }`);
        const instance = small(skills, costs, `${rules.join('\n')} hire at most 6 of agents for j in 1..101 ${item}`);
        const best = Math.max(
          ...TEAMS.map((team) => (brokenRule(instance, team) ? -Infinity : valueIn(price(instance, team)))),
        );
        const { claims, cutoff } = proveAlone(instance, 'caps', { maxSteps: 1e7 });
        expect(Math.max(Math.min(...claims), cutoff) * (1 + 2e-9)).toBeGreaterThanOrEqual(best);
        expect(solve(instance)).toMatchObject({ status: 'optimal', value: expect.closeTo(best, 6) });
      },
    ),
    runs(60),
  );
});

test('a condition that the best plain team breaks still gets a good team soon', () => {
  const { instance } = meaningOf(
    inInstance(`agent a[i] cost (0.2 + random(1, i)) / 5 with { land: floor(6 * random(3, i)^3) } for i in 1..60
    reward additive { x: (1 + 9 * random(2, x)) * (if x.land == 0 then 1 else 0.1) for x in agents }
    hire S where distinct(x.land for x in S) >= 4`),
  );
  let found = 0;
  const { upperBound } = solve(instance, {
    onProgress: ({ value }) => {
      found = value;
    },
    shouldStop: () => found > 35,
    timeLimit: 60,
  });
  expect(found).toBeGreaterThan(35);
  expect(upperBound ?? Infinity).toBeGreaterThanOrEqual(found);
});

test('a cap for each of 1,000 clubs is proved', () => {
  const league = inInstance(`agent a[i] cost (0.2 + random(1, i)) / 500 with { club: mod(i, 1000) } for i in 1..3000
    reward additive { x: 1 + 9 * random(2, x) for x in agents }
    hire at most 1 of { x for x in agents if x.club == d } for d in unique(x.club for x in agents)`);
  const { status, team } = solveText(league);
  expect(status).toBe('optimal');
  expect(new Set(team.map(({ agent }) => agent.slice(2, -1) % 1000)).size).toBe(team.length);
});
