import type { BrowserAssets } from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import { BrowserMessageReader, BrowserMessageWriter, LanguageClient } from 'vscode-languageclient/browser';
import { activateWith } from '../activation.js';

export { deactivate } from '../activation.js';

/** The web extension host starts no worker from the extension's own address, so the scripts become blobs. */
export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const uriOf = (name: string) => vscode.Uri.joinPath(context.extensionUri, 'dist', name);
  const blobOf = async (name: string, type: string, start = '') =>
    URL.createObjectURL(new Blob([start, new Uint8Array(await vscode.workspace.fs.readFile(uriOf(name)))], { type }));
  // With an address that can be fetched, HiGHS is loaded only when it is needed.
  const isServed = /^https?$/.test(context.extensionUri.scheme);
  const assets: BrowserAssets = {
    worker: await blobOf('web-worker.js', 'text/javascript'),
    isModule: false,
    highs: isServed ? uriOf('highs.wasm').toString(true) : await blobOf('highs.wasm', 'application/wasm'),
  };
  const script = await blobOf('web-server.js', 'text/javascript', `const CONTRACT_ASSETS = ${JSON.stringify(assets)};`);
  let worker: Worker | undefined;
  const start = async () => {
    worker?.terminate();
    worker = new Worker(script, { name: 'Contract Lab' });
    // The host's Worker is a wrapper, which the client would not recognise.
    return { reader: new BrowserMessageReader(worker), writer: new BrowserMessageWriter(worker) };
  };
  await activateWith(
    context,
    context.globalStorageUri,
    (options) => new LanguageClient('contract', 'Contract Lab', start, options),
  );
}
