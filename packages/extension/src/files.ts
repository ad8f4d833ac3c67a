import { MESSAGES, toBase64 } from '@contract-lab/language/protocol';
import * as vscode from 'vscode';
import { type BaseLanguageClient, LSPErrorCodes, ResponseError } from 'vscode-languageclient';

/** Reads for the server the files that are not on its disk. */
export function serveFiles(client: BaseLanguageClient): void {
  const { fs } = vscode.workspace;
  client.onRequest(MESSAGES.stamp, ({ uri }: { uri: string }) =>
    fs.stat(sibling(uri)).then(
      ({ size, mtime }) => `${size} ${mtime}`,
      () => '',
    ),
  );
  client.onRequest(MESSAGES.read, async ({ uri, maxBytes }: { uri: string; maxBytes: number }) => {
    try {
      return (await fs.stat(sibling(uri))).size > maxBytes ? null : toBase64(await fs.readFile(sibling(uri)));
    } catch (error) {
      const { code, message } = error as vscode.FileSystemError;
      throw new ResponseError(LSPErrorCodes.RequestFailed, code === 'FileNotFound' ? 'there is no such file' : message);
    }
  });
}

/** Git names a file by the query, which still holds the path of the `.contract` file beside the revision. */
function sibling(text: string): vscode.Uri {
  const uri = vscode.Uri.parse(text);
  if (uri.scheme !== 'git') return uri;
  return uri.with({ query: JSON.stringify({ ...JSON.parse(uri.query), path: uri.fsPath }) });
}
