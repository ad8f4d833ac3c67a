import type { AstNode } from 'langium';
import { LIMITS } from '../base/limits.js';
import { type Code, Fault, fail, isError, type Problem, type Span, spanOf } from '../base/problems.js';
import type { InstanceDeclaration } from '../generated/ast.js';
import { shownName } from '../syntax/names.js';

const MAX_PROBLEMS_PER_CODE = 100;

/** Collects the problems of one instance, and counts its work against the limit. */
export class Reporter {
  readonly problems: Problem[] = [];
  /** The warnings that the input may have been misread. They are shown beside every result. */
  readonly doubts: Problem[] = [];
  /** Something could not be elaborated, so there is no instance to solve. */
  failed = false;
  steps = 0;
  private readonly counts = new Map<Code, number>();
  private readonly places = new Set<string>();

  constructor(readonly node: InstanceDeclaration) {}

  /** Whether something is written in this instance, and not in one that it extends. */
  owns(part: AstNode | Span): boolean {
    const [{ offset }, own] = [spanOf(part), spanOf(this.node)];
    return !this.node.parent || (own.offset <= offset && offset <= own.end);
  }

  /** A problem in an inherited item is this instance's, so it shows on the name after `extends`. */
  claim(problem: Problem): Problem {
    if (!this.node.parent || this.owns(problem.span)) return problem;
    const related = [{ span: problem.span, message: 'The inherited item' }, ...(problem.related ?? [])];
    const { code, needsWhole } = problem;
    return {
      code,
      needsWhole,
      related,
      span: spanOf(this.node.parent),
      message: `In what ${shownName(this.node.name)} inherits: ${problem.message}`,
    };
  }

  report(problem: Problem): void {
    this.failed ||= isError(problem);
    const place = `${problem.code} ${problem.span.offset} ${problem.span.end}`;
    if (this.places.has(place) || this.isFull(problem.code)) return;
    this.places.add(place);
    this.counts.set(problem.code, (this.counts.get(problem.code) ?? 0) + 1);
    const more =
      this.counts.get(problem.code) === MAX_PROBLEMS_PER_CODE ? ' Further ones like this are not listed.' : '';
    this.problems.push({ ...problem, message: problem.message + more });
  }

  /** A file that is named twice raises each doubt once. */
  doubt(problem: Problem): void {
    const isKnown = this.doubts.some(({ message }) => message === problem.message);
    if (this.isFull(problem.code) || (isKnown && problem.related)) return;
    if (!isKnown) this.doubts.push(problem);
    this.report(problem);
  }

  isFull(code: Code): boolean {
    return (
      (this.counts.get(code) ?? 0) >=
      (code.startsWith('limit-') && code !== 'limit-magnitude' ? 1 : MAX_PROBLEMS_PER_CODE)
    );
  }

  /** Runs one piece of work, so that its failure is reported and the next piece still gets checked. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.failed = true;
      if (error.problem) this.report(error.problem);
      return undefined;
    }
  }

  /** Counts loop steps and entries before they are made. */
  spend(steps: number, at: AstNode | Span): void {
    this.steps += steps;
    if (this.steps <= LIMITS.entries) return;
    fail(
      'limit-entries',
      at,
      'This passes the limit of 20,000,000 entries in an instance. Every loop step counts, kept or not.',
    );
  }
}
