import { DocumentState } from 'langium';
import { startLanguageServer } from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import type { Host } from '../base/host.js';
import { createServices } from './module.js';

export function startServer(connection: Connection, host: Host): void {
  const { shared, lab } = createServices(connection, host);
  connection.onShutdown(() => lab.Files.dispose());
  // Every request waits for its own file's data, and for no other file.
  const { Linked } = DocumentState;
  startLanguageServer(shared, {
    ReferencesProvider: Linked,
    RenameProvider: Linked,
    DocumentSymbolProvider: Linked,
    DocumentLinkProvider: Linked,
    FoldingRangeProvider: Linked,
    Formatter: Linked,
  });
}
