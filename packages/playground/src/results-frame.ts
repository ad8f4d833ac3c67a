// The extension's own results panel, with this page in the place of VS Code.

const send = (message: unknown) => parent.postMessage(message, location.origin);
Object.assign(window, { acquireVsCodeApi: () => ({ postMessage: send }) });
addEventListener('message', (event) => event.origin !== location.origin && event.stopImmediatePropagation());
// A file dropped here is meant for the page.
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  send({ kind: 'drop', files: [...(event.dataTransfer?.files ?? [])] });
});
import('contract-lab-vscode/src/webview/panel.js');
