import * as vscode from 'vscode';

/** Ticks a step of the walkthrough. A lens fires no `onCommand:` and a command link no `onLink:`, so steps wait for a context. */
export async function complete(step: 'solved' | 'sawDetails' | 'sawFalseClaim' | 'startedOwn'): Promise<void> {
  // A context that is already set when the walkthrough is first opened would never tick its step, so it is only pulsed.
  for (const isDone of [true, false]) await vscode.commands.executeCommand('setContext', `contract.${step}`, isDone);
}
