import type { Instance, Objective } from '@contract-lab/solver';
import { OBJECTIVES } from '@contract-lab/solver/model';
import { type Packed, pack, realAt } from '@contract-lab/solver/numbers';
import { decimal } from '../base/numbers.js';
import { fail } from '../base/problems.js';
import { nearest } from '../base/words.js';
import type { Item, ObjectiveDeclaration, OfferDeclaration } from '../generated/ast.js';
import { keywordSpan, nameSpan, shownName } from '../syntax/names.js';
import { compileNumber } from './compiler/compile.js';
import type { Context } from './context.js';
import { EntryTable } from './entries.js';
import { removeFix, replaceFix } from './fixes.js';
import { checkAmount } from './values/amounts.js';

export interface Offer {
  node: OfferDeclaration;
  shares: [agent: number, alpha: Packed][];
}

/** The first item of a kind that an instance may have only once. */
export function single<T extends Item['$type']>(
  context: Context,
  type: T,
  noun: string,
  isOfKind: (item: Extract<Item, { $type: T }>) => boolean = () => true,
): Extract<Item, { $type: T }> | undefined {
  const [first, ...others] = context.items
    .filter((item): item is Extract<Item, { $type: T }> => item.$type === type)
    .filter(isOfKind);
  for (const other of others) {
    context.report({
      code: 'duplicate',
      span: keywordSpan(other),
      message: `An instance has only one ${noun}. Remove this one, or move it to an instance of its own.`,
      related: [{ span: keywordSpan(first), message: `The first ${noun}` }],
      fixes: () => [removeFix(other, `Remove this ${noun}`)],
    });
  }
  return first;
}

export function elaborateGoal(context: Context): Pick<Instance, 'objective' | 'budget'> {
  const budget = single(context, 'BudgetDeclaration', 'budget')?.value;
  const objective = single(context, 'ObjectiveDeclaration', 'objective');
  return {
    budget:
      budget &&
      context.attempt(() =>
        pack(checkAmount(compileNumber(context, budget, [])([]), budget, () => 'The budget', true)),
      ),
    objective: objective && context.attempt(() => objectiveOf(objective)),
  };
}

function objectiveOf(node: ObjectiveDeclaration): Objective {
  const objective = OBJECTIVES.find((known) => known === node.name);
  if (objective) return objective;
  const meant = nearest(node.name, OBJECTIVES);
  return fail(
    'unknown-name',
    nameSpan(node),
    `There is no objective ${shownName(node.name)}. Choose utility, reward or welfare.`,
    {
      fixes: () => (meant ? [meant] : OBJECTIVES).map((name) => replaceFix(node, name)),
    },
  );
}

export function elaborateOffers(context: Context): Offer[] {
  const earlier = new Map<string, OfferDeclaration>();
  return context.items
    .filter((item) => item.$type === 'OfferDeclaration')
    .map((node) => {
      const name = shownName(node.name);
      const namesake = earlier.get(node.name);
      earlier.set(node.name, namesake ?? node);
      context.occurrences.push({ kind: 'offer', node, declares: true });
      if (namesake) {
        const related = [{ span: nameSpan(namesake), message: 'First declared here' }];
        context.report({
          code: 'duplicate',
          span: nameSpan(node),
          message: `There is already an offer ${name}. Rename one of them.`,
          related,
        });
      }
      const table = new EntryTable(context, {
        namespace: context.hasActions ? context.owners : context.agents,
        areShares: true,
        describe: (_, agent) => `The share of ${agent}`,
        place: () => `the offer ${name}`,
      });
      table.compile(node.entries, []).fill(0, []);
      const { columns, values } = table.build(1);
      const total = values.floats.reduce((a, b) => a + b, 0);
      if (total > 1 + 1e-12)
        context.report({
          code: 'over-offered',
          span: nameSpan(node),
          message: `These shares sum to ${decimal(100 * total)}%, which is more than the whole reward. The principal would pay the rest.`,
        });
      return { node, shares: Array.from(columns, (agent, k) => [agent, pack(realAt(values, k))]) };
    });
}
