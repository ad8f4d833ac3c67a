import { EmptyFileSystem, inject, type Module } from 'langium';
import {
  createDefaultModule,
  createDefaultSharedModule,
  type LangiumServices,
  type LangiumSharedServices,
  type PartialLangiumServices,
  type PartialLangiumSharedServices,
} from 'langium/lsp';
import type { Connection } from 'vscode-languageserver';
import { ContractGeneratedModule, ContractGeneratedSharedModule } from '../generated/module.js';
import type { Host } from '../host.js';
import type { ContractLexer } from '../syntax/lexer.js';
import { syntaxModule } from '../syntax/services.js';
import { ClassChecks } from './class-checks.js';
import { Client } from './client.js';
import { CodeActions } from './code-actions.js';
import { CommandHandler } from './commands.js';
import { Completer } from './completion.js';
import { DiagnosticsProvider } from './diagnostics.js';
import { Files } from './files.js';
import { FormattingProvider } from './formatter.js';
import { HintProvider } from './hints.js';
import { Hovers } from './hover.js';
import { LensProvider } from './lenses.js';
import { NavigationProvider } from './navigation.js';
import { Outline } from './outline.js';
import { Renamer } from './rename.js';
import { Reports } from './reports.js';
import { Runs } from './runs.js';
import { Highlighter } from './semantic-tokens.js';
import { SettingsProvider } from './settings.js';
import { NoLinker, NoReferences, NoScopes, OpenFilesOnly, SingleLanguage, UpdateHandler } from './workspace.js';

/** The services that Contract Lab adds to Langium's. */
export interface Lab {
  host: Host;
  shared: LangiumSharedServices;
  Client: Client;
  Files: Files;
  Runs: Runs;
  Reports: Reports;
  lexer: ContractLexer;
  ClassChecks: ClassChecks;
  Settings: SettingsProvider;
  Diagnostics: DiagnosticsProvider;
}

export function createServices(connection: Connection, host: Host): { shared: LangiumSharedServices; lab: Lab } {
  const labModule: Module<Lab> = {
    host: () => host,
    shared: () => shared,
    Client: (lab) => new Client(lab, connection),
    Files: (lab) => new Files(lab),
    Runs: (lab) => new Runs(lab),
    Reports: (lab) => new Reports(lab),
    lexer: () => shared.ServiceRegistry.all[0].parser.Lexer as ContractLexer,
    ClassChecks: (lab) => new ClassChecks(lab),
    Settings: (lab) => new SettingsProvider(lab),
    Diagnostics: (lab) => new DiagnosticsProvider(lab),
  };
  const lab: Lab = inject(labModule);

  const sharedModule: Module<LangiumSharedServices, PartialLangiumSharedServices> = {
    ServiceRegistry: (services) => new SingleLanguage(services),
    workspace: {
      WorkspaceManager: (services) => new OpenFilesOnly(services),
      ConfigurationProvider: () => lab.Settings,
    },
    lsp: {
      DocumentUpdateHandler: (services) => new UpdateHandler(services, lab),
      ExecuteCommandHandler: () => new CommandHandler(lab),
      WorkspaceSymbolProvider: () => undefined,
    },
  };

  const [navigation, outline] = [new NavigationProvider(lab), new Outline(lab)];
  const languageModule: Module<LangiumServices, PartialLangiumServices> = {
    references: {
      ScopeComputation: (services) => new NoScopes(services),
      Linker: (services) => new NoLinker(services),
    },
    workspace: { ReferenceDescriptionProvider: () => new NoReferences() },
    validation: { DocumentValidator: () => lab.Diagnostics },
    lsp: {
      CodeLensProvider: () => new LensProvider(lab),
      InlayHintProvider: () => new HintProvider(lab),
      HoverProvider: () => new Hovers(lab),
      CompletionProvider: () => new Completer(lab),
      CodeActionProvider: () => new CodeActions(lab),
      RenameProvider: () => new Renamer(lab),
      Formatter: () => new FormattingProvider(lab),
      SemanticTokenProvider: () => new Highlighter(lab),
      DefinitionProvider: () => navigation,
      ReferencesProvider: () => navigation,
      DocumentHighlightProvider: () => navigation,
      DocumentLinkProvider: () => navigation,
      DocumentSymbolProvider: () => outline,
      FoldingRangeProvider: () => outline,
    },
  };

  const shared: LangiumSharedServices = inject(
    createDefaultSharedModule({ connection, ...EmptyFileSystem }),
    ContractGeneratedSharedModule,
    sharedModule,
  );
  shared.ServiceRegistry.register(
    inject(createDefaultModule({ shared }), ContractGeneratedModule, syntaxModule(host.heapBytes), languageModule),
  );
  lab.Client.listen();
  lab.Reports.listen();
  return { shared, lab };
}
