import type { Team } from '@contract-lab/solver';
import { type Real, real } from '@contract-lab/solver/numbers';
import { AstUtils } from 'langium';
import { isStackOverflow } from '../base/fault.js';
import { LIMITS, TOO_DEEP } from '../base/limits.js';
import { Fault, fail, type Problem, spanOf } from '../base/problems.js';
import { braced } from '../base/words.js';
import { isLoop, isParameter, isShowDeclaration, isUse, type ShowDeclaration } from '../generated/ast.js';
import { nameSpan, shownName } from '../syntax/names.js';
import { structure } from '../syntax/precedence.js';
import { infer } from './compiler/compile.js';
import type { Context } from './context.js';
import { removeFix } from './fixes.js';
import { setOf } from './values/sets.js';
import { type Binders, numberOrText, type Variables } from './values/types.js';

type Value = Real | string | boolean;

/** What a show came to. A fault is only a warning, since nothing else rests on a show. */
export type Outcome = { node: ShowDeclaration } & ({ value: Value } | { fault: Problem });

/** What a show can read of a team's contract, unless the model has its own use for the name. */
const FIGURES = ['utility', 'reward', 'payroll'] as const;
export type Figures = Record<(typeof FIGURES)[number], Real>;

/** A trial on everybody only looks for slips, so it is cut short. */
const TRIAL_STEPS = 200_000;

/** The `show` items. They are no part of the instance that is solved, so editing one keeps its result. */
export class Shows {
  /** Those that do not depend on a team. */
  once: Outcome[] = [];
  /** For each named team, in order. */
  named: Outcome[][] = [];
  private readonly codes = new Map<ShowDeclaration, (variables: Variables) => Value>();

  private readonly figures = new Map<ShowDeclaration, (keyof Figures)[]>();

  constructor(private readonly context: Context) {
    const byName = new Map<string, ShowDeclaration>();
    for (const node of context.items.filter(isShowDeclaration)) {
      context.occurrences.push({ kind: 'show', node, declares: true });
      context.attempt(() => {
        const figures = figuresIn(context, node);
        this.codes.set(node, compileShow(context, node, figures));
        if (figures.length > 0) this.figures.set(node, figures);
        const earlier = byName.get(node.name);
        if (earlier) duplicate(node, earlier);
        byName.set(node.name, node);
      });
    }
  }

  /** Evaluates all that needs no solving, and reports its faults. */
  prepare(namedTeams: Team[]): void {
    const { context } = this;
    const nodes = [...this.codes.keys()];
    this.once = nodes.filter((node) => !this.variesByTeam(node)).map((node) => this.evaluate(node, []));
    this.named = namedTeams.map((team) => this.at(team));
    // Attributes, agents and text are looked up only as they are met, and a slip in one should not wait for a solve.
    const slips = nodes
      .filter(({ team }) => team)
      .map((node) => this.evaluate(node, [...context.agents.names.keys()], { isTrial: true }));
    for (const outcome of [...slips, ...this.once, ...this.named.flat()])
      if ('fault' in outcome && outcome.fault.code === 'failed-show') context.report(outcome.fault);
  }

  /** Those that depend on a team. Its contract is asked for only if one of them reads it. */
  at(team: Team, contract?: () => Figures | undefined): Outcome[] {
    const figures = this.readsContract ? contract?.() : undefined;
    return [...this.codes.keys()]
      .filter((node) => this.variesByTeam(node))
      .map((node) => this.evaluate(node, team, { figures }));
  }

  get readsContract(): boolean {
    return this.figures.size > 0;
  }

  /** One show by its name. The contract is asked for only if the show needs it. */
  valueOf(name: string, contract: () => Figures & { team: Team }): Outcome | undefined {
    const node = [...this.codes.keys()].find((each) => each.name === name);
    const figures = node && this.variesByTeam(node) ? contract() : undefined;
    return node && this.evaluate(node, figures?.team ?? [], { figures });
  }

  private variesByTeam(node: ShowDeclaration): boolean {
    return node.team !== undefined || this.figures.has(node);
  }

  private evaluate(
    node: ShowDeclaration,
    team: Team,
    { isTrial, figures }: { isTrial?: boolean; figures?: Figures } = {},
  ): Outcome {
    const read = this.figures.get(node)?.map((name) => figures?.[name]) ?? [];
    if (read.includes(undefined))
      return {
        node,
        fault: {
          code: 'type-mismatch',
          span: nameSpan(node),
          message: `${shownName(node.name)} has no value for a team without a contract.`,
        },
      };
    const { context } = this;
    const code = this.codes.get(node) as (variables: Variables) => Value;
    try {
      const value = context.apart(isTrial ? TRIAL_STEPS : LIMITS.entries, () => {
        context.residuals.isInFormula = node.team !== undefined;
        return code([...(read as Real[]), ...(node.team ? [setOf(team)] : [])]);
      });
      if (typeof value === 'object' && !Number.isFinite(real.toNumber(value)))
        fail('limit-magnitude', node.value, 'It is too large to be a finite number.');
      return { node, value };
    } catch (error) {
      const cause = causeOf(error, node);
      if (isTrial && cause.code !== 'unknown-name') return { node, fault: cause };
      const names = [...team].sort((a, b) => a - b).map((agent) => context.agents.names[agent]);
      const where = isTrial ? ' for some teams' : node.team ? ` for the team ${braced(names, 8)}` : '';
      const message = `${shownName(node.name)} cannot be shown${where}. ${cause.message}`;
      return { node, fault: { ...cause, code: 'failed-show', message } };
    }
  }
}

function causeOf(error: unknown, { value }: ShowDeclaration): Problem {
  const span = spanOf(value);
  if (isStackOverflow(error)) return { code: 'limit-nesting', span, message: TOO_DEEP };
  if (!(error instanceof Fault)) throw error;
  return error.problem ?? { code: 'type-mismatch', span, message: 'Something that it reads has no value.' };
}

function figuresIn({ definitions, agents }: Context, { value, team }: ShowDeclaration): (keyof Figures)[] {
  const used = new Set(
    AstUtils.streamAst(value)
      .filter(isUse)
      .filter(({ called, indices, attribute }) => !called && !attribute && indices.length === 0)
      .map(({ name }) => name),
  );
  for (const node of AstUtils.streamAst(value)) if (isLoop(node) || isParameter(node)) used.delete(node.name);
  return FIGURES.filter(
    (name) => used.has(name) && name !== team?.name && !definitions.byName.has(name) && agents.find(name) === undefined,
  );
}

function compileShow(context: Context, node: ShowDeclaration, figures: string[]): (variables: Variables) => Value {
  const { team, value } = node;
  const binders: Binders = [
    ...figures.map((name) => ({ node, name, type: 'number' as const })),
    ...(team ? [{ node: team, name: team.name, type: 'set' as const }] : []),
  ];
  if (team) context.occurrences.push({ kind: 'variable', node: team, declares: true, binder: team });
  const tree = structure(value);
  const typed = infer(context, tree, binders);
  if (typed.type === 'set')
    return (variables) =>
      `{${typed
        .code(variables)
        .members()
        .map((agent) => context.agents.names[agent])
        .join(', ')}}`;
  // The team is known, so nothing is left for the solver.
  return (typed.type === 'condition' ? typed.code : numberOrText(context, typed, tree)) as (
    variables: Variables,
  ) => Value;
}

function duplicate(node: ShowDeclaration, earlier: ShowDeclaration): never {
  return fail('duplicate', nameSpan(node), `${shownName(node.name)} is already shown. Remove one, or rename it.`, {
    related: [{ span: nameSpan(earlier), message: 'First declared here' }],
    fixes: () => [removeFix(node, 'Remove the duplicate show')],
  });
}
