import { type DocumentValidator, type LangiumDocument, URI } from 'langium';
import { type Diagnostic, DiagnosticSeverity, DiagnosticTag, type Location, Range } from 'vscode-languageserver';
import { type Problem, type Related, SEVERITIES } from '../problems.js';
import type { OpenFile } from './files.js';
import type { Lab } from './module.js';

const SEVERITY = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
};

export class DiagnosticsProvider implements DocumentValidator {
  constructor(private readonly lab: Lab) {}

  async validateDocument(document: LangiumDocument): Promise<Diagnostic[]> {
    const file = this.lab.Files.of(document);
    return file.analysis.problems.map((problem) => toDiagnostic(file, problem));
  }
}

export function toDiagnostic(file: OpenFile, { code, span, message, related }: Problem): Diagnostic {
  const locate = (note: Related): Location =>
    'span' in note
      ? { uri: file.uri, range: file.range(note.span) }
      : { uri: URI.file(note.file).toString(), range: Range.create(note.line - 1, 0, note.line - 1, 0) };
  return {
    source: 'contract',
    severity: SEVERITY[SEVERITIES[code]],
    code,
    message,
    range: file.range(span),
    tags: code === 'unused' ? [DiagnosticTag.Unnecessary] : undefined,
    relatedInformation: related?.map((note) => ({ location: locate(note), message: note.message })),
  };
}
