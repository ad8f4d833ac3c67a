import { DocumentState, type LangiumDocument, TextDocument, URI, UriUtils } from 'langium';
import type { Position, Range, TextEdit } from 'vscode-languageserver';
import { type AnalysedInstance, type Analysis, analyse } from '../analysis.js';
import { DataFiles } from '../data/data-files.js';
import { type Edit, type Span, spanOf } from '../problems.js';
import type { ContractParse } from '../syntax/parser.js';
import type { Lab } from './module.js';

/** One version of an open file. It keeps its own text, so its positions stay right while the user types on. */
export class OpenFile {
  readonly text: TextDocument;

  constructor(
    readonly uri: string,
    readonly parse: ContractParse,
    readonly analysis: Analysis,
    /** The data files that it read, each with its stamp at the time. */
    readonly stamps: ReadonlyMap<string, string>,
  ) {
    this.text = TextDocument.create(uri, 'contract', 0, parse.value.$cstNode?.root.fullText ?? '');
  }

  range({ offset, end }: Span): Range {
    return { start: this.text.positionAt(offset), end: this.text.positionAt(end) };
  }

  span({ start, end }: Range): Span {
    return { offset: this.text.offsetAt(start), end: this.text.offsetAt(end) };
  }

  textEdit(edit: Edit): TextEdit {
    return { range: this.range(edit), newText: edit.text };
  }

  /** The instance around a position, or the last one before it. */
  instanceAt(position: Position): AnalysedInstance | undefined {
    const offset = this.text.offsetAt(position);
    return this.analysis.instances.findLast(({ node }) => spanOf(node).offset <= offset);
  }
}

/** Data files are polled, which works in every editor and outside the workspace too. */
const POLL_MS = 400;

/** Analyses each version of a file once, and again when one of its data files changes. */
export class Files {
  private readonly open = new Map<string, OpenFile>();
  private readonly data: DataFiles;
  private poll: ReturnType<typeof setInterval> | undefined;

  constructor(private readonly lab: Lab) {
    this.data = new DataFiles(lab.host);
  }

  of(document: LangiumDocument): OpenFile {
    const { ClassChecks, Runs, Diagnostics } = this.lab;
    const uri = document.uri.toString();
    const parse = document.parseResult as ContractParse;
    const known = this.open.get(uri);
    if (known?.parse === parse && !this.isStale(known)) return known;

    const { folder, allowed } = this.dataAccess(uri);
    const data = this.data.sourceFor(folder, allowed);
    const file = new OpenFile(uri, parse, analyse(parse, { data }), data.stamps);
    if (!this.isOpen(uri)) return file;
    this.open.set(uri, file);
    ClassChecks.follow(file);
    Runs.follow(file);
    if (known?.parse === parse) Diagnostics.publish(uri);
    if (data.stamps.size > 0) this.poll ??= setInterval(() => this.lookForChanges(), POLL_MS);
    return file;
  }

  /** Where a file's data paths start from, and in an untrusted workspace where they must stay. */
  dataAccess(uri: string): { folder?: string; allowed?: string[] } {
    const { options, folders } = this.lab.Client;
    const parsed = URI.parse(uri);
    return {
      folder: parsed.scheme === 'file' ? UriUtils.dirname(parsed).fsPath : undefined,
      allowed: options.isTrusted === false ? folders : undefined,
    };
  }

  close(uri: string): void {
    this.open.delete(uri);
    this.lab.Runs.close(uri);
    this.lab.ClassChecks.close(uri);
    this.lab.Client.refresh();
  }

  dispose(): void {
    clearInterval(this.poll);
    this.lab.Runs.dispose();
    this.lab.ClassChecks.dispose();
  }

  /** The file with every edit received so far, or undefined if it is not open. */
  async latest(uri: string): Promise<OpenFile | undefined> {
    const { WorkspaceManager, WorkspaceLock, LangiumDocuments } = this.lab.shared.workspace;
    await WorkspaceManager.ready;
    return WorkspaceLock.read(() => {
      const document = LangiumDocuments.getDocument(URI.parse(uri));
      return document && document.state >= DocumentState.Parsed && this.isOpen(uri) ? this.of(document) : undefined;
    });
  }

  private lookForChanges(): void {
    const files = [...this.open.values()];
    for (const file of files) if (this.isStale(file)) this.latest(file.uri);
    // A typo may hide a `from` line for a moment, which is no reason to read its file again.
    if (files.every((file) => file.parse.problems.length === 0))
      this.data.keepOnly(new Set(files.flatMap((file) => [...file.stamps.keys()])));
  }

  private isStale({ stamps }: OpenFile): boolean {
    return [...stamps].some(([path, stamp]) => this.lab.host.stamp(path) !== stamp);
  }

  private isOpen(uri: string): boolean {
    return this.lab.shared.workspace.TextDocuments.get(uri) !== undefined;
  }
}
