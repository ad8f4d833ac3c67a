import type { Colors } from 'picocolors/types.js';
import stringWidth from 'string-width';
import type { Problem, Span } from '../base/problems.js';
import { printable } from '../base/words.js';
import { type Place, toDiagnostic } from '../presentation/diagnostics.js';
import type { SourceFile } from './sources.js';

const MAX_EXCERPT = 110;

export function renderProblem(file: SourceFile, problem: Problem, colors: Colors): string {
  const { severity, code, message, related = [], ...place } = toDiagnostic(file, problem);
  const paint = severity === 'error' ? colors.red : severity === 'warning' ? colors.yellow : colors.cyan;
  const where = ({ file, line, column }: Place) => printable(`${file}:${line}:${column}`);
  return [
    `${colors.bold(where(place))}: ${paint(severity)}: ${printable(message)} ${colors.dim(`[${code}]`)}`,
    ...excerpt(file, problem.span, paint),
    ...related.map((note) => `  ${colors.dim('note:')} ${where(note)}: ${printable(note.message)}`),
  ].join('\n');
}

/** The source line, cut down to the part around the fault, with carets under it. */
function excerpt({ text }: SourceFile, span: Span, paint: (text: string) => string): string[] {
  if (span.end === 0) return [];
  const { line, character } = text.positionAt(span.offset);
  const from = Math.max(0, character - MAX_EXCERPT * (character > MAX_EXCERPT - 20 ? 0.5 : 1));
  const start = span.offset - character + from;
  const [source] = text
    .getText()
    .slice(start, start + MAX_EXCERPT + 1)
    .split(/[\r\n]/);
  const shown = (part: string) => printable(part.replaceAll('\t', '  '));
  const lead = from > 0 ? '…' : '';
  const before = lead + shown(source.slice(0, character - from));
  const marked = shown(source.slice(character - from, span.end - start));
  const gutter = String(line + 1);
  return [
    ` ${gutter} | ${lead}${shown(source.slice(0, MAX_EXCERPT))}${source.length > MAX_EXCERPT ? '…' : ''}`,
    ` ${' '.repeat(gutter.length)} | ${' '.repeat(stringWidth(before))}${paint('^'.repeat(Math.max(1, stringWidth(marked))))}`,
  ];
}
