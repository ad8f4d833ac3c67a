import { type ClientCapabilities, type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver';
import { printable } from '../../base/words.js';
import { type InitializationOptions, MESSAGES, type Showing } from '../protocol.js';
import type { Lab } from './lab.js';

/** Progress redraws the lenses no faster than this, so that Stop holds still long enough to be clicked. */
const PROGRESS_REFRESH_MS = 700;

/** Tells the client what changed, in the ways that it says it understands. */
export class Client {
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};
  folders: string[] = [];
  private lensTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly lab: Lab,
    readonly connection: Connection,
  ) {}

  listen(): void {
    this.lab.shared.lsp.LanguageServer.onInitialize(({ capabilities, initializationOptions, workspaceFolders }) => {
      this.capabilities = capabilities;
      this.options = initializationOptions ?? {};
      this.folders = (workspaceFolders ?? []).map(({ uri }) => uri);
    });
  }

  refresh(): void {
    this.refreshLenses();
    if (this.capabilities.workspace?.inlayHint?.refreshSupport) this.ask('workspace/inlayHint/refresh');
    if (this.capabilities.workspace?.semanticTokens?.refreshSupport) this.ask('workspace/semanticTokens/refresh');
  }

  refreshLensesSoon(): void {
    this.lensTimer ??= setTimeout(() => this.refreshLenses(), PROGRESS_REFRESH_MS);
  }

  show(type: 'Error' | 'Warning' | 'Info', message: string): void {
    // VS Code turns [text](target) in a message into a link, and a message may hold the user's names.
    const plain = printable(message).replaceAll('](', '] (');
    this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType[type], message: plain });
  }

  /** Opens the results panel, or where there is none, shows a summary. */
  present(showing: Showing, summary?: string): void {
    if (this.options.hasPanel) this.connection.sendNotification(MESSAGES.show, showing);
    else if (summary) this.show('Info', `${showing.instance}: ${summary}`);
  }

  /** A progress indicator with a cancel button. It does nothing where the client has none. */
  progress(title: string, onCancel: () => void): { report(message: string): void; done(): void } {
    const begun = this.connection.window.createWorkDoneProgress().then(
      (reporter) => {
        reporter.begin(printable(title), undefined, undefined, true);
        reporter.token.onCancellationRequested(onCancel);
        return reporter;
      },
      () => undefined,
    );
    return {
      report: (message) => void begun.then((reporter) => reporter?.report(message)),
      done: () => void begun.then((reporter) => reporter?.done()),
    };
  }

  private refreshLenses(): void {
    clearTimeout(this.lensTimer);
    this.lensTimer = undefined;
    if (this.capabilities.workspace?.codeLens?.refreshSupport) this.ask('workspace/codeLens/refresh');
    if (this.options.hasPanel) this.connection.sendNotification(MESSAGES.changed);
  }

  private ask(method: string): void {
    this.connection.sendRequest(method).catch(() => {});
  }
}
