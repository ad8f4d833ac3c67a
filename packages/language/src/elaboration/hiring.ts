import { type HiringRule, MAX_HIRING_RULES } from '@contract-lab/solver/model';
import type { Real } from '@contract-lab/solver/numbers';
import { real } from '@contract-lab/solver/numbers';
import { CstUtils } from 'langium';
import { fail } from '../base/problems.js';
import { clipped } from '../base/words.js';
import { type Expression, type HireDeclaration, isHireDeclaration } from '../generated/ast.js';
import type { Context } from './context.js';
import { compile, compileNumber } from './expressions/compile.js';

export function elaborateHiring(context: Context): HiringRule[] {
  return context.items
    .filter(isHireDeclaration)
    .flatMap((node, k) => context.attempt(() => elaborateRule(context, node, k)) ?? []);
}

function elaborateRule(context: Context, node: HireDeclaration, position: number): HiringRule {
  if (position >= MAX_HIRING_RULES)
    fail('limit-entries', node, `This passes the limit of ${MAX_HIRING_RULES} hiring rules in an instance.`);
  const { length: everybody } = context.agents.names;
  context.spend(everybody, node);
  const agents = node.set && compile(context, node.set, [], 'set')([]).members();
  const size = agents?.length ?? everybody;
  const count = node.count ? countOf(context, node.count, size) : node.bound === 'all' ? size : 0;
  const text = clipped(spelled(node));
  return { agents, least: node.bound === 'most' ? 0 : count, most: node.bound === 'least' ? size : count, text };
}

/** Any count beyond the set's size means the same. */
function countOf(context: Context, node: Expression, size: number): number {
  const whole = context.residuals.apply('whole', [compileNumber(context, node, [])([])], node) as Real;
  if (real.sign(whole) < 0) fail('negative', node, 'A number of hires cannot be negative. Use 0 or more.');
  return Math.min(real.toNumber(whole), size + 1);
}

/** Without comments, and spaced the same however it is laid out. */
function spelled({ $cstNode }: HireDeclaration): string {
  const words = $cstNode
    ? CstUtils.flattenCst($cstNode)
        .limit(100)
        .toArray()
        .map(({ text }) => text)
    : [];
  return words
    .map((word, k) =>
      k === 0 || /^([[\](),]|\.\.?)$/.test(word) || /^([[(]|\.\.?)$/.test(words[k - 1]) ? word : ` ${word}`,
    )
    .join('');
}
