import { parseReal, type Real } from '@contract-lab/solver/numbers';
import type { Scalar } from '@contract-lab/solver/rewards';
import { LIMITS, TOO_DEEP } from '../../base/limits.js';
import { fail } from '../../base/problems.js';
import type { Conditional, Expression, Let, SetLiteral } from '../../generated/ast.js';
import { structure, type Tree } from '../../syntax/precedence.js';
import type { Context } from '../context.js';
import { doubtOpenElse } from '../doubts/open-else.js';
import { Residual, TOO_MANY_TERMS, type Truth } from '../residuals.js';
import type { Cell } from '../scope/cell.js';
import { placed } from '../values/amounts.js';
import { AgentSet, membershipOf, SetAlgebra } from '../values/sets.js';
import type { Binders, Code, Infer, Type, Typed, Values, Variables } from '../values/types.js';
import { conform, DESCRIPTIONS } from '../values/types.js';
import { compileList } from './definitions.js';
import { Loops } from './loops.js';
import { compileUse } from './names.js';
import { compileOperation } from './operations.js';
import { compileReference } from './references.js';

/** Resolves names and checks types once, and returns a closure that evaluates the expression. */
export function compile<T extends Type>(context: Context, node: Expression, binders: Binders, type: T): Code<T> {
  return expect(context, structure(node), binders, type);
}

/** Outside a formula, nothing depends on S. */
export function compileNumber(context: Context, node: Expression, binders: Binders): (variables: Variables) => Real {
  return compile(context, node, binders, 'number') as (variables: Variables) => Real;
}

export function expect<T extends Type>(context: Context, tree: Tree, binders: Binders, type: T): Code<T> {
  return conform(infer(context, tree, binders), tree, type);
}

export const inferIn =
  (context: Context): Infer =>
  (tree, binders) =>
    infer(context, tree, binders);

export function infer(context: Context, tree: Tree, binders: Binders): Typed {
  if (!('$type' in tree)) return compileOperation(context, tree, binders);
  switch (tree.$type) {
    case 'NumberLiteral': {
      const value = placed(tree, () => parseReal(tree.text) as Real);
      if (typeof value !== 'number') context.residuals.charge([value, value], tree);
      return { type: 'number', code: () => value };
    }
    case 'TextLiteral':
      return { type: 'text', code: () => tree.text };
    case 'ListLiteral':
      return compileList(context, tree, binders);
    case 'Group':
      return infer(context, structure(tree.inner), binders);
    case 'Let':
      return compileLet(context, tree, binders);
    case 'SetLiteral':
      if (tree.pairs.length > 0)
        fail(
          'type-mismatch',
          tree,
          "A table is a param of its own, with only keys, as in param rate = { 'Sales': 3 }.",
        );
      return { type: 'set', code: compileSet(context, tree, binders) };
    case 'Conditional':
      return compileConditional(context, tree, binders);
    case 'Use':
      return compileUse(context, tree, binders);
  }
}

function compileLet(context: Context, node: Let, binders: Binders): Typed {
  const { binding } = node;
  if (binders.length >= LIMITS.nesting) fail('limit-nesting', binding, TOO_DEEP);
  const value = infer(context, structure(node.value), binders);
  context.occurrences.push({ kind: 'variable', node: binding, declares: true, binder: binding });
  const body = infer(context, structure(node.body), [
    ...binders,
    { node: binding, name: binding.name, type: value.type },
  ]);
  const code = (variables: Variables) => {
    variables[binders.length] = value.code(variables);
    const result = body.code(variables);
    // A value that is used twice is written out twice.
    if (result instanceof Residual && result.size > LIMITS.formulaTerms) fail('limit-entries', node, TOO_MANY_TERMS);
    return result;
  };
  return { type: body.type, code } as Typed;
}

function compileSet(context: Context, node: SetLiteral, binders: Binders): Code<'set'> {
  const members = node.members.map((member) => {
    const loops = new Loops(context, member.loops, binders);
    return { loops, agent: compileReference(context, context.agents, member.agent, loops.binders) };
  });
  return (variables) => {
    const truths = new Map<number, Truth>();
    for (const { loops, agent } of members) {
      loops.forEach(variables, (guard) => {
        const member = agent(variables);
        const earlier = truths.get(member);
        truths.set(
          member,
          earlier === undefined ? guard : context.residuals.connect('or', [() => earlier, () => guard], node),
        );
      });
    }
    return new AgentSet(new Map([...truths].map(([agent, truth]) => [agent, membershipOf(truth)])));
  };
}

function compileConditional(context: Context, node: Conditional, binders: Binders): Typed {
  const { residuals } = context;
  doubtOpenElse(context, node);
  const conditions = node.conditions.map((condition) => compile(context, condition, binders, 'condition'));
  const trees = [...node.results, node.otherwise].map(structure);
  const inferred = trees.map((result) => infer(context, result, binders));
  const type = inferred.find((result) => result.type !== 'cell' && result.type !== 'any')?.type ?? inferred[0].type;
  const results = inferred.map((result, k) => conform(result, trees[k], type));
  const code = (variables: Variables) => {
    const arms: Values[Type][] = [];
    for (let k = 0; k < results.length; k++) {
      const holds = k === conditions.length || residuals.guarded(arms.length > 0, () => conditions[k](variables));
      if (holds === false) continue;
      if (holds instanceof Residual) arms.push(holds);
      arms.push(residuals.guarded(arms.length > 0, () => results[k](variables)));
      if (holds === true) break;
    }
    if (arms.length === 1) return arms[0];
    if (type === 'set') return new SetAlgebra(context, node).choose(arms as (Truth | AgentSet)[]);
    if (type === 'cell')
      return teamCell(
        residuals.build(
          'if',
          arms.map((arm, k) => (k % 2 === 0 && k < arms.length - 1 ? (arm as Residual) : (arm as Cell).number())),
          node,
        ),
        node,
      );
    if (type !== 'number' && type !== 'condition')
      fail(
        'type-mismatch',
        node,
        `The team can choose between numbers, conditions or sets, but this is ${DESCRIPTIONS[type]}.`,
      );
    return residuals.build('if', arms as (Scalar | Residual)[], node);
  };
  return { type, code } as Typed;
}

/** A choice between attributes that depends on the team, which can only be a number. */
function teamCell(value: Residual, at: Conditional): Cell {
  const refuse = () =>
    fail('type-mismatch', at, 'The team can choose between numbers, conditions or sets, but this is text or a name.');
  return { number: () => value, maybeNumber: () => value, text: refuse, moment: () => undefined, fail: refuse };
}
