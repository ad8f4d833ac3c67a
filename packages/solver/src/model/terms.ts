import { type Column, realAt } from '../numbers/column.js';
import { max, type Real } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import type { FixedPay, Instance, OwnPay, PayRules } from './instance.js';

export const NO_FAIR_ACTIONS = 'Fair pay is for agents who either work or not, since only they can swap shares.';
export const NO_FAIR_REWARD =
  'Fair pay needs a reward that is known to be submodular. Under any other, these shares need not be fair, nor the cheapest that are.';

/** Whether pay is more than shares under one set of rules. */
export const hasTerms = ({ fixedPay, payroll, ownPay, bands, fairPay }: Instance): boolean =>
  Boolean(fixedPay ?? payroll ?? ownPay ?? bands ?? fairPay);

/** Absent where it changes nothing. */
export function packFixedPay(salaries: Column, outsides: Column, retained?: Uint8Array): FixedPay | undefined {
  const isAnyRetained = retained?.includes(1);
  const isUsed = isAnyRetained || [salaries, outsides].some(({ floats }) => floats.some((amount) => amount !== 0));
  return isUsed ? { salaries, outsides, ...(isAnyRetained && { retained }) } : undefined;
}

/** `rulesOf` goes by payee. */
export function packOwnPay(count: number, rulesOf: (payee: number) => PayRules | undefined): OwnPay | undefined {
  const [rules, places] = [[] as PayRules[], new Map<string, number>()];
  const of = new Int32Array(count).map((_, payee) => {
    const own = rulesOf(payee);
    if (!own) return -1;
    const key = JSON.stringify(own);
    if (!places.has(key)) places.set(key, rules.push(own) - 1);
    return places.get(key) as number;
  });
  return rules.length > 0 ? { rules, of } : undefined;
}

/** Those who get the same share have the same number. It is −1 for someone in no band. */
export const bandOf = ({ bands, equalPay }: Pick<Instance, 'bands' | 'equalPay'>, payee: number): number =>
  bands && bands[payee] >= 0 ? bands[payee] + 1 : equalPay ? 0 : -1;

/** What a payee gets outside the team. */
export const retainerOf = ({ salaries, outsides, retained }: FixedPay, payee: number): Real =>
  retained?.[payee] ? max(realAt(salaries, payee), realAt(outsides, payee)) : 0;

const known = new WeakMap<FixedPay, { pay: Real; outsides: Real }>();

/** What all the retained are paid if nobody works, and what they would have elsewhere. */
export function retainedTotals(fixedPay: FixedPay | undefined): { pay: Real; outsides: Real } {
  if (!fixedPay?.retained) return { pay: 0, outsides: 0 };
  const { retained, outsides } = fixedPay;
  if (!known.has(fixedPay)) {
    const payees = [...retained.keys()].filter((payee) => retained[payee]);
    known.set(fixedPay, {
      pay: sum(payees.map((payee) => retainerOf(fixedPay, payee))),
      outsides: sum(payees.map((payee) => realAt(outsides, payee))),
    });
  }
  return known.get(fixedPay) as { pay: Real; outsides: Real };
}
