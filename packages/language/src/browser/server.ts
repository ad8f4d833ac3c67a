import '../base/polyfills.js';
import { BrowserMessageReader, BrowserMessageWriter, createConnection } from 'vscode-languageserver/browser';
import type { Host } from '../base/host.js';
import { MemoryStorage } from '../base/memory-storage.js';
import type { BrowserAssets } from '../lsp/protocol.js';
import { startServer } from '../lsp/server.js';

/** A browser does not say how much it will give, so this is what a modest device has. */
const [HEAP_BYTES, MEMORY_BYTES] = [2 ** 30, 2 ** 32];

/** Runs the language server in this web worker. All its files come from the client. */
export function startBrowserServer({ worker: address, isModule, highs }: BrowserAssets): void {
  const host: Host = {
    heapBytes: HEAP_BYTES,
    memoryBytes: MEMORY_BYTES,
    cores: 1,
    lacksSharedMemory: true,
    storage: new MemoryStorage(),
    startWorker({ onMessage, onDeath }) {
      const worker = new Worker(address, { type: isModule ? 'module' : 'classic' });
      worker.onmessage = ({ data }) => onMessage(data);
      worker.onerror = (event) => {
        event.preventDefault();
        onDeath(event.message ?? 'it could not be loaded.');
      };
      return { post: (request) => worker.postMessage({ request, highs }), end: () => worker.terminate() };
    },
  };
  const port = self as unknown as Worker;
  startServer(createConnection(new BrowserMessageReader(port), new BrowserMessageWriter(port)), host);
}
