import { type HiringRule, MAX_HIRING_RULES, weightedRule } from '@contract-lab/solver/model';
import type { Real } from '@contract-lab/solver/numbers';
import { real, showReal } from '@contract-lab/solver/numbers';
import { type AstNode, type CstNode, CstUtils } from 'langium';
import { fail, type Span, spanOf } from '../base/problems.js';
import { clipped } from '../base/words.js';
import {
  type Expression,
  type HireDeclaration,
  isHireDeclaration,
  isPrefixed,
  isUse,
  type Parameter,
} from '../generated/ast.js';
import { writeText } from '../syntax/names.js';
import { compile, compileNumber } from './compiler/compile.js';
import { Loops } from './compiler/loops.js';
import type { Context } from './context.js';
import { LinearConditions, TOO_MANY_CONDITIONS, TOO_MANY_RULES } from './linear-conditions.js';
import { termOf } from './residuals.js';
import { theTeam } from './values/sets.js';
import type { Binder, Binders, Values, Variables } from './values/types.js';

export function elaborateHiring(context: Context): HiringRule[] {
  const rules: HiringRule[] = [];
  for (const node of context.items.filter(isHireDeclaration)) context.attempt(() => addRules(context, node, rules));
  return rules;
}

/** The rules of one step of a declaration's loops. */
type RuleCode = (variables: Variables, text: string) => HiringRule[];

function addRules(context: Context, node: HireDeclaration, rules: HiringRule[]): void {
  const loops = new Loops(context, node.loops, []);
  const { team, condition } = node;
  const code =
    team && condition
      ? compileCondition(context, team, condition, loops.binders)
      : compileQuota(context, node, loops.binders);
  const variables: Variables = [];
  loops.forEach(variables, () => {
    const steps = loops.binders.map((binder, slot) => `${binder.name} = ${stepText(context, binder, variables[slot])}`);
    for (const rule of code(variables, `${spelled(node)}${steps.length > 0 ? ` (${steps.join(', ')})` : ''}`)) {
      if (rules.length >= MAX_HIRING_RULES) fail('limit-entries', node, team ? TOO_MANY_CONDITIONS : TOO_MANY_RULES);
      context.spend(context.agents.names.length, node);
      rules.push(rule);
      context.origins.rules.push(node);
    }
  });
}

function compileQuota(context: Context, node: HireDeclaration, binders: Binders): RuleCode {
  const set = node.set && compile(context, node.set, binders, 'set');
  const countOf = node.count && compileCount(context, node.count, binders);
  return (variables, text) => {
    const agents = set?.(variables).members();
    const size = agents?.length ?? context.agents.names.length;
    // Any count beyond the set's size means the same.
    const count = countOf ? Math.min(countOf(variables), size + 1) : node.bound === 'all' ? size : 0;
    return [{ agents, least: node.bound === 'most' ? 0 : count, most: node.bound === 'least' ? size : count, text }];
  };
}

function compileCondition(context: Context, team: Parameter, condition: Expression, binders: Binders): RuleCode {
  const { residuals } = context;
  context.occurrences.push({ kind: 'variable', node: team, declares: true, binder: team });
  const code = compile(context, condition, [...binders, { node: team, name: team.name, type: 'set' }], 'condition');
  const conditions = new LinearConditions(residuals, (site) => calledAt(condition, residuals.sites[site]));
  return (variables, text) => {
    const truth = residuals.onTeam(() => code([...variables.slice(0, binders.length), theTeam()]));
    return conditions.totalsOf(termOf(truth)).map(({ weights, limits, isLogical }) => {
      const rule = weightedRule(weights, limits, text);
      return isLogical ? { ...rule, stated: undefined } : rule;
    });
  };
}

/** The function that is called at a place, in the file of this node. */
function calledAt(node: AstNode, { offset, end }: Span): string | undefined {
  const root = node.$cstNode?.root;
  const call = root && CstUtils.findLeafNodeAtOffset(root, offset)?.astNode;
  return isUse(call) && call.called && spanOf(call).end === end ? call.name : undefined;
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
    : [];
  const clings = ({ text, astNode }: CstNode, before: CstNode) =>
    /^([[\]),]|\.\.?)$/.test(text) ||
    /^([[(]|\.\.?)$/.test(before.text) ||
    (text === '(' && isUse(astNode)) ||
    (before.text === '-' && isPrefixed(before.astNode));
  return clipped(
    words.map((word, k) => (k === 0 || clings(word, words[k - 1]) ? word.text : ` ${word.text}`)).join(''),
  );
}
