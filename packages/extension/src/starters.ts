import * as vscode from 'vscode';
import type { ExampleIndex } from './example-index.js';
import { complete } from './walkthrough.js';

const TEMPLATE = `instance Project {
  // Click Solve, then change a number.
  // Ctrl+Space suggests what can come next.
  agent ana cost 1
  agent ben cost 1/2
  agent cleo cost 1.5

  reward additive { ana: 10, ben: 6, cleo: 4 }
}
`;

export async function newInstance(): Promise<void> {
  complete('startedOwn');
  await vscode.window.showTextDocument(
    await vscode.workspace.openTextDocument({ language: 'contract', content: TEMPLATE }),
  );
}

/** Opens a copy of a bundled example, so that it can be edited and saved, and finds its data files beside it. */
export async function openExample(
  context: vscode.ExtensionContext,
  storage: vscode.Uri,
  chosen?: string,
): Promise<void> {
  const { fs } = vscode.workspace;
  const bundled = vscode.Uri.joinPath(context.extensionUri, 'dist', 'examples');
  const { files, topics }: ExampleIndex = JSON.parse(
    new TextDecoder().decode(await fs.readFile(vscode.Uri.joinPath(bundled, 'index.json'))),
  );
  const items = topics.flatMap(({ topic, examples }): (vscode.QuickPickItem & { path?: string })[] => [
    { label: topic, kind: vscode.QuickPickItemKind.Separator },
    ...examples.map(({ path, title, summary }) => ({ label: title, detail: summary, path })),
  ]);
  const path =
    files.find((known) => known === chosen) ??
    (await vscode.window.showQuickPick(items, { title: 'Open Example', matchOnDetail: true }))?.path;
  if (!path) return;

  const copies = vscode.Uri.joinPath(storage, context.extension.packageJSON.version);
  for (const file of files) {
    const copy = vscode.Uri.joinPath(copies, file);
    await fs
      .stat(copy)
      .then(undefined, async () => fs.writeFile(copy, await fs.readFile(vscode.Uri.joinPath(bundled, file))));
  }
  await vscode.window.showTextDocument(vscode.Uri.joinPath(copies, path));
}
