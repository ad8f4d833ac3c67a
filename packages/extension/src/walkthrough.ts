import * as vscode from 'vscode';

/** Ticks a step of the walkthrough. A lens fires no `onCommand:` and a command link no `onLink:`, so steps wait for a context. */
export function complete(step: 'solved' | 'sawDetails' | 'sawFalseClaim' | 'startedOwn'): void {
  vscode.commands.executeCommand('setContext', `contract.${step}`, true);
}
