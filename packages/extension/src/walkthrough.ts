import * as vscode from 'vscode';

/** Ticks a step of the walkthrough. A lens fires no `onCommand:` and a command link no `onLink:`, so steps wait for a context. */
export async function complete(step: 'solved' | 'sawDetails' | 'sawFalseClaim' | 'startedOwn'): Promise<void> {
  // VS Code notices only a change, and only once the walkthrough has been opened.
  for (const isDone of [false, true]) await vscode.commands.executeCommand('setContext', `contract.${step}`, isDone);
}
