import { readFileSync } from 'node:fs';
import { priceTeam, solve } from '@contract-lab/solver';
import { expect, test } from 'vitest';
import { loadContract } from '../src/library/load.js';
import { inInstance, meaningOf, problemsOf, solveText } from './support.js';

const example = (name) => meaningOf(readFileSync(`examples/actions/${name}.contract`, 'utf8')).instance;

test('the workshop pays ana for x alone, within her interval', () => {
  const workshop = example('workshop');
  expect(solve(workshop)).toMatchObject({
    utilityExact: '10',
    team: [
      { agent: 'ana', actions: ['x'], alphaExact: '1/12', alphaMax: 0.75, cost: 0.5, marginal: 6 },
      { agent: 'z', actions: ['z'], alphaExact: '1/12', alphaMax: null },
    ],
  });
  expect(priceTeam(workshop, ['y', 'z']).utilityExact).toBe('7/4');
  expect(priceTeam(workshop, ['x', 'y'])).toMatchObject({ incentivizable: false, agent: 'ana' });
});

test('an empty interval names the two deviations that conflict', () => {
  const { instance } = meaningOf(
    inInstance('agent ana { action x cost 3 action y cost 4 } reward xos { clause { x: 5 } clause { y: 10 } }'),
  );
  expect(priceTeam(instance, ['x'])).toMatchObject({
    deviations: [[], ['y']],
    reason: 'ana needs α ≥ 3/5 not to take {}, but above 1/5 takes {y}',
  });
});

test('one agent has critical values', () => {
  const listed = ({ criticalValues }) =>
    criticalValues.map(({ alphaExact, utilityExact }) => `${alphaExact}: ${utilityExact}`);
  expect(listed(solve(example('one-agent')))).toEqual(['1/7: 3/10', '1/3: 1/3', '1/2: 3/10']);
  const capped = (z) =>
    solveText(
      inInstance(
        `param w = [3, 5, 7] agent a { action x[i] cost w[i] / ${z}^2 for i in 1..3 } reward formula(S) = min(${z}, sum(w[i] for i in 1..3 if x[i] in S))`,
      ),
    );
  expect(listed(capped(8))).toEqual(['1/64: 63/8']);
  expect(listed(capped(9))).toEqual(['1/81: 640/81', '2/81: 79/9']);
  expect(capped(9).utilityExact).toBe('79/9');
});

test('agents and actions take loops, and hiring rules count actions', () => {
  const { team } = solveText(
    inInstance(`agent p[i] { action x[i, j] cost j / 10 with { worth: 9 * i } for j in 1..2 } for i in 1..3
      reward formula(S) = sum(t.worth for t in S) hire at most 3`),
  );
  expect(team.map(({ agent, actions }) => `${agent} ${actions}`)).toEqual(['p[2] x[2,1]', 'p[3] x[3,1],x[3,2]']);
});

const fromFile = async (csv, options = '') => {
  const { instances, diagnostics } = await loadContract(
    inInstance(`agents from "f" ${options} reward additive from "f"`),
    { files: { f: csv } },
  );
  return instances.length > 0
    ? solve(instances[0]).team.map(({ agent, actions }) => [agent, actions])
    : diagnostics[0].message;
};

test('an action column gives a row for each action', async () => {
  expect(await fromFile('agent,action,cost,value\nana,x,1,20\nben,,1,20\nana,y,1,30\n')).toEqual([
    ['ana', ['x', 'y']],
    ['ben', ['ben']],
  ]);
  expect(await fromFile('agent,action,cost,value\nana,x,1,20\nben,x,1,20\nana,y,1,30\n')).toContain(
    'row 3: the action x is already declared in row 2',
  );
});

test('with one row for each agent, an action column is a note unless it is asked for', async () => {
  const csv = 'agent,action,cost,value\nana,promote,1,20\n';
  expect(await fromFile(csv)).toEqual([['ana', undefined]]);
  expect(await fromFile(csv, 'columns { action: "action" }')).toEqual([['ana', ['promote']]]);
});

const problemsWith = async (body, files) =>
  (await loadContract(inInstance(body), { files })).diagnostics.map(({ message }) => message);
const ROWS = 'agent,action,cost,value\nana,x,1,20\nana,y,1,30\nben,z,1,20\n';

test.each([
  [ROWS, 'agent,action,value\nben,x,9\n', /row 2: the action x belongs to ana, not to ben/],
  [`${ROWS}Ana,w,1,5\n`, `${ROWS}Ana,w,1,5\n`, /"Ana" and "ana" in row 2 count as two agents/],
  [ROWS.replace('ana', 'ANA'), ROWS.replace('ana', 'ANA'), /"ana" and "ANA" in row 2 count as two agents/],
  [ROWS.replace('action', 'task'), ROWS, /add: columns \{ action: "task" \}/],
])('the files %j and %j are questioned', async (costs, values, message) => {
  const messages = await problemsWith('agents from "costs" reward additive from "values"', { costs, values });
  expect(messages).toEqual([expect.stringMatching(message)]);
});

test.each([
  'data rows from "f" agent r.agent { action r.action cost r.cost } for r in rows reward additive from "f"',
  'agents from "f" reward xos from "f" wide',
])('%s reads a row for each action', async (body) => {
  const { instances, diagnostics } = await loadContract(inInstance(body), { files: { f: ROWS } });
  expect([diagnostics, solve(instances[0]).utilityExact]).toEqual([[], '63']);
});

test('a tiny reward beside huge ones is not lost in the listing', () => {
  const agents = 'agent p { action big cost 9e34 action mid cost 9e17 } agent q cost 1';
  expect(solveText(inInstance(`${agents} reward additive { big: 8e34, mid: 8e17, q: 5 }`)).utilityExact).toBe('4');
});

const ANA = 'agent ana { action x cost 1 action y cost 1 }\n';
test.each([
  [`${ANA}reward additive { ana: 1 }`, 'unknown-name', 'ana', 'That agent has actions'],
  [`${ANA}reward additive { x: 9, y: 9 } offer o { x: 1% }`, 'unknown-name', 'x', 'shares go to agents'],
  [
    `${ANA}reward additive { x: 9, y: 9 } offer o { i: 1% for i in agents }`,
    'unknown-name',
    'i',
    'shares go to agents',
  ],
  [`${ANA}reward additive { ana.x: 9, y: 9 }`, 'unknown-name', 'ana', 'Write x alone'],
  ['action x cost 1', 'syntax', 'action', 'inside its agent'],
  ['agent ana cost 1 { action x cost 1 }', 'syntax', '{', 'not both'],
  ['agent ana with { skill: 1 } cost 1', 'syntax', 'with', 'go after a cost'],
  [`${ANA}agent ana cost 1 reward additive {}`, 'duplicate', 'ana', 'The agent ana is declared twice'],
  [`${ANA}agent ben { action x cost 1 } reward additive {}`, 'duplicate', 'x', 'The action x is declared twice'],
  ['agent ana {} reward additive {}', 'no-action', 'ana', 'at least one action'],
  [
    'agent ana { action x[i] cost 1 for i in 1..21 } reward formula(S) = size(S)',
    'limit-actions',
    'ana',
    'limit of 20 actions',
  ],
])('%s is reported', (body, code, marked, words) => {
  expect(problemsOf(inInstance(body))).toMatchObject([{ code, marked, message: expect.stringContaining(words) }]);
});
