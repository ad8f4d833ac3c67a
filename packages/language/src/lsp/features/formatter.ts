import type { LangiumDocument } from 'langium';
import type { Formatter } from 'langium/lsp';
import type { DocumentFormattingParams, DocumentRangeFormattingParams, TextEdit } from 'vscode-languageserver';
import { formatEdits } from '../../syntax/format.js';
import type { Lab } from '../state/lab.js';

export class FormattingProvider implements Formatter {
  readonly formatOnTypeOptions = undefined;

  constructor(private readonly lab: Lab) {}

  formatDocument(
    document: LangiumDocument,
    { options, range }: DocumentFormattingParams & Partial<DocumentRangeFormattingParams>,
  ): TextEdit[] {
    const file = this.lab.Files.of(document);
    const unit = options.insertSpaces ? ' '.repeat(options.tabSize) : '\t';
    const { offset, end } = range ? file.span(range) : { offset: 0, end: Infinity };
    const edits = formatEdits(file.text.getText(), file.parse, this.lab.lexer, unit);
    return edits.filter((edit) => edit.end >= offset && edit.offset < end).map((edit) => file.textEdit(edit));
  }

  formatDocumentRange = this.formatDocument;

  formatDocumentOnType = () => [];
}
