import { type HiringRule, MAX_HIRING_RULES } from '@contract-lab/solver/model';
import type { Real } from '@contract-lab/solver/numbers';
import { real, showReal } from '@contract-lab/solver/numbers';
import { CstUtils } from 'langium';
import { fail } from '../base/problems.js';
import { clipped } from '../base/words.js';
import { type Expression, type HireDeclaration, isHireDeclaration } from '../generated/ast.js';
import { writeText } from '../syntax/names.js';
import { compile, compileNumber } from './compiler/compile.js';
import { Loops } from './compiler/loops.js';
import type { Context } from './context.js';
import type { Binder, Binders, Values, Variables } from './values/types.js';

export function elaborateHiring(context: Context): HiringRule[] {
  const rules: HiringRule[] = [];
  for (const node of context.items.filter(isHireDeclaration)) context.attempt(() => addRules(context, node, rules));
  return rules;
}

function addRules(context: Context, node: HireDeclaration, rules: HiringRule[]): void {
  const { length: everybody } = context.agents.names;
  const loops = new Loops(context, node.loops, []);
  const set = node.set && compile(context, node.set, loops.binders, 'set');
  const countOf = node.count && compileCount(context, node.count, loops.binders);
  const variables: Variables = [];
  loops.forEach(variables, () => {
    if (rules.length >= MAX_HIRING_RULES)
      fail('limit-entries', node, `This passes the limit of ${MAX_HIRING_RULES} hiring rules in an instance.`);
    context.spend(everybody, node);
    const agents = set?.(variables).members();
    const size = agents?.length ?? everybody;
    // Any count beyond the set's size means the same.
    const count = countOf ? Math.min(countOf(variables), size + 1) : node.bound === 'all' ? size : 0;
    const steps = loops.binders.map((binder, slot) => `${binder.name} = ${stepText(context, binder, variables[slot])}`);
    const text = `${clipped(spelled(node))}${steps.length > 0 ? ` (${steps.join(', ')})` : ''}`;
    rules.push({ agents, least: node.bound === 'most' ? 0 : count, most: node.bound === 'least' ? size : count, text });
    context.origins.rules.push(node);
  });
}

function compileCount(context: Context, node: Expression, binders: Binders): (variables: Variables) => number {
  const code = compileNumber(context, node, binders);
  return (variables) => {
    const whole = context.residuals.apply('whole', [code(variables)], node) as Real;
    if (real.sign(whole) < 0) fail('negative', node, 'A number of hires cannot be negative. Use 0 or more.');
    return real.toNumber(whole);
  };
}

function stepText({ agents }: Context, { type }: Binder, value: Variables[number]): string {
  if (type === 'number') return showReal(value as Real);
  if (type === 'text') return clipped(writeText(value as string));
  if (type === 'agent') return clipped(agents.names[value as number]);
  const { rows, row } = value as Values['row'];
  return `row ${rows.table.lines[row]}`;
}

/** Without comments, and spaced the same however it is laid out. */
function spelled({ $cstNode, loops }: HireDeclaration): string {
  const end = loops[0]?.$cstNode?.offset ?? Infinity;
  const words = $cstNode
    ? CstUtils.flattenCst($cstNode)
        .limit(100)
        .filter(({ offset }) => offset < end)
        .toArray()
        .map(({ text }) => text)
    : [];
  return words
    .map((word, k) =>
      k === 0 || /^([[\](),]|\.\.?)$/.test(word) || /^([[(]|\.\.?)$/.test(words[k - 1]) ? word : ` ${word}`,
    )
    .join('');
}
