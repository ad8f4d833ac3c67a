import { URI } from 'langium';
import {
  ErrorCodes,
  Message,
  type MessageReader,
  type MessageWriter,
  type ResponseMessage,
} from 'vscode-languageserver';
import type { Storage } from '../base/host.js';

const URI_FIELDS = new Set(['uri', 'rootUri', 'targetUri', 'target', 'arguments']);

/**
 * What must happen to messages before Langium sees them. It holds the client to the protocol's lifecycle, and it
 * rewrites the spellings of a file's URI that Langium cannot take, giving the client its own spelling back.
 */
export class Wire {
  readonly reader: MessageReader;
  readonly writer: MessageWriter;
  isShutDown = false;
  private isInitialized = false;
  /** The id of an `initialize` that has no answer yet. */
  private initializing: ResponseMessage['id'] | undefined;
  /** The client's spelling of each URI that was rewritten. */
  private readonly spellings = new Map<string, string>();

  constructor(
    reader: MessageReader,
    writer: MessageWriter,
    private readonly storage: Storage,
  ) {
    this.reader = {
      onError: reader.onError,
      onClose: reader.onClose,
      onPartialMessage: reader.onPartialMessage,
      dispose: () => reader.dispose(),
      listen: (handle) =>
        reader.listen((message) => {
          if (Message.isRequest(message)) {
            const error = this.refusal(message.method);
            if (error) return void writer.write({ jsonrpc: '2.0', id: message.id, error } as ResponseMessage);
            if (message.method === 'initialize') [this.isInitialized, this.initializing] = [true, message.id];
            this.isShutDown = message.method === 'shutdown';
          } else if (Message.isNotification(message) && message.method !== 'exit') {
            if (!this.isInitialized || this.isShutDown) return;
          }
          handle(withUris(message, (uri) => this.standardize(uri)) as Message);
        }),
    };
    this.writer = {
      onError: writer.onError,
      onClose: writer.onClose,
      dispose: () => writer.dispose(),
      end: () => writer.end(),
      write: (message) => {
        if (Message.isResponse(message) && message.id === this.initializing) {
          // A client may try again after an `initialize` that failed.
          [this.isInitialized, this.initializing] = [!message.error, undefined];
        }
        return writer.write(
          this.spellings.size > 0 ? (withUris(message, (uri) => this.spellings.get(uri) ?? uri) as Message) : message,
        );
      },
    };
  }

  private refusal(method: string): ResponseMessage['error'] {
    const invalid = (message: string) => ({ code: ErrorCodes.InvalidRequest, message });
    if (this.isShutDown) return invalid('The server has been shut down.');
    if (method === 'initialize') return this.isInitialized ? invalid('The server is already initialized.') : undefined;
    if (this.isInitialized) return undefined;
    return { code: ErrorCodes.ServerNotInitialized, message: 'The server is not initialized. Send initialize first.' };
  }

  /** `file://localhost/x` is `file:///x`, and `file:////x` holds the path `//x`, whatever that means on this platform. */
  private standardize(uri: string): string {
    const path = /^file:\/\/(?:localhost(?=\/)|(?=\/\/))(.*)/is.exec(uri)?.[1];
    if (path === undefined) return uri;
    const decoded = URI.parse(`file:///${path.replace(/^\/+/, '')}`).path;
    const standard = (
      path.startsWith('//') ? URI.parse(this.storage.uriOf(`/${decoded}`) ?? uri) : URI.file(decoded)
    ).toString();
    this.spellings.set(standard, uri);
    return standard;
  }
}

function withUris(value: unknown, rewrite: (uri: string) => string, field = ''): unknown {
  if (typeof value === 'string') return URI_FIELDS.has(field) ? rewrite(value) : value;
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => withUris(item, rewrite, field));
  // An edit's `changes` go by URI.
  const entries = Object.entries(value).map(([key, item]) => [
    field === 'changes' ? rewrite(key) : key,
    withUris(item, rewrite, key),
  ]);
  return Object.fromEntries(entries);
}
