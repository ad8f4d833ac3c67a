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
import type { Host } from '../base/host.js';
import { ContractGeneratedModule, ContractGeneratedSharedModule } from '../generated/module.js';
import type { ContractLexer } from '../syntax/lexer.js';
import { syntaxModule } from '../syntax/services.js';
import { CodeActions } from './features/code-actions.js';
import { CommandHandler } from './features/commands.js';
import { Completer } from './features/completion.js';
import { FormattingProvider } from './features/formatter.js';
import { HintProvider } from './features/hints.js';
import { Hovers } from './features/hover.js';
import { LensProvider } from './features/lenses.js';
import { NavigationProvider } from './features/navigation.js';
import { Outline } from './features/outline.js';
import { Renamer } from './features/rename.js';
import { Reports } from './features/reports.js';
import { Highlighter } from './features/semantic-tokens.js';
import { watchViews } from './features/views.js';
import { ClassChecks } from './state/class-checks.js';
import { Client } from './state/client.js';
import { DiagnosticsProvider } from './state/diagnostics.js';
import { Files } from './state/files.js';
import type { Lab } from './state/lab.js';
import { Runs } from './state/runs.js';
import { SettingsProvider } from './state/settings.js';
import { DataLinker, NoReferences, NoScopes, OpenFilesOnly, SingleLanguage, UpdateHandler } from './workspace.js';

export function createServices(connection: Connection, host: Host): { shared: LangiumSharedServices; lab: Lab } {
  const labModule: Module<Lab> = {
    host: () => host,
    shared: () => shared,
    Client: (lab) => new Client(lab, connection),
    Files: (lab) => new Files(lab),
    Runs: (lab) => new Runs(lab),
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

  const [navigation, outline, lenses] = [new NavigationProvider(lab), new Outline(lab), new LensProvider(lab)];
  const languageModule: Module<LangiumServices, PartialLangiumServices> = {
    references: {
      ScopeComputation: (services) => new NoScopes(services),
      Linker: (services) => new DataLinker(services, lab),
    },
    workspace: { ReferenceDescriptionProvider: () => new NoReferences() },
    validation: { DocumentValidator: () => lab.Diagnostics },
    lsp: {
      CodeLensProvider: () => lenses,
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
  new Reports(lab).listen();
  watchViews(lab, lenses);
  return { shared, lab };
}
