import { parseReal, type Real } from '@contract-lab/solver/numbers';
import type { Scalar } from '@contract-lab/solver/rewards';
import { Fault, fail } from '../../base/problems.js';
import { nearest } from '../../base/words.js';
import {
  type Conditional,
  type Expression,
  isLoop,
  isParamDeclaration,
  type SetLiteral,
  type Use,
} from '../../generated/ast.js';
import { nameSpan } from '../../syntax/names.js';
import { type Binders, type Context, placed } from '../context.js';
import { kindOf } from '../definitions.js';
import { replaceFix } from '../fixes.js';
import { Loops } from '../loops.js';
import { shownName } from '../namespace.js';
import { compileReference } from '../references.js';
import { compileCall } from './calls.js';
import { compileOperation } from './operations.js';
import { structure, type Tree } from './precedence.js';
import { type NumberValue, Residual, type Truth } from './residuals.js';
import { AgentSet, membershipOf, SetAlgebra, theTeam } from './sets.js';

/** The values of the loop variables, by their position among the binders. */
export type Variables = number[];

interface Values {
  number: NumberValue;
  condition: Truth;
  set: AgentSet;
}
export type Type = keyof Values;
export type Code<T extends Type> = (variables: Variables) => Values[T];
export type Typed = { [T in Type]: { type: T; code: Code<T> } }[Type];

const DESCRIPTIONS = { number: 'a number', condition: 'a condition', set: 'a set of agents' };
const CONVERSIONS: Record<string, string> = {
  'set number': ' To count its members, write size(…).',
  'condition number': ' To turn it into one, write if … then 1 else 0.',
  'number condition': ' Compare it with something, as in n > 0.',
};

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

export function conform<T extends Type>(typed: Typed, tree: Tree, type: T): Code<T> {
  if (typed.type === type) return typed.code as Code<T>;
  const advice = CONVERSIONS[`${typed.type} ${type}`] ?? '';
  return fail(
    'type-mismatch',
    tree,
    `Expected ${DESCRIPTIONS[type]}, but this is ${DESCRIPTIONS[typed.type]}.${advice}`,
  );
}

export function infer(context: Context, tree: Tree, binders: Binders): Typed {
  if (!('$type' in tree)) return compileOperation(context, tree, binders);
  switch (tree.$type) {
    case 'NumberLiteral': {
      const value = placed(tree, () => parseReal(tree.text) as Real);
      if (typeof value !== 'number') context.residuals.charge([value, value], tree);
      return { type: 'number', code: () => value };
    }
    case 'Group':
      return infer(context, structure(tree.inner), binders);
    case 'SetLiteral':
      return { type: 'set', code: compileSet(context, tree, binders) };
    case 'Conditional':
      return compileConditional(context, tree, binders);
    case 'Use':
      return tree.called ? compileCall(context, tree, binders) : compileName(context, tree, binders);
  }
}

function compileName(context: Context, node: Use, binders: Binders): Typed {
  const { definitions, occurrences } = context;
  const slot = binders.findLastIndex((binder) => binder.name === node.name);
  const definition = definitions.byName.get(node.name);
  if (node.indices.length > 0 && (slot >= 0 || definition)) {
    fail(
      'type-mismatch',
      node,
      `${shownName(node.name)} takes no index. Only agents, elements and clauses come in families.`,
    );
  }
  if (slot >= 0) {
    occurrences.push({ kind: 'variable', node, declares: false, binder: binders[slot] });
    if (isLoop(binders[slot])) return { type: 'number', code: (variables) => variables[slot] };
    const team = theTeam();
    return { type: 'set', code: () => team };
  }
  if (definition) {
    occurrences.push({ kind: kindOf(definition), node, declares: false });
    definitions.used.add(definition);
    return {
      type: isParamDeclaration(definition) ? 'number' : 'set',
      code: () => definitions.valueOf(definition, node),
    } as Typed;
  }
  return unknownName(context, node, binders);
}

function unknownName(context: Context, node: Use, binders: Binders): never {
  const { definitions, agents } = context;
  if (definitions.missing.has(node.name) || context.isFull('unknown-name') || context.isFull('type-mismatch'))
    throw new Fault();
  const name = shownName(node.name);
  const isDeclared = context.node.items.some(
    (item) => item.$type === 'AgentDeclaration' && item.agent.name === node.name,
  );
  if (isDeclared || agents.find(node.name) !== undefined) {
    fail(
      'type-mismatch',
      node,
      `${name} is an agent, not a number or a set. Put it in braces for a set, or ask whether it is in one.`,
    );
  }
  definitions.missing.add(node.name);
  const meant = nearest(node.name, [...binders.map((binder) => binder.name), ...definitions.byName.keys()]);
  const advice = meant === undefined ? `Define it, as in: param ${name} = 1` : `Did you mean ${shownName(meant)}?`;
  return fail('unknown-name', nameSpan(node), `There is no parameter, team or loop variable ${name}. ${advice}`, {
    fixes: () => (meant === undefined ? [] : [replaceFix(node, meant)]),
  });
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
  const conditions = node.conditions.map((condition) => compile(context, condition, binders, 'condition'));
  const [first, ...rest] = [...node.results, node.otherwise].map(structure);
  const { type, code: firstResult } = infer(context, first, binders);
  const results = [firstResult, ...rest.map((result) => expect(context, result, binders, type))];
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
    return residuals.build('if', arms as (Scalar | Residual)[], node);
  };
  return { type, code } as Typed;
}
