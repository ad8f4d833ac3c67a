import type { TextDocument } from 'langium';
import { type Problem, type Related, SEVERITIES, type Span } from '../base/problems.js';

/** A file's text, with the name that diagnostics show. */
interface NamedText {
  name: string;
  text: TextDocument;
}

export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Diagnostic extends Place {
  severity: string;
  code: string;
  message: string;
  related?: (Place & { message: string })[];
}

export function toDiagnostic(file: NamedText, { code, span, message, related }: Problem): Diagnostic {
  const notes = related?.map((note) => ({ ...placeOfRelated(file, note), message: note.message }));
  return {
    severity: SEVERITIES[code],
    code,
    ...placeOf(file, span),
    message,
    ...(notes?.length && { related: notes }),
  };
}

function placeOf({ name, text }: NamedText, span: Span): Place {
  const { line, character } = text.positionAt(span.offset);
  return { file: name, line: line + 1, column: character + 1 };
}

const placeOfRelated = (file: NamedText, note: Related): Place =>
  'span' in note ? placeOf(file, note.span) : { file: note.file, line: note.line, column: 1 };
