import { once } from 'node:events';
import { expect, test } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { startContract } from './command.js';

const START = { processId: null, rootUri: null, capabilities: {} };
const textDocument = { uri: 'file:///early.contract', languageId: 'contract', version: 1, text: 'instance A {}' };

function server() {
  const child = startContract(['lsp', '--stdio']);
  const client = createMessageConnection(new StreamMessageReader(child.stdout), new StreamMessageWriter(child.stdin));
  client.listen();
  const exit = async () => (await Promise.all([once(child, 'exit'), client.sendNotification('exit')]))[0][0];
  return { client, exit, codeOf: (...request) => client.sendRequest(...request).catch(({ code }) => code) };
}

test('the server answers in every stage of its life', async () => {
  const { client, exit, codeOf } = server();
  await client.sendNotification('textDocument/didOpen', { textDocument });
  expect(await codeOf('textDocument/codeLens', { textDocument })).toBe(-32002);
  expect(await codeOf('shutdown')).toBe(-32002);
  expect(await codeOf('initialize', START)).toHaveProperty('capabilities');
  await client.sendNotification('initialized', {});
  expect(await codeOf('initialize', START)).toBe(-32600);
  expect(await codeOf('contract/report', { uri: textDocument.uri, instance: 'A' })).toMatchObject({
    status: 'Its file is closed.',
  });
  expect(await codeOf('shutdown')).toBeNull();
  expect(await codeOf('textDocument/codeLens', { textDocument })).toBe(-32600);
  expect(await exit()).toBe(0);
});

test.each([false, true])('exit without shutdown is status 1 (initialized: %s)', async (isInitialized) => {
  const { exit, codeOf } = server();
  await codeOf(isInitialized ? 'initialize' : 'shutdown', START);
  expect(await exit()).toBe(1);
});
