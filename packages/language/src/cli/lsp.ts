import {
  createConnection,
  IPCMessageReader,
  IPCMessageWriter,
  ProposedFeatures,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-languageserver/node';
import { startServer } from '../lsp/server.js';
import { Wire } from '../lsp/wire.js';
import { nodeHost } from '../node/host.js';

export function lspCommand({ nodeIpc }: { nodeIpc?: boolean }): void {
  const { stdin, stdout, stderr } = process;
  // Anything else on standard output would break the protocol.
  globalThis.console = new console.Console(stderr);
  const wire = nodeIpc
    ? new Wire(new IPCMessageReader(process), new IPCMessageWriter(process), nodeHost.storage)
    : new Wire(new StreamMessageReader(stdin), new StreamMessageWriter(stdout), nodeHost.storage);
  wire.reader.onClose(() => process.exit(wire.isShutDown ? 0 : 1));
  startServer(createConnection(ProposedFeatures.all, wire.reader, wire.writer), nodeHost);
}
