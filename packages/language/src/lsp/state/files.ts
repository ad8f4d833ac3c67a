import { DocumentState, type LangiumDocument, URI, UriUtils } from 'langium';
import { type Analysis, analyse, analysing } from '../../analysis/analyse.js';
import { DataFiles, type DataRequest, type DataSet, isSameData } from '../../data/data-files.js';
import type { Access } from '../../data/locate.js';
import { dataRequests } from '../../elaboration/tables/data-requests.js';
import { Runner } from '../../runs/runner.js';
import type { ContractParse } from '../../syntax/parser.js';
import { storageThrough } from './client-storage.js';
import type { Lab } from './lab.js';
import { OpenFile } from './open-file.js';

/** Data files are polled, which works in every editor and outside the workspace too. */
const POLL_MS = 400;

/** Scenarios get this long after each edit. The rest wait for a pause in the typing, and then come in slices of this length. */
const [SLICE_MS, PAUSE_MS] = [8, 200];

/** Analyses each version of a file once, and again when one of its data files changes. */
export class Files {
  private readonly open = new Map<string, OpenFile>();
  private readonly dataFiles: DataFiles;
  private readonly reader: Runner;
  /** The latest data for each version of a file. */
  private readonly loaded = new WeakMap<ContractParse, DataSet>();
  /** By URI, the analysis of scenarios that is under way. */
  private readonly finishing = new Map<string, Promise<void>>();
  private poll: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly lab: Lab) {
    this.reader = new Runner(lab.host);
    this.dataFiles = new DataFiles(
      storageThrough(lab.Client, lab.host.storage),
      (input) => this.reader.start('read', input).result,
    );
  }

  /** Reads the data files that a document names, unless they are unchanged. It must come before `of`. */
  async load(document: LangiumDocument): Promise<void> {
    const parse = document.parseResult as ContractParse;
    const data = await this.dataFiles.load(dataRequests(parse.value.instances), this.accessFrom(document.uri));
    const known = this.loaded.get(parse);
    if (!known || !isSameData(known, data)) this.loaded.set(parse, data);
  }

  /** The headers of a file that a half-typed line names. */
  async headersOf(document: LangiumDocument, request: DataRequest): Promise<string[]> {
    const [{ reading }] = (await this.dataFiles.load([request], this.accessFrom(document.uri), true)).values();
    return reading && 'sheet' in reading ? reading.sheet.header.filter(Boolean) : [];
  }

  of(document: LangiumDocument): OpenFile {
    const uri = document.uri.toString();
    const parse = document.parseResult as ContractParse;
    const known = this.open.get(uri);
    const data = this.loaded.get(parse) ?? known?.data ?? new Map();
    if (known?.parse === parse && known.data === data) return known;

    let due: number | undefined;
    const isImpatient = () => {
      due ??= performance.now() + SLICE_MS;
      return performance.now() > due;
    };
    const file = new OpenFile(uri, parse, analyse(parse, { data, isImpatient }), data);
    if (!this.isOpen(uri)) return file;
    this.adopt(file, known?.parse === parse);
    if (file.analysis.instances.some(({ context }) => context.awaitsScenarios))
      this.finishing.set(uri, this.finish(file));
    if (data.size > 0) this.watch();
    return file;
  }

  private adopt(file: OpenFile, publishes: boolean): void {
    const { ClassChecks, Runs, Diagnostics } = this.lab;
    this.open.set(file.uri, file);
    ClassChecks.follow(file);
    Runs.follow(file);
    if (publishes) Diagnostics.publish(file.uri);
  }

  /** It gives up as soon as there is a newer version. */
  private async finish(file: OpenFile): Promise<void> {
    const { uri, parse, data } = file;
    const steps = analysing(parse, { data });
    let analysis: Analysis | undefined;
    for (let pause = PAUSE_MS; !analysis; pause = 0) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      if (this.open.get(uri) !== file) return;
      for (const end = performance.now() + SLICE_MS; !analysis && performance.now() < end; )
        analysis = steps.next().value ?? undefined;
    }
    this.adopt(new OpenFile(uri, parse, analysis, data), true);
  }

  /** The latest file, once its scenarios are known too. */
  async whole(uri: string): Promise<OpenFile | undefined> {
    await this.latest(uri);
    await this.finishing.get(uri);
    return this.latest(uri);
  }

  get all(): OpenFile[] {
    return [...this.open.values()];
  }

  close(uri: string): void {
    this.open.delete(uri);
    this.finishing.delete(uri);
    this.lab.Runs.close(uri);
    this.lab.ClassChecks.close(uri);
    this.lab.Client.refresh();
  }

  dispose(): void {
    clearTimeout(this.poll);
    this.open.clear();
    this.reader.dispose();
    this.lab.Runs.dispose();
    this.lab.ClassChecks.dispose();
  }

  /** The file with every edit received so far and its data as saved, or undefined if it is not open. */
  async latest(uri: string): Promise<OpenFile | undefined> {
    const { WorkspaceManager, WorkspaceLock, LangiumDocuments } = this.lab.shared.workspace;
    await WorkspaceManager.ready;
    return WorkspaceLock.read(async () => {
      const document = LangiumDocuments.getDocument(URI.parse(uri));
      if (!document || document.state < DocumentState.Parsed) return undefined;
      await this.load(document);
      return this.isOpen(uri) ? this.of(document) : undefined;
    });
  }

  private accessFrom(uri: URI): Access {
    const { options, folders } = this.lab.Client;
    return {
      folder: uri.scheme === 'untitled' ? undefined : UriUtils.dirname(uri).toString(),
      allowed: options.isTrusted === false ? folders : undefined,
    };
  }

  private watch(): void {
    this.poll ??= setTimeout(async () => {
      for (const { uri, data } of this.all) if (data.size > 0) await this.latest(uri);
      const files = this.all;
      const uris = new Set(files.flatMap(({ data }) => [...data.values()].map(({ uri }) => uri)));
      // A typo may hide a `from` line for a moment, which is no reason to read its file again.
      const isSettled = files.every((file) => file.parse.problems.length === 0);
      if (isSettled) this.dataFiles.keepOnly(uris);
      this.poll = undefined;
      if (uris.size > 0 || !isSettled) this.watch();
    }, POLL_MS);
  }

  private isOpen(uri: string): boolean {
    return this.lab.shared.workspace.TextDocuments.get(uri) !== undefined;
  }
}
