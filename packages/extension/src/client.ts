import { COMMANDS, type InitializationOptions, noticeText } from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import type { LanguageClientOptions } from 'vscode-languageclient';
import { complete } from './walkthrough.js';

export function clientOptions(outputChannel: vscode.LogOutputChannel): LanguageClientOptions {
  return {
    documentSelector: [{ language: 'contract' }],
    outputChannel,
    initializationOptions: (): InitializationOptions => ({
      isTrusted: vscode.workspace.isTrusted,
      hasPanel: true,
      servesFiles: true,
    }),
    middleware: {
      handleDiagnostics(uri, diagnostics, next) {
        if (diagnostics.some(({ code }) => code === 'false-claim')) complete('sawFalseClaim');
        next(uri, diagnostics);
      },
      // From the palette a command has no arguments, and means the instance at the cursor. Stop means all of them.
      async executeCommand(command, args, next) {
        if (command === COMMANDS.solve) complete('solved');
        if (command === COMMANDS.details) complete('sawDetails');
        if (command === COMMANDS.sweep) {
          const range = await askForRange(args[2], args[3]);
          return range && next(command, [...args.slice(0, 3), range]);
        }
        if (typeof args[0] === 'string') return next(command, args);
        const active = activeDocument();
        return next(command, command === COMMANDS.stop ? [active?.uri] : [active?.uri, active?.position]);
      },
    },
  };
}

function askForRange(param: string, suggestion?: string): Thenable<string | undefined> {
  return vscode.window.showInputBox({
    title: noticeText(`Sweep ${param}`),
    prompt: 'A range such as 1..200, or 0..1 step 5%',
    value: suggestion,
    validateInput: (text) => (/.\.\../.test(text) ? undefined : 'Write the range as low..high.'),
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
