import { fail } from '../../base/problems.js';
import { isTextLiteral, isUse } from '../../generated/ast.js';
import type { Operation, Tree } from '../../syntax/precedence.js';
import { CONSTANTS } from '../built-ins/constants.js';
import { relation } from '../built-ins/relations.js';
import type { Context } from '../context.js';
import { SetAlgebra } from '../values/sets.js';
import {
  type Binders,
  type Code,
  conform,
  DESCRIPTIONS,
  ENTRY_OF,
  isList,
  type Type,
  type Typed,
  type TypedList,
  type Variables,
} from '../values/types.js';
import { refuseAsText } from '../values/unknown-name.js';
import { infer } from './compile.js';
import { compileReference } from './references.js';

export function compileComparison(context: Context, tree: Operation, binders: Binders): Typed {
  const { residuals } = context;
  const [[operator], [left, right]] = [tree.operators, tree.operands];
  const condition = (code: Code<'condition'>): Typed => ({ type: 'condition', code });
  if (tree.operators.length > 1)
    fail('type-mismatch', tree, "Comparisons cannot be chained. Join them with 'and', as in 1 < i and i < n.");

  if (operator === 'in' || operator === 'not in') {
    const isIn = compileMembership(context, tree, binders);
    return condition(operator === 'in' ? isIn : (variables) => residuals.not(isIn(variables), tree));
  }
  return condition(
    relation(context, tree, inferBeside(context, left, right, binders), inferBeside(context, right, left, binders)),
  );
}

function compileMembership(context: Context, tree: Operation, binders: Binders): Code<'condition'> {
  const [left, right] = tree.operands;
  const whole = infer(context, right, binders);
  if (isList(whole)) return inList(context, tree, infer(context, left, binders), whole);
  // In a function that nothing calls, the parameter may be a list.
  if (whole.type === 'any' && (!isUse(left) || left.called || isValueName(context, left.name, binders))) {
    infer(context, left, binders);
    return () => false;
  }
  if (isTextLiteral(left)) conform(infer(context, left, binders), left, 'agent');
  if (!isUse(left))
    fail('type-mismatch', left, `Expected an agent before '${tree.operators[0]}', as in ana ${tree.operators[0]} S.`);
  const agent = compileReference(context, context.agents, left, binders);
  const [set, algebra] = [conform(whole, right, 'set'), new SetAlgebra(context, tree)];
  return (variables) => algebra.contains(set(variables), agent(variables));
}

/** Whether a value equals some entry, in the sense of `==`. */
function inList(context: Context, tree: Operation, sought: Typed, list: TypedList): Code<'condition'> {
  const entry = ENTRY_OF[list.type];
  const fitting: Type[] =
    entry === 'cell'
      ? ['text', 'number', 'agent', 'cell', 'any']
      : entry === 'text'
        ? ['text', 'agent', 'cell', 'any']
        : ['number', 'cell', 'any'];
  if (!fitting.includes(sought.type))
    fail(
      'type-mismatch',
      tree.operands[0],
      `This is ${DESCRIPTIONS[sought.type]}, which cannot be in ${DESCRIPTIONS[list.type]}.`,
    );
  // Each side is evaluated once, and handed to the comparison as a variable.
  const [first, second] = [sought.type, entry].map(
    (type, slot) => ({ type, code: (pair: Variables) => pair[slot] }) as Typed,
  );
  const equals = relation(context, { ...tree, operators: ['=='] }, first, second);
  return (variables) => {
    const [value, { values }] = [sought.code(variables), list.code(variables)];
    context.spend(values.length, tree);
    return context.residuals.connect(
      'or',
      values.map((each) => () => equals([value, each])),
      tree,
    );
  };
}

const isValueName = ({ definitions }: Context, name: string, binders: Binders) =>
  binders.some((binder) => binder.name === name) || definitions.byName.has(name) || CONSTANTS.has(name);

/** An unknown name that is compared with an attribute was probably meant as text. */
function inferBeside(context: Context, tree: Tree, other: Tree, binders: Binders): Typed {
  if (isUse(tree) && isUse(other) && other.attribute && !tree.called && !tree.attribute && tree.indices.length === 0) {
    const { name } = tree;
    const { agents } = context;
    const isKnown = isValueName(context, name, binders) || agents.find(name) !== undefined;
    if (!isKnown && /^(true|false)$/i.test(name))
      fail(
        'unknown-name',
        tree,
        `An attribute of TRUE and FALSE is a condition itself. Write it alone, or after 'not'.`,
      );
    if (!isKnown && !agents.isIncomplete) refuseAsText(tree);
  }
  return infer(context, tree, binders);
}
