import type { Instance } from '../../model/instance.js';
import { ColumnBuilder, realAt } from '../../numbers/column.js';
import { approximate, multiply, toNumber } from '../../numbers/real.js';
import { BOUND_ERROR } from '../../numbers/rounding.js';
import { pack } from '../../numbers/text.js';
import type { Wages } from '../../pricing/wages.js';
import { rewardFunction } from '../../rewards/index.js';
import { searchCases } from '../core/cases.js';
import { limited, type Proof, type Run } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { listingView, relaxationOf } from './relaxed-search.js';

/*
 * Fixed pay, for the provers that branch on agents. For any θ in [0, 1] a member costs at least θ·α·f plus a fee, so utility
 * is at most (1 − s)·f − F. Where the total share s is at least s₀, that is at most (1 − s)(f − F/(1 − s₀)): the usual
 * objective, with a charge on each member. The upper end of a range of s is a budget.
 */

/** A range is halved while its width may add this part to a team's value, if these steps do not close it. */
const [NARROW, TRIAL] = [1e-3, 3e5];

interface Shares {
  least: number;
  most: number;
}

export function* searchShareRanges(search: Search, run: Run): Proof {
  const { goal, instance } = search;
  const wages = search.wages as Wages;
  const relaxed = { ...relaxationOf(instance), objective: instance.objective };
  const proveWith = (changes: Partial<Instance>, charges: Float64Array, steps = Infinity) => {
    const view = listingView(search, { ...relaxed, ...changes });
    view.charges = charges;
    search.meter.spend(1000 + 20 * charges.length);
    return view.lowered(limited(search, run(view), steps), true);
  };
  if (!goal.isUtility) {
    const efforts = instance.costs.floats.map((cost, agent) => (cost + wages.outsides[agent]) * (1 - BOUND_ERROR));
    return yield* proveWith({}, goal.isWelfare ? efforts : efforts.fill(0));
  }
  const { changes, fees } = linesUnderPay(search, wages);
  const feesOfBest = () => search.best.team.reduce((total, agent) => total + fees[agent], 0);
  const isWide = ({ least, most }: Shares) =>
    search.hasTeam &&
    search.value + wages.overhead > 0 &&
    (most - least) * feesOfBest() > NARROW * (1 - least) * (search.value + wages.overhead) &&
    most - least > 1e-6;
  return yield* searchCases<Shares>(search, {
    roots: [{ least: 0, most: Math.min(1, goal.room) }],
    halves: ({ least, most }) =>
      isWide({ least, most })
        ? [
            { least, most: (least + most) / 2 },
            { least: (least + most) / 2, most },
          ]
        : undefined,
    prove: (range) =>
      proveWith(
        { ...changes, budget: pack(approximate(range.most)) },
        fees.map((fee) => (fee / (1 - range.least)) * (1 - BOUND_ERROR)),
        isWide(range) ? TRIAL : Infinity,
      ),
  });
}

/** Takes for each agent the line under their pay that is likeliest to be the higher, near the best team so far. */
function linesUnderPay({ instance, best }: Search, wages: Wages): { changes: Partial<Instance>; fees: Float64Array } {
  const [f, reward] = [rewardFunction(instance), toNumber(best.reward)];
  const cursor = f.evaluator?.() ?? f.cursor();
  const members = new Set(best.team);
  for (const member of members) cursor.add(member);
  const costs = new ColumnBuilder(instance.agents.length);
  let isScaled = false;
  const fees = instance.costs.floats.map((cost, agent) => {
    const [fee, flat] = [wages.fees[agent], wages.payOf(agent, -Infinity, cost, 1)];
    const share = wages.scaled(agent, cost / (members.has(agent) ? cursor.loss(agent) : cursor.gain(agent)));
    // No fee may be negative, and θ has few digits, so that the costs stay short fractions.
    const part =
      flat > fee + share * reward
        ? 0
        : fee >= 0
          ? 1
          : Math.floor((1024 * Math.max(0, flat)) / (flat - fee)) / 1024 || 0;
    costs.set(
      agent,
      part === 1 ? realAt(instance.costs, agent) : multiply(realAt(instance.costs, agent), approximate(part)),
    );
    isScaled ||= part < 1;
    return Math.max(0, part * fee + (1 - part) * flat - BOUND_ERROR * (Math.abs(fee) + Math.abs(flat)));
  });
  // A rule of pay would raise a share that is not paid in full.
  const pay = { margin: relaxationOf(instance).pay?.margin ?? (instance.ownPay ? undefined : instance.pay?.margin) };
  return { changes: isScaled ? { costs: costs.build(), pay, equalPay: false } : {}, fees };
}
