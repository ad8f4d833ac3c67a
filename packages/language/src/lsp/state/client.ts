import {
  type ClientCapabilities,
  type Connection,
  type MarkupContent,
  type MarkupKind,
  MessageType,
  ShowMessageNotification,
} from 'vscode-languageserver';
import { noticeText } from '../../base/words.js';
import { type InitializationOptions, MESSAGES, type Showing } from '../protocol.js';
import type { Lab } from './lab.js';

/** Progress redraws the lenses no faster than this, so that Stop holds still long enough to be clicked. */
const PROGRESS_REFRESH_MS = 700;

type View = 'codeLens' | 'inlayHint' | 'semanticTokens' | 'report';

/** Tells the client what changed, in the ways that it says it understands. */
export class Client {
  capabilities: ClientCapabilities = {};
  options: InitializationOptions = {};
  folders: string[] = [];
  private readonly views = new Map<View, { sources(): unknown[]; shown: unknown[] }>();
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly lab: Lab,
    readonly connection: Connection,
  ) {}

  listen(): void {
    this.lab.shared.lsp.LanguageServer.onInitialize(
      ({ capabilities, initializationOptions, workspaceFolders, rootUri }) => {
        this.capabilities = capabilities;
        this.options = initializationOptions ?? {};
        this.folders = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : rootUri ? [rootUri] : [];
      },
    );
  }

  /** `sources` lists what a view is drawn from. The client is asked to redraw the view only when that list changes. */
  watch(view: View, sources: () => unknown[]): void {
    this.views.set(view, { sources, shown: [] });
  }

  /** Says that something may have changed. */
  refresh(delay = 0): void {
    if (delay === 0) clearTimeout(this.timer);
    else if (this.timer !== undefined) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      for (const [view, watched] of this.views) {
        const [before, after] = [watched.shown, watched.sources().filter((source) => source !== undefined)];
        watched.shown = after;
        if (before.length !== after.length || after.some((source, k) => source !== before[k])) this.redraw(view);
      }
    }, delay);
  }

  refreshSoon(): void {
    this.refresh(PROGRESS_REFRESH_MS);
  }

  /** Markdown where the client lists it among its `formats`, and otherwise the same as plain text. */
  markup(markdown: string, formats: MarkupKind[] = []): MarkupContent {
    if (formats.includes('markdown')) return { kind: 'markdown', value: markdown };
    return { kind: 'plaintext', value: markdown.replace(/\\(.)|\*\*|`/g, '$1') };
  }

  show(type: 'Error' | 'Warning' | 'Info', message: string): void {
    this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType[type],
      message: noticeText(message),
    });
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
        reporter.begin(noticeText(title), undefined, undefined, true);
        reporter.token.onCancellationRequested(onCancel);
        return reporter;
      },
      () => undefined,
    );
    return {
      report: (message) => void begun.then((reporter) => reporter?.report(noticeText(message))),
      done: () => void begun.then((reporter) => reporter?.done()),
    };
  }

  private redraw(view: View): void {
    if (view === 'report') {
      if (this.options.hasPanel) this.connection.sendNotification(MESSAGES.changed);
    } else if (this.capabilities.workspace?.[view]?.refreshSupport)
      this.connection.sendRequest(`workspace/${view}/refresh`).catch(() => {});
  }
}
