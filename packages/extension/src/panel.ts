import {
  COMMANDS,
  type ExportFormat,
  exportName,
  type InstanceId,
  MESSAGES,
  noticeText,
  type Report,
  type Showing,
} from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import type { Location } from 'vscode-languageclient';
import type { FromPage, ToPage } from './messages.js';
import type { Server } from './server.js';

const UPDATE_DELAY_MS = 80;

/** The results panel. It shows one instance, and asks the server again whenever that may have changed. */
export class ResultsPanel {
  private panel: vscode.WebviewPanel | undefined;
  private shown: InstanceId | undefined;
  private section: Showing['section'];
  private timer: ReturnType<typeof setTimeout> | undefined;
  private requests = 0;
  private isReady = false;

  constructor(
    private readonly root: vscode.Uri,
    private readonly server: Server,
  ) {
    server.onNotification(MESSAGES.show, (showing: Showing) => this.show(showing));
    server.onNotification(MESSAGES.changed, () => this.updateSoon());
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private show({ section, ...id }: Showing): void {
    [this.shown, this.section] = [id, section ?? 'summary'];
    if (this.panel) this.panel.reveal(undefined, true);
    else this.panel = this.create();
    this.panel.title = `${id.instance}: results`;
    this.updateSoon();
  }

  private create(): vscode.WebviewPanel {
    const dist = vscode.Uri.joinPath(this.root, 'dist');
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel('contract.results', 'Results', beside, {
      enableScripts: true,
      localResourceRoots: [dist],
      retainContextWhenHidden: true,
    });
    const { webview } = panel;
    const asset = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, name));
    const nonce = crypto.randomUUID();
    webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="UTF-8">
  <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; base-uri 'none'; form-action 'none'">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Results</title>
  <link rel="stylesheet" href="${asset('panel.css')}">
</head>
<body><script nonce="${nonce}" src="${asset('panel.js')}"></script></body>
</html>`;
    webview.onDidReceiveMessage((message: FromPage) =>
      this.receive(message).catch((error) =>
        vscode.window.showErrorMessage(noticeText(`Contract Lab: ${error.message}`)),
      ),
    );
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.isReady = false;
    });
    return panel;
  }

  private updateSoon(): void {
    if (!this.panel) return;
    this.timer ??= setTimeout(async () => {
      this.timer = undefined;
      const request = ++this.requests;
      const report = await this.server.request<Report>(MESSAGES.report, this.shown).catch(() => undefined);
      if (!report || request !== this.requests || !this.isReady) return;
      this.panel?.webview.postMessage({ report, section: this.section } satisfies ToPage);
      this.section = undefined;
    }, UPDATE_DELAY_MS);
  }

  private async receive(message: FromPage): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    switch (message.kind) {
      case 'ready':
        this.isReady = true;
        return this.updateSoon();
      case 'run':
        return vscode.commands.executeCommand(COMMANDS[message.command], shown.uri, shown.instance);
      case 'reveal':
        return this.reveal(shown, message.agent);
      case 'export':
        return this.export(shown, message.format);
    }
  }

  private async reveal(id: InstanceId, agent: string): Promise<void> {
    const found = await this.server.request<Location | null>(MESSAGES.locate, { ...id, agent });
    if (!found) return;
    const { start, end } = found.range;
    const source = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === id.uri);
    await vscode.window.showTextDocument(vscode.Uri.parse(found.uri), {
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
      viewColumn: source?.viewColumn ?? vscode.ViewColumn.One,
    });
  }

  private async export(id: InstanceId, format: ExportFormat): Promise<void> {
    const text = await this.server.request<string | null>(MESSAGES.export, { ...id, format });
    if (text === null) throw new Error('there is no result to export. Solve the instance first.');
    const source = vscode.Uri.parse(id.uri);
    const folder =
      source.scheme === 'untitled' ? vscode.workspace.workspaceFolders?.[0]?.uri : vscode.Uri.joinPath(source, '..');
    const name = exportName(id.instance, format);
    const target = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, name),
      saveLabel: 'Export',
    });
    if (!target) return;
    const isSaved = await this.server.request<boolean>(MESSAGES.save, { uri: id.uri, target: target.toString(), text });
    if (!isSaved) await vscode.workspace.fs.writeFile(target, new TextEncoder().encode(text));
  }
}
