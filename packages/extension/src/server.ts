import type { BaseLanguageClient } from 'vscode-languageclient';
import { serveFiles } from './files.js';

/** The language server across its restarts. */
export class Server {
  private client: BaseLanguageClient | undefined;
  private readonly handlers = new Map<string, (params: never) => void>();
  private latest = Promise.resolve();

  constructor(private readonly createClient: () => BaseLanguageClient) {}

  /** Each start has a client of its own. A busy server fails to stop in time, and its end would pass for a crash of the next. */
  restart(): Promise<void> {
    this.latest = this.latest
      .catch(() => {})
      .then(async () => {
        await this.stop();
        const client = this.createClient();
        this.client = client;
        for (const [method, handler] of this.handlers)
          client.onNotification(method, handler as (params: unknown) => void);
        serveFiles(client);
        await client.start();
      });
    return this.latest;
  }

  async stop(): Promise<void> {
    await this.client?.dispose().catch(() => {});
  }

  onNotification(method: string, handler: (params: never) => void): void {
    this.handlers.set(method, handler);
  }

  async request<R>(method: string, params: unknown): Promise<R> {
    await this.latest;
    return (this.client as BaseLanguageClient).sendRequest<R>(method, params);
  }
}
