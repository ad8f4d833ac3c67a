import type { LangiumSharedServices } from 'langium/lsp';
import type { Host } from '../../base/host.js';
import type { ContractLexer } from '../../syntax/lexer.js';
import type { ClassChecks } from './class-checks.js';
import type { Client } from './client.js';
import type { DiagnosticsProvider } from './diagnostics.js';
import type { Files } from './files.js';
import type { Runs } from './runs.js';
import type { SettingsProvider } from './settings.js';

/** The services that Contract Lab adds to Langium's. */
export interface Lab {
  host: Host;
  shared: LangiumSharedServices;
  Client: Client;
  Files: Files;
  Runs: Runs;
  lexer: ContractLexer;
  ClassChecks: ClassChecks;
  Settings: SettingsProvider;
  Diagnostics: DiagnosticsProvider;
}
