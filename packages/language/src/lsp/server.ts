import { DocumentState } from 'langium';
import { startLanguageServer } from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import type { Host } from '../host.js';
import { createServices } from './module.js';

export function startServer(connection: Connection, host: Host): void {
  const { shared, lab } = createServices(connection, host);
  connection.onShutdown(() => lab.Files.dispose());
  // No file refers to another, so no request waits for the rest of the workspace.
  startLanguageServer(shared, { ReferencesProvider: DocumentState.Linked, RenameProvider: DocumentState.Linked });
}
