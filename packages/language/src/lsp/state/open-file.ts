import { TextDocument } from 'langium';
import type { Position, Range, TextEdit } from 'vscode-languageserver';
import type { AnalysedInstance, Analysis } from '../../analysis/analyse.js';
import { type Edit, type Span, spanOf } from '../../base/problems.js';
import type { DataSet } from '../../data/data-files.js';
import type { ContractParse } from '../../syntax/parser.js';

/** One version of an open file. It keeps its own text, so its positions stay right while the user types on. */
export class OpenFile {
  readonly text: TextDocument;

  constructor(
    readonly uri: string,
    readonly parse: ContractParse,
    readonly analysis: Analysis,
    readonly data: DataSet,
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
