import { expect } from 'vitest';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node';
import { startContract } from './command.js';

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });

/** The built server, driven over plain LSP. */
export async function connect({
  initializationOptions,
  nodeArgs,
  workspaceFolders = null,
  answers = {},
  ...rest
} = {}) {
  const child = startContract(['lsp', '--stdio'], nodeArgs);
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const heard = [];
  const diagnostics = new Map();
  connection.onRequest((method, params) => {
    heard.push({ method, params });
    return answers[method]?.(params);
  });
  connection.onNotification((method, params) => {
    heard.push({ method, params });
    if (method === 'textDocument/publishDiagnostics')
      diagnostics.set(decodeURIComponent(params.uri), params.diagnostics);
  });
  connection.onUnhandledProgress(({ value }) => heard.push({ method: '$/progress', params: value }));
  connection.listen();
  const capabilities = {
    window: { workDoneProgress: true },
    workspace: {
      codeLens: { refreshSupport: true },
      inlayHint: { refreshSupport: true },
      semanticTokens: { refreshSupport: true },
    },
    textDocument: {
      completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
      hover: { contentFormat: ['markdown'] },
      definition: { linkSupport: true },
      documentSymbol: { hierarchicalDocumentSymbolSupport: true },
      codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: [] } } },
    },
  };
  const initialized = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    workspaceFolders,
    capabilities,
    initializationOptions,
    ...rest,
  });
  await connection.sendNotification('initialized', {});

  function open(initial, uri = 'file:///test.contract') {
    let version = 1;
    connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'contract', version, text: initial },
    });
    const document = {
      uri,
      text: initial,
      request: (method, params = {}) =>
        connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }),
      execute: (command, ...args) =>
        connection.sendRequest('workspace/executeCommand', { command, arguments: [uri, ...args] }),
      diagnostics: () => diagnostics.get(decodeURIComponent(uri)),
      lenses: async () => (await document.request('codeLens')).map((lens) => lens.command.title),
      hintObjects: () =>
        document.request('inlayHint', {
          range: { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } },
        }),
      hints: async () => (await document.hintObjects()).map((hint) => hint.label),
      async click(title) {
        const lens = (await document.request('codeLens')).find(({ command }) => command.title.startsWith(title));
        await connection.sendRequest('workspace/executeCommand', {
          command: lens.command.command,
          arguments: lens.command.arguments,
        });
      },
      replace(from, to) {
        expect(document.text).toContain(from);
        document.text = document.text.replace(from, to);
        connection.sendNotification('textDocument/didChange', {
          textDocument: { uri, version: ++version },
          contentChanges: [{ text: document.text }],
        });
      },
      close: () => connection.sendNotification('textDocument/didClose', { textDocument: { uri } }),
    };
    return document;
  }
  const said = (method) => heard.filter((message) => message.method === method).map((message) => message.params);
  return { child, connection, open, said, capabilities: initialized.capabilities };
}
