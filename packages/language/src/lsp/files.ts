import { DocumentState, type LangiumDocument, TextDocument, URI } from 'langium';
import type { Position, Range } from 'vscode-languageserver';
import { type AnalysedInstance, type Analysis, analyse } from '../analysis.js';
import { type Span, spanOf } from '../problems.js';
import type { ContractParse } from '../syntax/parser.js';
import type { Lab } from './module.js';

/** One version of an open file. It keeps its own text, so its positions stay right while the user types on. */
export class OpenFile {
  readonly text: TextDocument;

  constructor(
    readonly uri: string,
    readonly parse: ContractParse,
    readonly analysis: Analysis,
  ) {
    this.text = TextDocument.create(uri, 'contract', 0, parse.value.$cstNode?.root.fullText ?? '');
  }

  range({ offset, end }: Span): Range {
    return { start: this.text.positionAt(offset), end: this.text.positionAt(end) };
  }

  span({ start, end }: Range): Span {
    return { offset: this.text.offsetAt(start), end: this.text.offsetAt(end) };
  }

  /** The instance around a position, or the last one before it. */
  instanceAt(position: Position): AnalysedInstance | undefined {
    const offset = this.text.offsetAt(position);
    return this.analysis.instances.findLast(({ node }) => spanOf(node).offset <= offset);
  }
}

/** Analyses each version of a file once. */
export class Files {
  private readonly analysed = new WeakMap<object, OpenFile>();

  constructor(private readonly lab: Lab) {}

  of(document: LangiumDocument): OpenFile {
    const parse = document.parseResult as ContractParse;
    let file = this.analysed.get(parse);
    if (!file) {
      file = new OpenFile(document.uri.toString(), parse, analyse(parse));
      this.analysed.set(parse, file);
      if (this.isOpen(file.uri)) {
        this.lab.ClassChecks.follow(file);
        this.lab.Runs.follow(file);
      }
    }
    return file;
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

  private isOpen(uri: string): boolean {
    return this.lab.shared.workspace.TextDocuments.get(uri) !== undefined;
  }
}
