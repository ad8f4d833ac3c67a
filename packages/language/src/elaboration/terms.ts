import type { Owners } from '@contract-lab/solver/model';
import { type Real, real, showReal } from '@contract-lab/solver/numbers';
import { fail, spanOf } from '../base/problems.js';
import { isTermsDeclaration, type TermOfPay, type TermsDeclaration } from '../generated/ast.js';
import { shownName } from '../syntax/names.js';
import { Loops } from './compiler/loops.js';
import type { Context } from './context.js';
import { compileAmount, KIND_NOUNS, type Kind, kindOf } from './pay-items.js';
import { compilePayees } from './payees.js';
import type { Variables } from './values/types.js';

/** What the `terms` give one payee. The amount of `pay equal` is the number of their band. */
export type OwnTerms = Partial<Record<Kind, { amount: Real; item: TermOfPay }>>;

export function elaborateTerms(context: Context, owners?: Owners): Map<number, OwnTerms> {
  const names = owners?.names ?? context.agents.names;
  const terms = new Map<number, OwnTerms>();
  let bands = 0;

  const give = (payee: number, item: TermOfPay, amount: Real) => {
    const own = terms.get(payee) ?? {};
    const kind = kindOf(item);
    const earlier = own[kind];
    // A variant's terms replace those that it inherits.
    if (earlier && instanceOf(earlier.item) === instanceOf(item) && real.compare(earlier.amount, amount) !== 0) {
      const name = shownName(names[payee]);
      const message =
        kind === 'equal'
          ? `${name} is already in a band of equal pay, and bands may not overlap.`
          : `This gives ${name} the ${KIND_NOUNS[kind]} ${showReal(amount)}, but they already have ${showReal(earlier.amount)}.`;
      fail('duplicate', item, message, { related: [{ span: spanOf(earlier.item), message: 'First given here' }] });
    }
    own[kind] = { amount, item };
    terms.set(payee, own);
  };

  const add = (node: TermsDeclaration) => {
    const loops = new Loops(context, node.loops, []);
    const payees = compilePayees(context, node.payees, loops.binders, owners);
    const codes = node.items.map((item) => {
      if (kindOf(item) === 'fair')
        fail(
          'unsupported-combination',
          item,
          "Fair pay compares each member with every other, so it cannot be one group's own. Move it out of the terms.",
        );
      return item.value && compileAmount(context, kindOf(item), item.value, loops.binders);
    });
    const variables: Variables = [];
    loops.forEach(variables, () => {
      const group = payees(variables);
      context.spend(group.length * node.items.length, node);
      const band = node.items.some((item) => kindOf(item) === 'equal') ? bands++ : -1;
      for (const [k, item] of node.items.entries()) {
        const amount = codes[k]?.(variables) ?? band;
        for (const payee of group) give(payee, item, amount);
      }
    });
  };

  for (const node of context.items.filter(isTermsDeclaration)) context.attempt(() => add(node));
  return terms;
}

const instanceOf = (item: TermOfPay) => item.$container.$container;
