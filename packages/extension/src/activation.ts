import { COMMANDS } from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import type { BaseLanguageClient, LanguageClientOptions } from 'vscode-languageclient';
import { activeDocument, clientOptions } from './client.js';
import { ResultsPanel } from './panel.js';
import { Server } from './server.js';
import { newInstance, openExample } from './starters.js';

let server: Server | undefined;

/** `storage` is where the examples are copied to. */
export async function activateWith(
  context: vscode.ExtensionContext,
  storage: vscode.Uri,
  createClient: (options: LanguageClientOptions) => BaseLanguageClient,
): Promise<void> {
  const output = vscode.window.createOutputChannel('Contract Lab', { log: true });
  const started = new Server(() => createClient(clientOptions(output)));
  server = started;
  const { registerCommand, executeCommand } = vscode.commands;
  context.subscriptions.push(
    output,
    new ResultsPanel(context.extensionUri, started),
    registerCommand('contract.newInstance', newInstance),
    registerCommand('contract.openExample', (path) => openExample(context, storage, path)),
    registerCommand('contract.solveAll', () => executeCommand(COMMANDS.solve, activeDocument()?.uri)),
    registerCommand('contract.restartServer', () => started.restart()),
    // The server learns at its start which data files it may read.
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => vscode.workspace.isTrusted || started.restart()),
  );
  await started.restart();
}

export function deactivate(): Promise<void> | undefined {
  return server?.stop();
}
