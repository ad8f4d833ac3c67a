import { pathToFileURL } from 'node:url';
import { TextDocument } from 'langium';
import { expect, test } from 'vitest';
import { contract, folderWith } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { inInstance } from './support.js';

const FILES = { 'p.csv': 'Employee,Day rate,skill\nana,1,9\nben,2,16\n', 'l.csv': 'source,target,weight\nana,ben,3\n' };
const STAFF = 'agents from "p.csv" columns { agent: "Employee", cost: "Day rate" }\ndata links from "l.csv"\n';

/** Opens each text beside the data files. A `§` marks the cursor. */
async function editor() {
  const [{ open }, folder] = [await connect(), folderWith(FILES)];
  let opened = 0;
  return (marked) => {
    const text = TextDocument.create('', '', 0, marked.replace('§', ''));
    const document = open(text.getText(), pathToFileURL(`${folder}/${++opened}.contract`).href);
    const ask = (method, params) =>
      document.request(method, { position: text.positionAt(marked.indexOf('§')), ...params });
    const renamed = async (newName) =>
      TextDocument.applyEdits(text, Object.values((await ask('rename', { newName })).changes)[0]);
    return Object.assign(document, { ask, renamed });
  };
}

test('completion knows columns, attributes, rules, variants and actions', async () => {
  const open = await editor();
  for (const [text, wanted, unwanted] of [
    [inInstance(`${STAFF}reward formula(S) = sum(x.§ for x in S)`), ['skill', 'Day rate', 'cost'], 'weight'],
    [inInstance(`${STAFF}reward formula(S) = sum(r.§ for r in links)`), ['source', 'weight'], 'skill'],
    [inInstance('agents from "p.csv" columns { agent: § }'), ['Employee', 'skill'], 'agent'],
    [inInstance('agents from "p.csv" columns { agent: "Employee", § }'), ['cost'], 'agent'],
    [inInstance('agents from "p.csv" §'), ['sheet', 'columns'], 'of'],
    [inInstance('hire §'), ['at most', 'none of'], 'agent'],
    [inInstance(`${STAFF}function f(T) = 1\nparam p = §`), ['f', 'links', 'mod', 'agents'], 'hire'],
    [`${inInstance('')}instance B extends §`, ['Test'], 'instance'],
    [inInstance('agent ana {\n§\n}'), ['action'], 'agent'],
    [inInstance('agent ana { action x cost 1 }\noffer o { § }'), ['ana'], 'x'],
  ]) {
    const labels = (await open(text).ask('completion')).items.map(({ label }) => label);
    expect(labels, text).toEqual(expect.arrayContaining(wanted));
    expect(labels, text).not.toContain(unwanted);
  }
});

test('hovers explain the new forms, and the parts of a formula', async () => {
  const open = await editor();
  for (const [body, words] of [
    [`${STAFF}reward formula(S) = sum(x.§skill for x in S)`, 'The column "skill" of p.csv: 9, 16'],
    [`${STAFF}reward formula(S) = 9 * size(S) + size(§links)`, '1 row with the columns source, target, weight'],
    [`${STAFF}reward formula(S) = size(S)^2 + §sqrt(sum(x.skill for x in S))`, 'a concave curve of a weighted sum'],
    ['param §w = [3, 5]', 'w\\[2\\] = 5'],
    ['agent ana { action §x cost 1 } reward additive { x: 5 }', 'an action of ana'],
  ])
    expect((await open(inInstance(body)).ask('hover')).contents.value).toContain(words);
});

test('a rename reaches functions, attributes, actions and variants', async () => {
  const open = await editor();
  const text = `instance Base { param w = [1, 2] agent ana { action act cost 1 with { skill: 2 } }
    function fun(arg) = arg.skill * w[2] function idle(v) = w[1] + v reward formula(S) = sum(fun(x) for x in S) offer o { ana: 1% } }
  instance B extends Base { param w = [3, 4] hire all of { act } team T = { x for x in agents if x.skill > fun(act) } }`;
  for (const name of ['Base', 'w', 'ana', 'act', 'skill', 'fun', 'arg']) {
    const word = new RegExp(`\\b${name}\\b`, 'g');
    const marked = text.replace(new RegExp(word.source), '§$&');
    expect(await open(marked).renamed('other')).toBe(text.replace(word, 'other'));
  }
  await expect(open(inInstance(`${STAFF}reward formula(S) = sum(x.§skill for x in S)`)).renamed('art')).rejects.toThrow(
    'comes from the data file',
  );
});

const RULED = 'param k = 1 agent ana cost 1 agent ben cost 1 reward additive { ana: 9, ben: 8 } hire at most k';

test('hints respect hiring rules, and a lens says when none can be met', async () => {
  const document = (await editor())(inInstance(RULED));
  await document.click('Solve');
  await eventually(document.hints).toEqual([
    '1 hired',
    'α = 1/9 · paid 1',
    'out · adding them breaks "hire at most k"',
  ]);
  document.replace('most k', 'most k hire at least 2');
  await eventually(document.lenses).toContain(
    '✗ Infeasible: No team meets "hire at most k" together with "hire at least 2".',
  );
});

test('hints give an agent their interval, and each action its fate', async () => {
  const document = (await editor())(
    inInstance('agent ana { action x cost 1 action y cost 3 } reward additive { x: 10, y: 4 }'),
  );
  await document.click('Solve');
  await eventually(document.hints).toEqual(['taken', 'not taken', 'α = 1/10 · holds in [1/10, 3/4] · takes x']);
});

test('the command reports an infeasible instance with exit status 0, alone and in a sweep', () => {
  const input = inInstance(`${RULED} hire at least 2`);
  for (const command of ['solve', 'compare']) {
    const { status, json } = contract([command, '-', '--json'], { input });
    expect([status, json.results]).toMatchObject([0, [{ status: 'infeasible', team: [], value: null, utility: null }]]);
  }
  const { status, stdout } = contract(['sweep', '-', '--param', 'k=0..3'], { input });
  expect([status, stdout]).toEqual([0, expect.stringContaining('at k = 2: no team qualifies → ana, ben')]);
});

test('a sweep of a variant follows an inherited param, and the actions taken', () => {
  const input = `${inInstance('param v = 1 agent ana { action x cost 1 action y cost 3 } reward additive { x: v, y: v }')}instance B extends Test {}`;
  const { json } = contract(['sweep', '-', '--instance', 'B', '--param', 'v=0..9', '--json'], { input });
  expect(json.results[0].transitions).toMatchObject([
    { atExact: '1', to: ['x'] },
    { atExact: '5', to: ['x', 'y'] },
  ]);
});

test('a show is a hint, and editing it keeps the result, even through an error', async () => {
  const { open } = await connect({ initializationOptions: { settings: { liveSolve: false } } });
  const document = open(inInstance(`${RULED} team T = { ana, ben } show hires(S) = size(S) show twice = 2 * k`));
  await eventually(document.hints).toEqual(expect.arrayContaining(['for T: 2', '2']));
  await document.click('Solve');
  await eventually(document.hints).toContain('1 · for T: 2');
  document.replace('size(S)', '10 * ');
  await eventually(document.lenses).toEqual(['Fix the errors to solve']);
  document.replace('10 * ', '10 * size(S)');
  await eventually(document.hints).toContain('10 · for T: 20');
  document.replace('10 * size(S)', '1 / (size(S) - 1)');
  await eventually(document.hints).toEqual(expect.arrayContaining(['no value · for T: 1', 'α = 1/9 · paid 1']));
  await eventually(() => document.diagnostics().map(({ code }) => code)).toContain('failed-show');
});

test('the editor knows show, pi, not in and the aggregates', async () => {
  const open = await editor();
  const labels = async (body) => (await open(inInstance(body)).ask('completion')).items.map(({ label }) => label);
  expect(await labels('§')).toContain('show');
  expect(await labels('show n(U) = §')).toEqual(expect.arrayContaining(['U', 'pi', 'mean', 'count', 'distinct']));
  expect(await labels('param p = if ana §')).toContain('not in');
  for (const [show, words] of [
    ['§show n = 1', 'A value to display'],
    ['show §n = 1/4', '1/4 = 0.25'],
    ['show n = §pi', '3.14159'],
    ['show n = §mean(1)', 'The average'],
    ['show n(S) = ana §not in S', 'x not in S'],
  ])
    expect((await open(inInstance(`${RULED} ${show}`)).ask('hover')).contents.value).toContain(words);
  expect(JSON.stringify(await open(inInstance(`${RULED} show n = 1`)).ask('documentSymbol'))).toContain('"name":"n"');
});
