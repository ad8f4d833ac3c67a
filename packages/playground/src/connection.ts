import { type InitializationOptions, MESSAGES, toBase64 } from '@contract-lab/language/protocol';
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  type ClientCapabilities,
  createProtocolConnection,
  type InitializeResult,
  LSPErrorCodes,
  ResponseError,
} from 'vscode-languageserver-protocol/browser';
import { baseName, type Project } from './project.js';

const CAPABILITIES: ClientCapabilities = {
  workspace: {
    codeLens: { refreshSupport: true },
    inlayHint: { refreshSupport: true },
    semanticTokens: { refreshSupport: true },
  },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { snippetSupport: true, documentationFormat: ['markdown'] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor.rewrite'] } } },
  },
};

/** A dropped file has no folder, so any path finds the file of its name. */
const nameAt = (uri: string) => baseName(decodeURIComponent(uri));

/** The language server in its worker, with one document open at a time. */
export class Connection {
  readonly rpc;
  readonly ready: Promise<InitializeResult>;
  uri = '';
  data: Project['data'] = new Map();
  private version = 0;
  private opened: Promise<unknown> | undefined;
  private readonly failed: Promise<unknown>;
  private readonly stamps = new WeakMap<Uint8Array, number>();

  constructor(onFailure: () => void) {
    const worker = new Worker('server.js', { type: 'module' });
    worker.onerror = onFailure;
    this.failed = new Promise((resolve) => worker.addEventListener('error', resolve));
    this.rpc = createProtocolConnection(new BrowserMessageReader(worker), new BrowserMessageWriter(worker));
    this.serveFiles();
    this.rpc.listen();
    const initializationOptions: InitializationOptions = { hasPanel: true, servesFiles: true };
    const params = { processId: null, rootUri: null, capabilities: CAPABILITIES, initializationOptions };
    this.ready = this.rpc.sendRequest<InitializeResult>('initialize', params).then(async (result) => {
      await this.rpc.sendNotification('initialized', {});
      return result;
    });
  }

  /** Each project has a URI of its own, so that no result of the last one is kept. */
  open({ text, data }: Project): void {
    if (this.uri) this.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
    this.uri = `playground:/${++this.version}/main.contract`;
    this.data = data;
    this.notify('textDocument/didOpen', {
      textDocument: { uri: this.uri, languageId: 'contract', version: this.version, text },
    });
    // Langium refuses a request that overtakes the first parse, and a report waits for that.
    this.opened = this.request(MESSAGES.report, { uri: this.uri, instance: '' });
  }

  change(text: string): void {
    this.notify('textDocument/didChange', {
      textDocument: { uri: this.uri, version: ++this.version },
      contentChanges: [{ text }],
    });
  }

  async request<R>(method: string, params: object): Promise<R> {
    await this.ready;
    return this.rpc.sendRequest<R>(method, params);
  }

  /** A request about the open document. */
  async ask<R>(feature: string, params: object = {}): Promise<R | null> {
    const { uri } = this;
    await this.opened;
    return this.request<R>(`textDocument/${feature}`, { textDocument: { uri }, ...params }).catch((error) => {
      if (uri === this.uri) throw error;
      return null;
    });
  }

  /** The names of the data files that the open document reads. A server that could not run reads none. */
  async namesRead(): Promise<Set<string>> {
    const { uri, opened } = this;
    const asking = Promise.resolve(opened).then(() => this.request<string[]>(MESSAGES.dataFiles, { uri }));
    const uris = await Promise.race([asking, this.failed.then(() => [])]);
    return new Set(uris.map(nameAt));
  }

  execute(command: string, ...args: unknown[]): Promise<unknown> {
    return this.request('workspace/executeCommand', { command, arguments: args });
  }

  private notify(method: string, params: object): void {
    this.ready.then(() => this.rpc.sendNotification(method, params));
  }

  private serveFiles(): void {
    const bytesAt = (uri: string) => this.data.get(nameAt(uri));
    this.rpc.onRequest(MESSAGES.stamp, ({ uri }: { uri: string }) => {
      const bytes = bytesAt(uri);
      if (bytes && !this.stamps.has(bytes)) this.stamps.set(bytes, ++this.version);
      return bytes ? String(this.stamps.get(bytes)) : '';
    });
    this.rpc.onRequest(MESSAGES.read, ({ uri, maxBytes }: { uri: string; maxBytes: number }) => {
      const bytes = bytesAt(uri);
      if (!bytes)
        throw new ResponseError(
          LSPErrorCodes.RequestFailed,
          'it is not here yet. Drop it on the page, or use Open files',
        );
      return bytes.length > maxBytes ? null : toBase64(bytes);
    });
  }
}
