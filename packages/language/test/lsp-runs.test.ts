import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { HARD } from './command.js';
import { connect, eventually } from './lsp-client.js';

const STUDIO = readFileSync('examples/studio.contract', 'utf8');
const SOLVED = '✓ Optimal: ana, ben · utility 196/15 ≈ 13.07';
const OTHER = 'instance Other { agent x cost 1 reward additive { x: 4 } }\n';
const settings = (values) => ({ initializationOptions: { settings: values } });

async function solved(text = STUDIO, options = settings({ liveSolve: false })) {
  const client = await connect(options);
  const document = client.open(text);
  await document.click('Solve');
  await eventually(document.lenses).toContain(SOLVED);
  return { ...client, document };
}

test('the lens gives the team and the hints each share', async () => {
  const { document, said } = await solved();
  expect(await document.hints()).toEqual(
    expect.arrayContaining(['α = 1/10 · paid 1.6', 'α = 1/12 · paid 1.33', 'utility 9 · 69% of the optimum']),
  );
  expect(said('workspace/codeLens/refresh').length).toBeGreaterThan(0);
  expect(said('workspace/inlayHint/refresh').length).toBeGreaterThan(0);
});

test('a comment or another instance leaves the result, and a change of content removes it at once', async () => {
  const { document } = await solved(STUDIO + OTHER);
  document.replace('instance Studio {', '// note\ninstance Studio { /* too */');
  document.replace('x: 4', 'x: oops');
  expect(await document.lenses()).toContain(SOLVED);
  document.replace('ana: 10', 'ana: 11');
  expect(await document.lenses()).not.toContain(SOLVED);
  expect((await document.hints()).join()).not.toContain('α');
});

test('a typo removes the result and shows an error', async () => {
  const { document } = await solved();
  document.replace('ana: 10', 'ana 10');
  expect(await document.lenses()).toEqual(['Fix the errors to solve']);
  await eventually(() => document.diagnostics().map(({ code }) => code)).toEqual(['syntax']);
});

test('Stop keeps the best contract so far, with its gap', async () => {
  const { open, said } = await connect(settings({ timeLimit: 600 }));
  const document = open(HARD);
  await document.click('Solve');
  await eventually(async () => (await document.lenses())[0]).toMatch(
    /^Solving… [\d.]+ so far · at most [\d.]+ is possible/,
  );
  await document.click('Stop');
  await eventually(async () => (await document.lenses())[0]).toMatch(/^Stopped, not proved: .* · utility .* at most /);
  await eventually(() => said('$/progress').at(-1).kind).toBe('end');
});

test('an edit, a second click and closing the file each end the run', async () => {
  const { open, said } = await connect(settings({ timeLimit: 600 }));
  const document = open(HARD);
  const ended = () => said('$/progress').filter(({ kind }) => kind === 'end').length;
  await document.click('Solve');
  await document.execute('contract.solve', 'Hard');
  await eventually(ended).toBe(1);
  document.replace('n = 900', 'n = 901');
  await eventually(ended).toBe(2);
  expect((await document.lenses())[0]).toBe('Solve');
  await document.click('Solve');
  document.close();
  await eventually(ended).toBe(3);
  await eventually(document.diagnostics).toEqual([]);
});

test('the server exits with its client, even during a run', async () => {
  const { open, child } = await connect(settings({ timeLimit: 600 }));
  await open(HARD).click('Solve');
  child.stdin.end();
  expect(await once(child, 'exit')).toHaveLength(2);
});

test('solving an instance with errors says why nothing happens', async () => {
  const { open, said } = await connect();
  await open('instance A { agent a cost -1 reward additive { a: 1 } }').execute('contract.solve', 'A');
  await eventually(() => said('window/showMessage')[0]?.message).toBe('A has errors. Fix them first.');
});

// With two copies of vscode-jsonrpc in the bundle, an error would go out as a result.
test('a failed request is an error, not a result', async () => {
  const { connection } = await connect();
  await expect(
    connection.sendRequest('textDocument/codeLens', { textDocument: { uri: 'file:///unopened.contract' } }),
  ).rejects.toThrow();
});
