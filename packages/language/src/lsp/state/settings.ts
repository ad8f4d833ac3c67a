import { DEFAULT_TIME_LIMIT } from '@contract-lab/solver/model';
import { DEFAULT_EPSILON, DEFAULT_XI } from '@contract-lab/solver/questions';
import { type ConfigurationProvider, type ConfigurationSectionUpdate, Emitter } from 'langium';
import type { DidChangeConfigurationParams, InitializeParams } from 'vscode-languageserver';
import type { InitializationOptions, Settings } from '../protocol.js';
import type { Lab } from './lab.js';

const DEFAULTS: Settings = { timeLimit: DEFAULT_TIME_LIMIT, liveSolve: true, epsilon: DEFAULT_EPSILON, xi: DEFAULT_XI };

/** Takes the `contract` settings however the client offers them, and never makes a run wait for them. */
export class SettingsProvider implements ConfigurationProvider {
  readonly ready = Promise.resolve();
  readonly onConfigurationSectionUpdate = new Emitter<ConfigurationSectionUpdate>().event;
  current = DEFAULTS;
  private canPull = false;

  constructor(private readonly lab: Lab) {}

  initialize({ capabilities, initializationOptions }: InitializeParams): void {
    this.canPull = Boolean(capabilities.workspace?.configuration);
    this.take((initializationOptions as InitializationOptions | undefined)?.settings);
  }

  async initialized(): Promise<void> {
    if (this.canPull)
      this.take(await this.lab.Client.connection.workspace.getConfiguration('contract').catch(() => undefined));
  }

  updateConfiguration({ settings }: DidChangeConfigurationParams): void {
    if (settings?.contract) this.take(settings.contract);
    else this.initialized();
  }

  async getConfiguration(_language: string, name: string) {
    return this.current[name as keyof Settings];
  }

  private take(offered: Partial<Settings> | null | undefined): void {
    const isUsable = ([name, value]: [string, unknown]) =>
      typeof value === typeof DEFAULTS[name as keyof Settings] && (typeof value !== 'number' || value > 0);
    this.current = { ...this.current, ...Object.fromEntries(Object.entries(offered ?? {}).filter(isUsable)) };
  }
}
