import * as vscode from 'vscode';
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
export async function openExample(context: vscode.ExtensionContext, chosen?: string): Promise<void> {
  const { fs } = vscode.workspace;
  const bundled = vscode.Uri.joinPath(context.extensionUri, 'dist', 'examples');
  const paths = await filesIn(bundled);
  const examples = paths
    .filter((path) => path.endsWith('.contract'))
    .map(async (path) => {
      const text = new TextDecoder().decode(await fs.readFile(vscode.Uri.joinPath(bundled, path)));
      const opening =
        /^(\/\/.*\n)+/
          .exec(text)?.[0]
          .replace(/\s*\/\/\s*/g, ' ')
          .trim() ?? '';
      return { label: path.replace(/\.contract$/, ''), detail: opening, path };
    });
  const path =
    paths.find((known) => known === chosen) ??
    (await vscode.window.showQuickPick(Promise.all(examples), { title: 'Open Example', matchOnDetail: true }))?.path;
  if (!path) return;

  const copies = vscode.Uri.file(
    vscode.Uri.joinPath(context.globalStorageUri, context.extension.packageJSON.version).fsPath,
  );
  const existing = await filesIn(copies).catch((): string[] => []);
  for (const file of paths.filter((other) => !existing.includes(other)))
    await fs.copy(vscode.Uri.joinPath(bundled, file), vscode.Uri.joinPath(copies, file));
  await vscode.window.showTextDocument(vscode.Uri.joinPath(copies, path));
}

/** Relative paths, those in subfolders last. */
async function filesIn(folder: vscode.Uri): Promise<string[]> {
  const entries = (await vscode.workspace.fs.readDirectory(folder)).sort(
    ([a, aType], [b, bType]) => aType - bType || a.localeCompare(b),
  );
  const lists = entries.map(async ([name, type]) =>
    type === vscode.FileType.Directory
      ? (await filesIn(vscode.Uri.joinPath(folder, name))).map((path) => `${name}/${path}`)
      : [name],
  );
  return (await Promise.all(lists)).flat();
}
