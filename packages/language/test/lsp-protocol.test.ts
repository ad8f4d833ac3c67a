import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith } from './command.js';
import { connect, eventually } from './lsp-client.js';
import { inInstance } from './support.js';

const FROM = inInstance('agents from "p.csv"\nreward additive from "p.csv"');
const PEOPLE = 'agent,cost,value\nana,1,10\n';
const STUDIO = inInstance('agent ana cost 1\nreward additive { ana: 10 }');
const codesOf = (document) => () => document.diagnostics()?.map(({ code }) => code);

test('the lenses and the report say what was read, and warn beside the result', async () => {
  const folder = folderWith({ 'p.csv': `${PEOPLE}ben,3,6\nAll,4,16\n` });
  const { open, connection } = await connect();
  const document = open(FROM, pathToFileURL(join(folder, 'x.contract')).href);
  await document.click('Solve');
  await eventually(document.lenses).toEqual(
    expect.arrayContaining(['⚠ 1 input warning', 'Read 3 rows of p.csv · columns agent, cost, value']),
  );
  const id = { uri: document.uri, instance: 'Test' };
  expect(await connection.sendRequest('contract/report', id)).toMatchObject({
    data: [{ rows: 3 }],
    doubts: [expect.stringContaining('row 4')],
  });
  expect(await connection.sendRequest('contract/export', { ...id, format: 'csv' })).toMatch(/^\ufeffagent.*,'1\/4,/s);
});

test('the server answers while a large data file is read', async () => {
  const rows = Array.from({ length: 200_000 }, (_, k) => `a${k},1,${2 + (k % 7)}\n`);
  const folder = folderWith({ 'p.csv': PEOPLE + rows.join('') });
  const document = (await connect()).open(FROM, pathToFileURL(join(folder, 'x.contract')).href);
  expect(await document.lenses()).toEqual(['Reading data…']);
  await eventually(document.lenses).toContain('Read 200,001 rows of p.csv · columns agent, cost, value');
  expect(document.diagnostics()).toEqual([]);
});

test('in an untrusted workspace, a folder of another scheme opens nothing on disk, and rootUri counts', async () => {
  const root = pathToFileURL(folderWith({ 'p.csv': PEOPLE })).href;
  for (const [workspace, codes] of [
    [{ workspaceFolders: [{ uri: 'memfs:/', name: 'memory' }] }, ['untrusted-file']],
    [{ rootUri: root }, []],
  ]) {
    const { open } = await connect({ initializationOptions: { isTrusted: false }, ...workspace });
    await eventually(codesOf(open(FROM, `${root}/x.contract`))).toEqual(codes);
  }
});

test.each(['file://localhost/', 'file:////'])(
  'a document at %s finds its data, and keeps its spelling',
  async (start) => {
    const uri = pathToFileURL(join(folderWith({ 'p.csv': PEOPLE }), 'x.contract')).href.replace('file:///', start);
    const document = (await connect()).open(FROM, uri);
    await eventually(document.diagnostics).toEqual([]);
    await document.click('Solve');
    await eventually(document.lenses).toContain('✓ Optimal: ana · utility 9');
  },
);

test('the old side of a diff reads its data through the client', async () => {
  const answers = { 'contract/stamp': () => '1', 'contract/read': () => btoa(PEOPLE) };
  const { open, said } = await connect({ initializationOptions: { servesFiles: true }, answers });
  await eventually(codesOf(open(FROM, 'git:/work/x.contract?HEAD'))).toEqual([]);
  expect(said('contract/read')).toMatchObject([{ uri: 'git:/work/p.csv?HEAD' }]);
});

test('a client can ask which data files a document reads', async () => {
  const answers = { 'contract/stamp': () => '1', 'contract/read': () => btoa(PEOPLE) };
  const { open, connection } = await connect({ initializationOptions: { servesFiles: true }, answers });
  const text = `// agents from "a.csv"
    instance A { agents from "b.csv" agent "c.csv" cost 1 reward additive from "b.csv" }
    instance B {
      data rows from "more/d.csv"
      data 7 from "e.csv"
    }`;
  const document = open(text, 'memory:/work/x.contract');
  const read = () => connection.sendRequest('contract/dataFiles', { uri: document.uri });
  expect(await read()).toEqual(['memory:/work/b.csv', 'memory:/work/more/d.csv']);
  document.replace('data rows', '// data rows');
  expect(await read()).toEqual(['memory:/work/b.csv']);
});

test('a client without capabilities gets the plain forms', async () => {
  const { open, connection, said } = await connect({
    capabilities: {},
    answers: { 'workspace/applyEdit': () => ({ applied: true }) },
  });
  const document = open(STUDIO);
  const position = { line: 2, character: 19 };
  expect(await document.request('definition', { position })).toEqual([{ uri: document.uri, range: expect.anything() }]);
  expect((await document.request('documentSymbol'))[1]).toMatchObject({
    name: 'ana',
    containerName: 'Test',
    location: {},
  });
  expect((await document.request('hover', { position })).contents).toMatchObject({
    kind: 'plaintext',
    value: expect.stringMatching(/^agent ana\n/),
  });
  const [action] = await document.request('codeAction', {
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  await connection.sendRequest('workspace/executeCommand', action);
  expect(said('workspace/applyEdit')[0].edit.changes[document.uri][0].newText).toContain('table');
});

test('a request after shutdown is refused', async () => {
  const { open, connection } = await connect();
  const document = open(STUDIO);
  await connection.sendRequest('shutdown');
  await expect(document.lenses()).rejects.toMatchObject({ code: -32600 });
});

test('settings are registered for, checked, and restored when removed', async () => {
  const { open, connection, said } = await connect({
    capabilities: { workspace: { didChangeConfiguration: { dynamicRegistration: true } } },
  });
  await eventually(() => said('client/registerCapability')[0]?.registrations[0].method).toBe(
    'workspace/didChangeConfiguration',
  );
  const { uri, execute } = open(STUDIO);
  for (const [contract, guarantee] of [
    [{ epsilon: 0.5 }, 0.5],
    [{}, 0.9],
    [{ epsilon: 0.25, xi: 1 }, 0.75],
    [{ epsilon: 2 }, 0.9],
  ]) {
    await connection.sendNotification('workspace/didChangeConfiguration', { settings: { contract } });
    await execute('contract.compare');
    const report = () => connection.sendRequest('contract/report', { uri, instance: 'Test' });
    await eventually(async () => (await report()).comparison?.results[1].guarantee).toBe(guarantee);
  }
  expect(said('window/showMessage').map(({ message }) => /contract\.\w+/.exec(message)[0])).toEqual([
    'contract.xi',
    'contract.epsilon',
  ]);
});

test('a view is refreshed only when it has changed', async () => {
  const { open, said } = await connect({ initializationOptions: { settings: { liveSolve: false } } });
  const refreshes = async () => {
    await document.lenses();
    await setTimeout(100);
    return ['codeLens', 'inlayHint', 'semanticTokens'].map((view) => said(`workspace/${view}/refresh`).length);
  };
  const document = open(STUDIO);
  await eventually(refreshes).toEqual([1, 0, 0]);
  document.replace('cost 1', 'cost 2');
  expect(await refreshes()).toEqual([1, 0, 0]);
  await document.click('Solve');
  await eventually(async () => (await refreshes()).slice(1)).toEqual([1, 1]);
  const before = await refreshes();
  document.replace('cost 2', 'cost 2 // a comment');
  expect(await refreshes()).toEqual(before);
});
