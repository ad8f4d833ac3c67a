import type { AstNode } from 'langium';

/** A stretch of the source, in UTF-16 offsets. */
export interface Span {
  offset: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
}

/** A place in the source, or a line of a data file, which people know as `file`. */
export type Related = { message: string } & ({ span: Span } | { uri: string; file: string; line: number });

/** Every diagnostic's stable code, with its severity. */
export const SEVERITIES = {
  syntax: 'error',
  'type-mismatch': 'error',
  'unknown-name': 'error',
  duplicate: 'error',
  cycle: 'error',
  negative: 'error',
  'out-of-range': 'error',
  'invalid-number': 'error',
  'division-by-zero': 'error',
  'non-finite': 'error',
  'no-reward': 'error',
  'faulty-parent': 'error',
  'no-clause': 'error',
  'no-action': 'error',
  'no-aim': 'error',
  'unsupported-combination': 'error',
  'limit-actions': 'error',
  'missing-rows': 'error',
  'false-claim': 'error',
  'limit-table': 'error',
  'limit-file-size': 'error',
  'limit-agents': 'error',
  'limit-entries': 'error',
  'limit-nesting': 'error',
  'limit-digits': 'error',
  'limit-magnitude': 'error',
  'unreadable-file': 'error',
  'unwritable-file': 'error',
  'untrusted-file': 'error',
  'data-format': 'error',
  'ambiguous-number': 'error',
  'run-failed': 'error',
  'algorithm-refused': 'error',
  'internal-error': 'error',
  'no-instance': 'warning',
  'empty-clause': 'warning',
  'dominated-clause': 'warning',
  'idle-agent': 'warning',
  'assumed-number': 'warning',
  'ignored-column': 'warning',
  'total-row': 'warning',
  'similar-names': 'warning',
  'list-in-cell': 'warning',
  'missing-value': 'warning',
  'mixed-units': 'warning',
  'repeated-rows': 'warning',
  'unmatched-key': 'warning',
  'assumed-date': 'warning',
  'swallowed-row': 'warning',
  'stray-row': 'warning',
  'hidden-cells': 'warning',
  'merged-cells': 'warning',
  uncalculated: 'warning',
  'shared-column': 'warning',
  'split-number': 'warning',
  'open-else': 'warning',
  'unmatched-text': 'warning',
  'ignored-option': 'warning',
  'failed-show': 'warning',
  'over-offered': 'warning',
  'uneven-weights': 'warning',
  'worse-equilibrium': 'warning',
  'not-normalized': 'warning',
  'not-monotone': 'warning',
  'undecided-claim': 'warning',
  unused: 'hint',
  'costly-agent': 'hint',
  'shared-baseline': 'hint',
  'algorithm-skipped': 'hint',
} as const;

export type Code = keyof typeof SEVERITIES;

export interface Problem {
  code: Code;
  message: string;
  span: Span;
  related?: Related[];
  /** Computed on request, since few are ever looked at. */
  fixes?: () => Fix[];
  /** A number had to be whole, and was not. */
  needsWhole?: boolean;
}

export const isError = (problem: Problem): boolean => SEVERITIES[problem.code] === 'error';

/** Abandons the item being elaborated. Without a problem, the cause has been reported already. */
export class Fault {
  constructor(readonly problem?: Problem) {}
}

export function fail(
  code: Code,
  at: AstNode | Span,
  message: string,
  extra?: Pick<Problem, 'related' | 'fixes' | 'needsWhole'>,
): never {
  throw new Fault({ code, message, span: spanOf(at), ...extra });
}

export function spanOf(at: AstNode | Span): Span {
  const { offset, end } = '$type' in at ? (at.$cstNode ?? { offset: 0, end: 0 }) : at;
  return { offset, end };
}
