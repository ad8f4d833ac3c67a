import { COMMANDS } from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { activeDocument, createClient } from './client.js';
import { ResultsPanel } from './panel.js';
import { newInstance, openExample } from './starters.js';

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = createClient(context);
  client = started;
  const { registerCommand, executeCommand } = vscode.commands;
  context.subscriptions.push(
    new ResultsPanel(context.extensionUri, started),
    registerCommand('contract.newInstance', newInstance),
    registerCommand('contract.openExample', (path) => openExample(context, path)),
    registerCommand('contract.solveAll', () => executeCommand(COMMANDS.solve, activeDocument()?.uri)),
    registerCommand('contract.restartServer', () => started.restart()),
    // The server learns at its start which data files it may read.
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => vscode.workspace.isTrusted || started.restart()),
  );
  await started.start();
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
