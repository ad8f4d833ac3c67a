import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { TextDocument } from 'langium';
import { DOMParser } from 'linkedom';
import { expect, test } from 'vitest';
import { folderWith } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { inInstance } from './support.js';

const textOf = (document) => TextDocument.create('', '', 0, document.text);
const at = (document, word) => ({ position: textOf(document).positionAt(document.text.indexOf(word)) });
const edited = (document, { changes }) => TextDocument.applyEdits(textOf(document), Object.values(changes)[0]);
const STUDIO = readFileSync('examples/studio.contract', 'utf8');
const PAIR = '  agent ana cost 1\n  agent ben cost 1\n';

/** Opens each text in one server. A `§` marks the cursor. */
async function editor() {
  const { open } = await connect();
  let opened = 0;
  return (marked) => {
    const document = open(marked.replace('§', ''), `untitled:${++opened}`);
    return Object.assign(document, { cursor: { position: textOf(document).positionAt(marked.indexOf('§')) } });
  };
}

test('quick fixes and refactorings', async () => {
  const open = await editor();
  const same = (body) => `${PAIR}  ${body}`;
  const TABLE = 'reward table {\n    { ana }: 2\n    { ben }: 3\n    { ana, ben }: 3\n  }';
  for (const [before, title, after] of [
    [same('reward additive { §anna: 2 }'), 'Change to ana', same('reward additive { ana: 2 }')],
    [
      same('reward additive { §"Zoë X": 2 }'),
      'Declare the agent',
      same('agent "Zoë X" cost 1\n  reward additive { "Zoë X": 2 }'),
    ],
    [
      same('reward coverage {\n    ana covers { §e }\n  }'),
      'Declare the element',
      same('reward coverage {\n    element e\n    ana covers { e }\n  }'),
    ],
    [same('param p = §then'), 'Write "then"', same('param p = "then"')],
    [same('reward additive { ana: 2, §ana: 3 }'), 'Remove the duplicate', same('reward additive { ana: 2 }')],
    [
      same('reward xos {\n    clause { ana: 2, ben: 2 }\n    §clause { ana: 1 }\n  }'),
      'Remove this clause',
      same('reward xos {\n    clause { ana: 2, ben: 2 }\n  }'),
    ],
    [same('reward §table {\n    { ana }: 2\n    { ben }: 3\n  }'), 'Add the 1 missing row', same(TABLE)],
    [same(`${TABLE}\n  §claim additive`), 'Change to claim gross', same(`${TABLE}\n  claim gross_substitutes`)],
    [
      same(`${TABLE}\n  §claim additive`),
      'Add the witness',
      same(`${TABLE}\n  claim additive\n  team witness = { ana, ben }`),
    ],
    [same('reward §xos { clause { ana: 2 } clause { ben: 3 } }'), 'Rewrite as a table', same(TABLE)],
    [
      same('reward §table { {ana}: 2 {ben}: 3 {ana, ben}: 5 }'),
      'Rewrite as XOS',
      same('reward xos {\n    clause { ana: 2, ben: 3 }\n  }'),
    ],
  ]) {
    const document = open(inInstance(before));
    const range = { start: document.cursor.position, end: document.cursor.position };
    const find = async () =>
      (await document.request('codeAction', { range, context: { diagnostics: [] } })).find((action) =>
        action.title.startsWith(title),
      );
    await eventually(find).toBeDefined();
    expect(edited(document, (await find()).edit)).toBe(inInstance(after));
  }
});

test('completion offers what fits', async () => {
  const open = await editor();
  for (const [body, offered, withheld] of [
    [`${PAIR}agent "Zoë X" cost 1\nreward additive { ana: 1, § }`, ['ben', 'Zoë X'], ['ana', 'agent']],
    [`${PAIR}reward xos {\nclause { ben: 1 }\nclause { b§ }\n}`, ['ana', 'ben'], ['clause']],
    [`${PAIR}reward coverage {\nelement e\nelement f\nana covers { e, § }\n}`, ['f'], ['e', 'ben']],
    [`${PAIR}reward coverage {\nelement e\nana covers { e }\n§\n}`, ['element', 'ben'], ['ana']],
    [`${PAIR}reward §`, ['additive', 'xos', 'coverage', 'table', 'formula'], ['agent']],
    [`${PAIR}reward additive { ana: 1 }\n§`, ['agent', 'claim', 'team'], ['reward', 'ana']],
    [`${PAIR}claim not §`, ['xos', 'submodular'], ['not']],
    ['param n = 3\nagent a[i] cost § for i in 1..n', ['n', 'i', 'sqrt'], ['agent']],
    ['agent zed §', ['cost'], ['agent']],
    ['// a §', [], ['agent']],
  ]) {
    const document = open(inInstance(body));
    const labels = (await document.request('completion', document.cursor)).items.map(({ label }) => label);
    expect(labels, body).toEqual(expect.arrayContaining(offered));
    expect(
      labels.filter((label) => withheld.includes(label)),
      body,
    ).toEqual([]);
  }
});

test('every reward snippet is a valid reward', async () => {
  const open = await editor();
  const document = open(inInstance(`${PAIR}reward §`));
  for (const { textEdit } of (await document.request('completion', document.cursor)).items) {
    const filled = open(inInstance(`${PAIR}reward ${textEdit.newText.replace(/\$\{\d:([^}]*)\}/g, '$1')}`));
    await eventually(filled.diagnostics).toEqual([]);
  }
});

test('rename follows quoted and indexed names, and refuses a clash', async () => {
  const open = await editor();
  const rename = async (body, newName) => {
    const document = open(inInstance(body));
    return edited(document, await document.request('rename', { ...document.cursor, newName }));
  };
  const family = 'agent a cost 1 agent §a[i] cost i for i in 1..2 reward additive { a: 1, a[1]: 2, "a[2]": 3 }';
  expect(await rename(family, 'b c')).toBe(
    inInstance('agent a cost 1 agent "b c"[i] cost i for i in 1..2 reward additive { a: 1, "b c"[1]: 2, "b c[2]": 3 }'),
  );
  const loops = 'param n = 2 agent a[i] cost §i for i in 1..n reward additive { a[i]: 5 for i in 1..n }';
  expect(await rename(loops, 'k')).toBe(
    inInstance('param n = 2 agent a[k] cost k for k in 1..n reward additive { a[i]: 5 for i in 1..n }'),
  );
  await expect(rename(loops, 'n')).rejects.toThrow('already in use');
  await expect(rename(`${PAIR}reward additive { §"ana": 2 }`, 'ben')).rejects.toThrow('already in use');
});

test('a name from a data file leads to its row, and is not renamed', async () => {
  const folder = pathToFileURL(folderWith({ 'p.csv': 'agent,cost\nana,1\nben,2' })).href;
  const document = (await connect()).open(
    inInstance('agents from "p.csv" reward additive { ana: 5, ben: 9 }'),
    `${folder}/x.contract`,
  );
  expect(await document.request('definition', at(document, 'ben'))).toMatchObject([
    { targetUri: `${folder}/p.csv`, targetRange: { start: { line: 2 } } },
  ]);
  expect(await document.request('documentLink')).toMatchObject([{ target: `${folder}/p.csv` }]);
  await expect(document.request('prepareRename', at(document, 'ben'))).rejects.toThrow(
    'comes from the data file p.csv',
  );
});

test('hover, navigation, hints and colour around a result', async () => {
  const document = (await connect()).open(STUDIO.replaceAll('\n', '\r\n'));
  await document.click('Solve');
  await eventually(document.hints).toContain('out · adding them gives 8.83');
  expect((await document.hintObjects()).find(({ label }) => label.startsWith('α = 1/12')).position).toEqual({
    line: 5,
    character: 20,
  });
  const hover = async (word) => (await document.request('hover', at(document, word))).contents.value;
  expect(await hover('ben:')).toContain('value alone 6\n\nIn the team: α = cost / marginal = (1/2) / 6 = **1/12**');
  expect(await hover('additive {')).toContain('It holds here');
  expect(await hover('team solo')).toContain('A named set');

  expect(
    await document.request('references', { ...at(document, 'ana:'), context: { includeDeclaration: true } }),
  ).toHaveLength(3);
  const [outline] = await document.request('documentSymbol');
  expect(outline.children.map(({ name }) => name)).toEqual(['ana', 'ben', '"Chloé Roy"', 'reward', 'solo']);
  expect(await document.request('foldingRange')).toContainEqual({ startLine: 3, endLine: 11 });
  const { data } = await document.request('semanticTokens/full');
  expect(data.filter((modifiers, k) => k % 5 === 4 && modifiers & 2)).toHaveLength(5);

  document.replace('ben: 6', 'ben: 8');
  await eventually(document.hints).toContain('α = 1/16 · paid 1.13');
});

test('a name stays text in hovers and in every export', async () => {
  const names = ['<script>', '=cmd', 'a_b&c', '[x](http://y)'];
  const { open, connection } = await connect({ initializationOptions: { hasPanel: true } });
  const document = open(
    inInstance(
      `${names.map((name) => `agent "${name}" cost 1\n`).join('')}reward additive { ${names.map((name) => `"${name}": 50`)} }`,
    ),
  );
  await document.click('Solve');
  await eventually(document.lenses).toContain('Details');
  expect((await document.request('hover', at(document, '[x]'))).contents.value).toContain('**\\[x\\](http\\://y)**');

  const exported = (format) =>
    connection.sendRequest('contract/export', { uri: document.uri, instance: 'Test', format });
  expect(JSON.parse(await exported('json')).results[0].team.map(({ agent }) => agent)).toEqual(names);
  expect(await exported('csv')).toContain("\n'=cmd,1,50,0.02,'1/50,4\n");
  expect(await exported('latex')).toMatch(
    /\\textless\{\}script\\textgreater\{\} &.*\n.*\n {2}a\\_b\\&c &.*\n {2}\{\[\}x/,
  );
  const svg = await exported('split');
  expect(svg).toMatch(/&lt;script&gt;.*a_b&amp;c/);
  expect(new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('rect')).toHaveLength(5);
  for (const chart of ['teams', 'progress']) expect(await exported(chart)).toContain('<svg');
});
