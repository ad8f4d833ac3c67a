import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { contract, folderWith, HARD } from './command.js';
import { connect, eventually } from './lsp-client.js';

const STUDIO = `instance Studio {
  param c = 1
  agent ana cost c with { dept: 'Design' }
  agent ben cost 1/2 with { dept: '=1+1', age: 3/2 }
  agent cleo cost 1.5
  reward additive { ana: 10, ben: 6, cleo: 4 }
}
`;
const run = (text, ...args) => contract([args[0], '-', ...args.slice(1)], { input: text });

test('explain gives the runners-up, the ranges and the splits', () => {
  const [result] = run(STUDIO, 'explain', '--json', '--top', '3').json.results;
  expect(result.alternatives.map(({ team, valueExact }) => [team.join(), valueExact])).toEqual([
    ['ana,ben', '196/15'],
    ['ana', '9'],
    ['ana,ben,cleo', '53/6'],
  ]);
  expect(result.agents[2]).toMatchObject({
    agent: 'cleo',
    member: false,
    valueWith: 53 / 6,
    costLow: 49 / 75,
    costHigh: null,
    proved: true,
  });
  expect(result.splits[0]).toMatchObject({ name: 'equal', working: ['ben'], shirking: ['ana'], utility: 4.9 });
  expect(result.constraints).toEqual([expect.objectContaining({ name: 'first best', value: 17, lost: 2.5 })]);
});

test('the terminal says when the best is tied, says once what a marginal is, and ends with the variants', () => {
  const text = `instance A { agent a[i] cost 1 for i in 1..31 reward additive { a[i]: 1000 for i in 1..31 } }
    instance B extends A { hire at most 30 }`;
  const { stdout } = run(text, 'solve', '--top', '2');
  expect(stdout.match(/^ {2}a\[\d+\] /gm)).toHaveLength(61);
  expect(stdout).not.toContain("A member's marginal");
  expect(run(`${STUDIO} instance B extends Studio {}`, 'explain').stdout.match(/A member's marginal/g)).toHaveLength(1);
  expect(stdout).toContain('The best is tied');
  expect(stdout.trimEnd().split('\n').at(-1)).toMatch(/B +A +utility 29100 +−939 .* leaves/);
});

test.each([
  [['solve', '--top', '0'], 'from 1 to'],
  [['solve', '--top', '2', '--algorithm', 'xos'], 'needs the exact search'],
  [['report', '--json'], '--out'],
  [['report', '--out', 'x.contract'], '.html'],
])('%j is a wrong call', (args, words) => {
  expect(run(STUDIO, ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(words) });
});

test('an explanation that runs out of time marks what it has not proved', () => {
  const [{ agents, alternatives, status }] = run(HARD, 'explain', '--json', '--time-limit', '1').json.results;
  expect([status, alternatives[0].status, agents.some(({ proved }) => proved)]).toEqual([
    'feasible',
    'feasible',
    false,
  ]);
});

test('the CSV has every agent, with attributes as text and the rent', () => {
  const rows = parse(run(STUDIO, 'solve', '--csv').stdout, { columns: true });
  expect(rows.map(({ agent, member, dept, age }) => [agent, member, dept, age])).toEqual([
    ['ana', 'yes', 'Design', ''],
    ['ben', 'yes', "'=1+1", '1.5'],
    ['cleo', 'no', '', ''],
  ]);
  expect(Number(rows[0].rent)).toBeCloseTo(0.6, 12);
});

test('the report is one page without scripts, in which names stay text', () => {
  const name = '<script>alert(1)</script>&';
  const cwd = folderWith({ 'x.contract': STUDIO.replaceAll('ana', `"${name}"`) });
  expect(contract(['report', 'x.contract', '--out', 'x.html'], { cwd }).status).toBe(0);
  const { document } = parseHTML(readFileSync(join(cwd, 'x.html'), 'utf8'));
  expect(document.querySelectorAll('script, link, img, a')).toHaveLength(0);
  for (const view of ['page', 'phone']) expect(document.querySelectorAll(`.for-${view} svg`)).toHaveLength(2);
  expect(document.querySelector('.decision').textContent).toBe(
    `Offer ${name} and ben a total of 18.34% of the reward. The project is then worth 16, and you keep 13.07. In this model, no other shares of the reward leave you more.`,
  );
});

test('a sweep says how often each agent is in, and how the declared contract fares', () => {
  const [{ declared, presence, points }] = run(STUDIO, 'sweep', '--param', 'c=0.5..8', '--step', '2.5', '--json').json
    .results;
  expect([declared, presence.find(({ agent }) => agent === 'ana').part]).toEqual([
    { at: 1, team: ['ana', 'ben'] },
    0.75,
  ]);
  expect(points[0].declared).toMatchObject({ works: true, regret: expect.closeTo(0.8, 9) });
  expect(points[1].declared).toMatchObject({ works: false, value: expect.closeTo(4.9, 9) });
});

test('the Explain lens solves first, fills the report, and tells an outsider what would get them in', async () => {
  const { open, connection } = await connect({ initializationOptions: { hasPanel: true } });
  const document = open(STUDIO);
  await document.click('Explain');
  await eventually(document.hints).toContain('in if their cost were 0.653');
  const id = { uri: document.uri, instance: 'Studio' };
  await eventually(async () => (await connection.sendRequest('contract/report', id)).explanation.splits).toHaveLength(
    3,
  );
  expect(await connection.sendRequest('contract/export', { ...id, format: 'report' })).toContain('param c = 1');
  document.replace('c = 1', 'c = 2');
  expect((await document.hints()).join()).not.toContain('in if');
});
