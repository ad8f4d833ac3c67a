import type { Team } from '@contract-lab/solver';
import { NumberError, type Real } from '@contract-lab/solver/numbers';
import type { AstNode } from 'langium';
import { amountFault } from '../base/amounts.js';
import { LIMITS } from '../base/limits.js';
import { type Code, Fault, fail, isError, type Problem, type Span, spanOf } from '../base/problems.js';
import type { DataSet } from '../data/data-files.js';
import type { Sheet } from '../data/sheet.js';
import type {
  Clause,
  CoversLine,
  DataPath,
  HireDeclaration,
  InstanceDeclaration,
  Item,
  TableRow,
} from '../generated/ast.js';
import { Definitions } from './definitions.js';
import { Functions } from './expressions/functions.js';
import { Residuals } from './expressions/residuals.js';
import type { TextJoin } from './expressions/text-join.js';
import type { TextMatch } from './expressions/text-match.js';
import { Namespace, shownName } from './namespace.js';

export interface ElaborationOptions {
  /** Values that replace those of the parameters with these names. */
  params?: ReadonlyMap<string, Real>;
  data?: DataSet;
}

/** A name in the source, with what it turned out to mean. */
export interface Occurrence {
  kind:
    | 'agent'
    | 'element'
    | 'param'
    | 'team'
    | 'variable'
    | 'instance'
    | 'clause'
    | 'offer'
    | 'function'
    | 'data'
    | 'attribute';
  node: AstNode & { name: string; indices?: unknown[] };
  declares: boolean;
  /** For a variable, the loop, formula or parameter that binds it. */
  binder?: AstNode;
  /** For an agent or element: its number, or `MANY` where a loop makes it several. */
  target?: number;
  /** It names one of the `owners`. */
  isOwner?: boolean;
}

export const MANY = -1;

const MAX_PROBLEMS_PER_CODE = 100;

/** The state of one instance's elaboration. */
export class Context {
  readonly problems: Problem[] = [];
  readonly occurrences: Occurrence[] = [];
  readonly agents = new Namespace(this, 'agent');
  /** Where some agent has several actions, `agents` holds the actions, and this the agents who take them. */
  readonly owners = new Namespace(this, 'agent');
  hasActions = false;
  readonly elements = new Namespace(this, 'element');
  readonly definitions: Definitions;
  readonly functions = new Functions(this);
  readonly residuals = new Residuals();
  /** Its own items, and those that it inherits. */
  items: Item[];
  readonly textMatches = new Map<object, TextMatch | TextJoin>();
  /** The names that were read from cells, each with the path of a file that holds it. */
  readonly namesInCells = new Map<string, string>();
  /** The data files that it names. */
  readonly links: {
    node: DataPath;
    uri: string;
    sheet?: Sheet;
    agents?: readonly string[];
    attributes: Set<number>;
  }[] = [];
  readonly brokenFiles = new Set<string>();
  /** The source of the parts of the reward and of the hiring rules, by their numbers. */
  readonly origins: {
    clauses: Clause[];
    covers: Map<number, CoversLine>;
    rules: HireDeclaration[];
    rowOf?(team: Team): TableRow | undefined;
  } = {
    clauses: [],
    rules: [],
    covers: new Map(),
  };
  /** Something could not be elaborated, so there is no instance to solve. */
  failed = false;
  /** A data file is still being read. */
  isWaiting = false;
  /** The warnings that the input may have been misread. They are shown beside every result. */
  readonly doubts: Problem[] = [];
  steps = 0;
  /** How many arguments of `random` were fractions. */
  fractionalSeeds = 0;
  private readonly counts = new Map<Code, number>();
  private readonly places = new Set<string>();

  constructor(
    readonly node: InstanceDeclaration,
    readonly options: ElaborationOptions,
  ) {
    this.items = node.items;
    this.definitions = new Definitions(this);
    this.occurrences.push({ kind: 'instance', node, declares: true });
    if (node.parent) this.occurrences.push({ kind: 'instance', node: node.parent, declares: false });
  }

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

  /** What to do about a name that was expected to be an action, if actions are the cause. */
  actionAdvice(name: string): string | undefined {
    if (this.owners.find(name) !== undefined) return 'That is an agent with actions, and here one of those belongs.';
    const unread = this.links.find(({ sheet }) => !this.hasActions && sheet?.actions?.names.distinct.includes(name));
    return (
      unread &&
      `To read the actions in ${unread.node.path}, where each agent has one row, add: columns { action: "action" }`
    );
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

/** Places an arithmetic failure in the source. */
export function placed<T>(at: AstNode | Span, calculate: () => T): T {
  try {
    return calculate();
  } catch (error) {
    throw error instanceof NumberError
      ? new Fault({ code: error.code, message: error.message, span: spanOf(at) })
      : error;
  }
}

export function checkAmount(value: Real, at: AstNode, what: () => string, isShare = false): Real {
  const fault = amountFault(value, isShare);
  return fault ? fail(fault.code, at, `${what()} ${fault.complaint}`) : value;
}
