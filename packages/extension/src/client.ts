import { COMMANDS, type InitializationOptions } from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';

export function createClient(context: vscode.ExtensionContext): LanguageClient {
  const server = { module: context.asAbsolutePath('dist/contract.cjs'), args: ['lsp'], transport: TransportKind.ipc };
  return new LanguageClient('contract', 'Contract Lab', server, {
    documentSelector: [{ language: 'contract' }],
    synchronize: { configurationSection: 'contract' },
    initializationOptions: (): InitializationOptions => ({ isTrusted: vscode.workspace.isTrusted, hasPanel: true }),
    middleware: {
      // From the palette a command has no arguments, and means the instance at the cursor. Stop means all of them.
      executeCommand(command, args, next) {
        if (typeof args[0] === 'string') return next(command, args);
        const active = activeDocument();
        return next(command, command === COMMANDS.stop ? [active?.uri] : [active?.uri, active?.position]);
      },
    },
  });
}

export function activeDocument(): { uri: string; position: { line: number; character: number } } | undefined {
  const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (editor) => editor?.document.languageId === 'contract',
  );
  if (!editor) return undefined;
  const { line, character } = editor.selection.active;
  return { uri: editor.document.uri.toString(), position: { line, character } };
}
