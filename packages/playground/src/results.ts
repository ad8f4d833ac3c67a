import { COMMANDS, exportName, MESSAGES, type Report, type Showing } from '@contract-lab/language/protocol';
import type { FromPage, ToPage } from 'contract-lab-vscode/src/messages.js';
import type { Location } from 'vscode-languageserver-protocol';
import type { Connection } from './connection.js';
import { download, notify } from './dialogs.js';

export interface ResultsListener {
  reveal(place: Location): void;
  drop(files: File[]): void;
}

/** Carries messages between the server and the results panel in its frame. */
export class Results {
  private shown: Showing | undefined;
  private requests = 0;

  constructor(
    private readonly server: Connection,
    private readonly frame: HTMLIFrameElement,
    private readonly listener: ResultsListener,
  ) {
    server.rpc.onNotification(MESSAGES.show, (showing: Showing) => this.show(showing));
    server.rpc.onNotification(MESSAGES.changed, () => this.update());
    addEventListener('message', ({ source, data }) => {
      if (source === frame.contentWindow) this.receive(data).catch((error) => notify(error.message, true));
    });
  }

  /** The name of the one in view. */
  get instance(): string | undefined {
    return this.shown?.instance;
  }

  /** Hides the result of the last project. */
  clear(): void {
    this.shown = undefined;
    this.requests++;
    this.frame.style.visibility = 'hidden';
  }

  show(showing: Showing): void {
    if (showing.uri !== this.server.uri) return;
    this.shown = { section: 'summary', ...showing };
    this.update();
  }

  private async update(): Promise<void> {
    const { shown } = this;
    if (!shown) return;
    const request = ++this.requests;
    const report = await this.server.request<Report>(MESSAGES.report, shown);
    if (request !== this.requests) return;
    // Scrolling to the summary would drag a narrow page away from the editor.
    const section = shown.section === 'summary' ? undefined : shown.section;
    if (shown.section === 'summary') this.frame.contentWindow?.scrollTo(0, 0);
    this.frame.contentWindow?.postMessage({ report, section } satisfies ToPage, location.origin);
    this.frame.style.visibility = '';
    shown.section = undefined;
  }

  private async receive(message: FromPage | { kind: 'drop'; files: File[] }): Promise<void> {
    const { server, shown } = this;
    if (message.kind === 'drop') return this.listener.drop(message.files);
    if (!shown) return;
    if (message.kind === 'ready') return this.update();
    if (message.kind === 'run') await server.execute(COMMANDS[message.command], shown.uri, shown.instance);
    else if (message.kind === 'reveal') {
      const place = await server.request<Location | null>(MESSAGES.locate, { ...shown, agent: message.agent });
      if (place) this.listener.reveal(place);
    } else {
      const text = await server.request<string | null>(MESSAGES.export, { ...shown, format: message.format });
      if (text === null) throw new Error('There is no result to export. Solve the instance first.');
      download(exportName(shown.instance, message.format), text);
    }
  }
}
