import type { Instance } from '../model/instance.js';
import { onStep, type Pay, payOf } from '../model/pay-rules.js';
import { bandOf, retainedTotals, retainerOf } from '../model/terms.js';
import { realAt } from '../numbers/column.js';
import {
  add,
  denominator,
  divide,
  gcd,
  isExact,
  max,
  multiply,
  numerator,
  type Real,
  ratio,
  sign,
  subtract,
} from '../numbers/real.js';
import { sum } from '../numbers/sum.js';

/** How some payees are paid, in exact arithmetic. Its lists follow `payees`. */
export class TeamPay {
  readonly rules: Pay[];

  constructor(
    private readonly instance: Instance,
    private readonly payees: readonly number[],
  ) {
    this.rules = payees.map((payee) => payOf(instance, payee));
  }

  /** The shares for these needs. Fair pay also needs the costs and the reward. */
  sharesFor(needs: readonly Real[], costs: readonly Real[], reward: Real): Real[] {
    const wanted = needs.map((need, k) => multiply(this.rules[k].scale, need));
    if (!this.instance.fairPay || sign(reward) === 0) return this.raise(wanted);
    // r·f(S − i)/f(S) is r − c/f(S), since the need r is c over the marginal.
    const floor = wanted.reduce(
      (most: Real, need, k) => max(most, subtract(need, divide(multiply(this.rules[k].scale, costs[k]), reward))),
      0,
    );
    return this.raise(wanted.map((need) => max(need, floor)));
  }

  /** The least shares that the rules and the bands allow, at or above these. The margins are in them already. */
  raise(wanted: readonly Real[]): Real[] {
    const { instance, payees, rules } = this;
    const shares = wanted.map((share, k) => rules[k].paid(share));
    if (!instance.equalPay && !instance.bands) return shares;
    const bands = new Map<number, { level: Real; step?: Real }>();
    for (const [k, payee] of payees.entries()) {
      const { level = 0, step } = bands.get(bandOf(instance, payee)) ?? {};
      bands.set(bandOf(instance, payee), { level: max(level, shares[k]), step: commonStep(step, rules[k].step) });
    }
    const levels = new Map([...bands].map(([band, { level, step }]) => [band, onStep(level, step)]));
    return payees.map((payee, k) =>
      bandOf(instance, payee) < 0 ? shares[k] : (levels.get(bandOf(instance, payee)) as Real),
    );
  }

  /** What each is paid beside their share: their salary, or what it takes to match their outside option. */
  fixedFor(alphas: readonly Real[], costs: readonly Real[], reward: Real): Real[] {
    const { fixedPay } = this.instance;
    return this.payees.map((payee, k) => {
      const [salary, outside] = fixedPay
        ? [realAt(fixedPay.salaries, payee), realAt(fixedPay.outsides, payee)]
        : [0, 0];
      return max(salary, subtract(add(outside, multiply(this.rules[k].scale, costs[k])), multiply(alphas[k], reward)));
    });
  }

  /** That of the payees, and that of the retained who are not among them. */
  allFixed(fixed: readonly Real[]): Real {
    const { fixedPay } = this.instance;
    const replaced = fixedPay?.retained ? sum(this.payees.map((payee) => retainerOf(fixedPay, payee))) : 0;
    return add(sum(fixed), subtract(retainedTotals(fixedPay).pay, replaced));
  }

  /** All fixed pay under an offer, in which a payee may have no share. */
  fixedUnder(alphas: ReadonlyMap<number, Real>, costs: readonly Real[], reward: Real): Real {
    const shares = this.payees.map((payee) => alphas.get(payee) ?? 0);
    return this.allFixed(this.fixedFor(shares, costs, reward));
  }

  /** Of everybody who is employed. */
  get outsides(): Real {
    const { fixedPay } = this.instance;
    if (!fixedPay) return 0;
    const hired = this.payees.filter((payee) => !fixedPay.retained?.[payee]);
    return add(retainedTotals(fixedPay).outsides, sum(hired.map((payee) => realAt(fixedPay.outsides, payee))));
  }
}

/** A band's share must be on the steps of each of its members. */
function commonStep(first: Real | undefined, second: Real | undefined): Real | undefined {
  if (first === undefined || second === undefined || first === second) return first ?? second;
  if (!isExact(first) || !isExact(second)) return max(first, second);
  const [a, b] = [numerator(first), numerator(second)];
  return ratio((a / gcd(a, b)) * b, gcd(denominator(first), denominator(second)));
}
