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
import { syntaxModule } from '../syntax/services.js';
import { ClassChecks } from './class-checks.js';
import { Client } from './client.js';
import { CommandHandler } from './commands.js';
import { DiagnosticsProvider } from './diagnostics.js';
import { Files } from './files.js';
import { HintProvider } from './hints.js';
import { LensProvider } from './lenses.js';
import { Runs } from './runs.js';
import { SettingsProvider } from './settings.js';
import { NoLinker, NoReferences, NoScopes, OpenFilesOnly, SingleLanguage, UpdateHandler } from './workspace.js';

/** The services that Contract Lab adds to Langium's. */
export interface Lab {
  host: Host;
  shared: LangiumSharedServices;
  Client: Client;
  Files: Files;
  Runs: Runs;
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
  return { shared, lab };
}
