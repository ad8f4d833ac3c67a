import { DEFAULT_TIME_LIMIT } from '@contract-lab/solver/model';
import { DEFAULT_EPSILON, DEFAULT_XI } from '@contract-lab/solver/questions';
import { type ConfigurationProvider, type ConfigurationSectionUpdate, Emitter } from 'langium';
import {
  DidChangeConfigurationNotification,
  type DidChangeConfigurationParams,
  type InitializeParams,
} from 'vscode-languageserver';
import type { InitializationOptions, Settings } from '../protocol.js';
import type { Lab } from './lab.js';

const DEFAULTS: Settings = {
  timeLimit: DEFAULT_TIME_LIMIT,
  liveSolve: true,
  threads: 0,
  epsilon: DEFAULT_EPSILON,
  xi: DEFAULT_XI,
};

const RULES: Record<keyof Settings, { wanted: string; accepts(value: number): boolean }> = {
  timeLimit: { wanted: 'a number above 0', accepts: (seconds) => seconds > 0 },
  liveSolve: { wanted: 'true or false', accepts: () => true },
  threads: { wanted: 'a whole number, or 0 for every core', accepts: (count) => Number.isInteger(count) && count >= 0 },
  epsilon: { wanted: 'a number between 0 and 1', accepts: (epsilon) => epsilon > 0 && epsilon < 1 },
  xi: { wanted: 'a number above 1', accepts: (xi) => xi > 1 },
};

/** Takes the `contract` settings however the client offers them, and never makes a run wait for them. */
export class SettingsProvider implements ConfigurationProvider {
  readonly ready = Promise.resolve();
  readonly onConfigurationSectionUpdate = new Emitter<ConfigurationSectionUpdate>().event;
  current = DEFAULTS;
  /** What holds where the client's configuration says nothing: the defaults, or the initialization options. */
  private fallback = DEFAULTS;
  private readonly complaints = new Set<string>();

  constructor(private readonly lab: Lab) {}

  initialize({ initializationOptions }: InitializeParams): void {
    this.take((initializationOptions as InitializationOptions | undefined)?.settings);
    this.fallback = this.current;
  }

  async initialized(): Promise<void> {
    const { capabilities, connection } = this.lab.Client;
    if (capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
      connection.client.register(DidChangeConfigurationNotification.type, { section: 'contract' }).catch(() => {});
    await this.pull();
  }

  updateConfiguration({ settings }: DidChangeConfigurationParams): void {
    if (settings?.contract || !this.lab.Client.capabilities.workspace?.configuration) this.take(settings?.contract);
    else this.pull();
  }

  async getConfiguration(_language: string, name: string) {
    return this.current[name as keyof Settings];
  }

  private async pull(): Promise<void> {
    const { capabilities, connection } = this.lab.Client;
    if (capabilities.workspace?.configuration)
      this.take(await connection.workspace.getConfiguration('contract').catch(() => undefined));
  }

  private take(offered: Partial<Settings> | null | undefined): void {
    const usable = Object.entries(RULES).flatMap(([name, { wanted, accepts }]) => {
      const [value, fallback] = [offered, this.fallback].map((settings) => settings?.[name as keyof Settings]);
      if (value === undefined || value === null) return [];
      if (typeof value === typeof fallback && accepts(Number(value))) return [[name, value]];
      const complaint = `The setting contract.${name} must be ${wanted}, but is ${JSON.stringify(value)}. Using ${fallback}.`;
      if (!this.complaints.has(complaint)) this.lab.Client.show('Warning', complaint);
      this.complaints.add(complaint);
      return [];
    });
    this.current = { ...this.fallback, ...Object.fromEntries(usable) };
  }
}
