import type { Real } from '@contract-lab/solver/numbers';
import { Fault, fail, spanOf } from '../base/problems.js';
import { nearest } from '../base/words.js';
import type { ActionDeclaration, AgentDeclaration, Attribute, AttributeValue } from '../generated/ast.js';
import { nameSpan, shownName, writeName } from '../syntax/names.js';
import { structure } from '../syntax/precedence.js';
import { infer } from './compiler/compile.js';
import type { Loops } from './compiler/loops.js';
import type { Context } from './context.js';
import { replaceFix } from './fixes.js';
import { type Cell, valueCell } from './scope/cell.js';
import { type Code, conform, type Variables } from './values/types.js';

/** The attributes of the agents that one declaration makes. Each is evaluated when it is first read. */
export class DeclaredAttributes {
  private readonly byName = new Map<string, AttributeValue>();
  private readonly codes = new Map<AttributeValue, ((variables: Variables, use: Attribute) => Cell) | undefined>();
  private readonly underWay = new Set<string>();
  /** The loop variables of each agent. */
  private steps: Variables[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly node: AgentDeclaration | ActionDeclaration,
    private readonly loops: Loops,
    private readonly cost: () => Code<'number'>,
  ) {
    for (const attribute of node.attributes) {
      const key = attribute.name.toLowerCase();
      context.occurrences.push({ kind: 'attribute', node: attribute, declares: true });
      if (key === 'cost' || this.byName.has(key))
        context.report({
          code: 'duplicate',
          span: nameSpan(attribute),
          message: `This agent already has ${key === 'cost' ? 'a cost' : `the attribute ${shownName(attribute.name)}`}. Remove one.`,
        });
      else this.byName.set(key, attribute);
    }
  }

  /** Finds the faults in the attributes that nothing reads. */
  check(): void {
    for (const attribute of this.byName.values()) this.context.attempt(() => this.codeOf(attribute));
  }

  cell(step: number, agent: string, use: Attribute): Cell {
    const key = use.name.toLowerCase();
    const attribute = this.byName.get(key);
    if (!attribute && key !== 'cost') this.missing(agent, use);
    const work = `${step} ${key}`;
    if (this.underWay.has(work))
      fail('cycle', use, `The ${key} of ${shownName(agent)} depends on itself. Give it a value that does not.`);
    this.underWay.add(work);
    try {
      const variables = this.variablesAt(step).slice();
      return attribute
        ? this.codeOf(attribute)(variables, use)
        : valueCell(this.cost()(variables) as Real, use.$container);
    } finally {
      this.underWay.delete(work);
    }
  }

  private variablesAt(step: number): Variables {
    if (!this.steps) {
      const [steps, variables]: [Variables[], Variables] = [[], []];
      this.loops.forEach(variables, () => steps.push(variables.slice()));
      this.steps = steps;
    }
    return this.steps[step];
  }

  private codeOf(attribute: AttributeValue) {
    if (!this.codes.has(attribute)) {
      this.codes.set(attribute, undefined);
      const tree = structure(attribute.value);
      const typed = infer(this.context, tree, this.loops.binders);
      // A condition is kept as 1 or 0, as a data file would hold it.
      const code =
        typed.type === 'condition'
          ? (variables: Variables) => Number(typed.code(variables))
          : typed.type === 'cell' || typed.type === 'text'
            ? typed.code
            : conform(typed, tree, 'number');
      this.codes.set(attribute, (variables, use) =>
        typed.type === 'cell' ? (code(variables) as Cell) : valueCell(code(variables) as Real | string, use.$container),
      );
    }
    const code = this.codes.get(attribute);
    if (!code) throw new Fault();
    return code;
  }

  private missing(agent: string, use: Attribute): never {
    const meant = nearest(use.name, ['cost', ...this.node.attributes.map(({ name }) => name)]);
    const advice = meant
      ? `Did you mean ${shownName(meant)}?`
      : `Add it after the cost, as in: with { ${writeName(use.name)}: 1 }`;
    return fail(
      'unknown-name',
      nameSpan(use),
      `${shownName(agent)} has no attribute ${shownName(use.name)}. ${advice}`,
      {
        related: [
          {
            span: spanOf('agent' in this.node ? this.node.agent : this.node.action),
            message: 'The agent is declared here',
          },
        ],
        fixes: () => (meant ? [replaceFix(use, meant)] : []),
      },
    );
  }
}
