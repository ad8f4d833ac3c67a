import {
  type Condition,
  type FormulaReward,
  type HiringRule,
  MAX_CAPS,
  MAX_HIRING_RULES,
  placeRules,
  type Reading,
  type Term,
  weightedRule,
} from '@contract-lab/solver/model';
import type { Real } from '@contract-lab/solver/numbers';
import { real, showReal } from '@contract-lab/solver/numbers';
import { type CstNode, CstUtils } from 'langium';
import { fail, spanOf } from '../base/problems.js';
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

type Stated = { node: HireDeclaration; rule: HiringRule | Condition };

export function elaborateHiring(context: Context): { hiring: HiringRule[]; conditions?: Condition[] } {
  const stated: Stated[] = [];
  for (const node of context.items.filter(isHireDeclaration)) context.attempt(() => addRules(context, node, stated));
  const linear = stated.flatMap(({ rule }) => ('most' in rule ? rule : []));
  const { hiring, conditions: caps = [] } = placeRules(linear);
  const nodes = new Map(stated.map(({ node, rule }) => [rule, node]));
  context.origins.rules.push(
    ...[...hiring, ...caps.map(({ rule }) => rule as HiringRule)].map((rule) => nodes.get(rule) as HireDeclaration),
  );
  if (hiring.length > MAX_HIRING_RULES) {
    const node = context.origins.rules[MAX_HIRING_RULES];
    context.report({
      code: 'limit-entries',
      span: spanOf(node),
      message: node.team ? TOO_MANY_CONDITIONS : TOO_MANY_RULES,
    });
  }
  const tested = stated.filter(({ rule }) => !('most' in rule));
  context.origins.rules.push(...tested.map(({ node }) => node));
  const conditions = [...caps, ...tested.map(({ rule }) => rule)];
  return { hiring, ...(conditions.length > 0 && { conditions }) };
}

/** The rules of one step of a declaration's loops. */
type RuleCode = (variables: Variables, text: string) => Stated['rule'][];

function addRules(context: Context, node: HireDeclaration, stated: Stated[]): void {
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
      if (stated.length >= MAX_CAPS) fail('limit-entries', node, TOO_MANY_RULES);
      context.spend(('most' in rule && rule.agents?.length) || context.agents.names.length, node);
      stated.push({ node, rule });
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
  const conditions = new LinearConditions(residuals);
  return (variables, text) => {
    const truth = residuals.onTeam(() => code([...variables.slice(0, binders.length), theTeam()]));
    const { totals, others } = conditions.split(termOf(truth));
    const rules = totals.map(({ weights, limits, isLogical }) => {
      const rule = weightedRule(weights, limits, text);
      return isLogical ? { ...rule, stated: undefined } : rule;
    });
    if (!others) return rules;
    return [...rules, { text, test: testOf(others, residuals.readings) }];
  };
}

/** It has its own readings and no places in the text, so one condition is the same data in every scenario. */
function testOf(condition: Term, known: readonly Reading[]): FormulaReward {
  const numbers = new Map<number, number>();
  const copied = (term: Term): Term => {
    if ('constant' in term) return term;
    if ('operands' in term) return { ...term, operands: term.operands.map(copied), site: 0 };
    if (!numbers.has(term.reading)) numbers.set(term.reading, numbers.size);
    return { reading: numbers.get(term.reading) as number, site: 0 };
  };
  const body: Term = { operator: 'if', operands: [copied(condition), termOf(1), termOf(0)], site: 0 };
  return { kind: 'formula', body, readings: [...numbers.keys()].map((reading) => known[reading]) };
}

function compileCount(context: Context, node: Expression, binders: Binders): (variables: Variables) => number {
  const code = compileNumber(context, node, binders);
  return (variables) => {
    const whole = context.residuals.apply('whole', [code(variables)], node) as Real;
    if (real.sign(whole) < 0) fail('negative', node, 'A number of hires cannot be negative. Use 0 or more.');
    return real.toNumber(whole);
  };
}

const cellText = (cell: Values['cell']) => (cell.maybeNumber() === undefined ? writeText(cell.text()) : cell.text());

function stepText({ agents }: Context, { type }: Binder, value: Variables[number]): string {
  if (type === 'number') return showReal(value as Real);
  if (type === 'text') return clipped(writeText(value as string));
  if (type === 'cell') return clipped(cellText(value as Values['cell']));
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
