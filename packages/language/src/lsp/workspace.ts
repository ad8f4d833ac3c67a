import {
  DefaultLinker,
  DefaultScopeComputation,
  DefaultServiceRegistry,
  DefaultWorkspaceManager,
  type LangiumCoreServices,
  type LangiumDocument,
  MultiMap,
  type ReferenceDescriptionProvider,
  type TextDocument,
  URI,
} from 'langium';
import { DefaultDocumentUpdateHandler, type LangiumSharedServices } from 'langium/lsp';
import type { TextDocumentChangeEvent } from 'vscode-languageserver';
import type { Lab } from './state/lab.js';

// A file stands alone, and elaboration resolves its names through hash maps, so Langium's indexing has nothing to do.

export class NoScopes extends DefaultScopeComputation {
  override collectExportedSymbols = async () => [];
  override collectLocalSymbols = async () => new MultiMap<never, never>();
}

/** What a file links to is its data. */
export class DataLinker extends DefaultLinker {
  constructor(
    services: LangiumCoreServices,
    private readonly lab: Lab,
  ) {
    super(services);
  }

  override link = (document: LangiumDocument) => this.lab.Files.load(document);
}

export class NoReferences implements ReferenceDescriptionProvider {
  createDescriptions = async () => [];
}

export class OpenFilesOnly extends DefaultWorkspaceManager {
  protected override traverseFolder = async () => {};
}

/** Whatever the client opens is a contract, whether or not it has been saved under a name. */
export class SingleLanguage extends DefaultServiceRegistry {
  override getServices = () => this.all[0];
}

export class UpdateHandler extends DefaultDocumentUpdateHandler {
  constructor(
    services: LangiumSharedServices,
    private readonly lab: Lab,
  ) {
    super(services);
  }

  protected override getWatchers = () => [];

  override didChangeWatchedFiles(): void {}

  didCloseDocument({ document }: TextDocumentChangeEvent<TextDocument>): void {
    const uri = URI.parse(document.uri);
    this.lab.Files.close(uri.toString());
    this.fireDocumentUpdate([], [uri]);
  }
}
