import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { activateWith } from './activation.js';

export { deactivate } from './activation.js';

export function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = { module: context.asAbsolutePath('dist/contract.cjs'), args: ['lsp'], transport: TransportKind.ipc };
  const storage = vscode.Uri.file(context.globalStorageUri.fsPath);
  return activateWith(context, storage, (options) => new LanguageClient('contract', 'Contract Lab', server, options));
}
