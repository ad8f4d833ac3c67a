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
import { listed } from './dialogs.js';
import { monaco } from './monaco.js';
import { baseName, fileAt, namesakes, pathFrom, pathsIn, plainPath } from './paths.js';
import { fileName, type Project } from './project.js';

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

/** The model lies deep, so that `../a.csv` and `../../a.csv` are two places. */
const FOLDERS = '_/'.repeat(8);

/** The language server in its worker, with one document open at a time. */
export class Connection {
  readonly rpc;
  readonly ready: Promise<InitializeResult>;
  uri = '';
  data: Project['data'] = new Map();
  private version = 0;
  private opened: Promise<unknown> | undefined;
  private text = '';
  private paths: string[] | undefined;
  private readonly stamps = new WeakMap<Uint8Array, number>();

  constructor(onFailure: () => void) {
    const worker = new Worker('server.js', { type: 'module' });
    worker.onerror = onFailure;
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
  open({ name, text, data }: Project): void {
    if (this.uri) this.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
    const path = `/${++this.version}/${FOLDERS}${fileName(name, 'contract')}`;
    this.uri = monaco.Uri.from({ scheme: 'playground', path }).toString();
    [this.data, this.text, this.paths] = [data, text, undefined];
    this.notify('textDocument/didOpen', {
      textDocument: { uri: this.uri, languageId: 'contract', version: this.version, text },
    });
    // Langium refuses a request that overtakes the first parse, and a report waits for that.
    this.opened = this.request(MESSAGES.report, { uri: this.uri, instance: '' });
  }

  change(text: string): void {
    [this.text, this.paths] = [text, undefined];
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

  /** The path from the open document to a data file. */
  pathOf(uri: string): string {
    const [model, file] = [this.uri, uri].map((each) => monaco.Uri.parse(each).path);
    // An absolute path leaves the document's tree.
    return plainPath(file.split('/')[1] === model.split('/')[1] ? pathFrom(model, file) : file);
  }

  execute(command: string, ...args: unknown[]): Promise<unknown> {
    return this.request('workspace/executeCommand', { command, arguments: args });
  }

  private notify(method: string, params: object): void {
    this.ready.then(() => this.rpc.sendNotification(method, params));
  }

  private bytesAt(uri: string): Uint8Array | undefined {
    this.paths ??= pathsIn(this.text);
    const file = fileAt(this.pathOf(uri), this.data, this.paths);
    return file === undefined ? undefined : this.data.get(file);
  }

  private whyMissing(uri: string): string {
    const name = baseName(this.pathOf(uri));
    if (!this.data.has(name)) return 'it is not here yet. Drop it on the page, or use Open files';
    const rivals = listed(namesakes(name, this.paths ?? []));
    return `${rivals} cannot be the same ${name}. Drop each on the page, or use Open files`;
  }

  private serveFiles(): void {
    this.rpc.onRequest(MESSAGES.stamp, ({ uri }: { uri: string }) => {
      const bytes = this.bytesAt(uri);
      if (bytes && !this.stamps.has(bytes)) this.stamps.set(bytes, ++this.version);
      return bytes ? String(this.stamps.get(bytes)) : '';
    });
    this.rpc.onRequest(MESSAGES.read, ({ uri, maxBytes }: { uri: string; maxBytes: number }) => {
      const bytes = this.bytesAt(uri);
      if (!bytes) throw new ResponseError(LSPErrorCodes.RequestFailed, this.whyMissing(uri));
      return bytes.length > maxBytes ? null : toBase64(bytes);
    });
  }
}
