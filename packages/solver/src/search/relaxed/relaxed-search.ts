import type { Instance } from '../../model/instance.js';
import { loosestPay } from '../../model/pay-rules.js';
import { type Feature, featuresOf } from '../../pricing/features.js';
import { alongside, meanwhile, type Proof, type Run, restated } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { climb } from './climbing.js';
import { DoubtingView } from './doubting-view.js';

/*
 * The prover for any feature that can only lower a team's value. The optimum without the feature is a bound. Then the usual
 * provers list every team that beats the cutoff without it, and each is priced in full.
 */

/** How to lift each such feature. No team may do worse for that. */
const RELAXATIONS = {
  guarantee: () => ({ guarantee: false }),
  'own pay': (instance) => ({ ownPay: undefined, pay: loosestPay(instance) }),
  bands: () => ({ bands: undefined, equalPay: false }),
  'fair pay': () => ({ fairPay: undefined }),
  conditions: () => ({ conditions: undefined }),
  payroll: () => ({ payroll: undefined }),
  'fixed pay': () => ({ fixedPay: undefined }),
  // A fee can win back a share, but no member works for less than their cost.
  // That holds on average, and not in each scenario.
  fees: ({ objective = 'utility', reduction }) => ({
    objective: objective === 'utility' ? 'welfare' : objective,
    reduction: reduction && { ...reduction, scenarios: { ...reduction.scenarios, isWorst: false } },
  }),
} satisfies Partial<Record<Feature, (instance: Instance) => Partial<Instance>>>;

export const RELAXED_FEATURES = Object.keys(RELAXATIONS) as (keyof typeof RELAXATIONS)[];

/** The usual heuristic knows every feature but these. */
const CLIMBED: Feature[] = ['guarantee', 'conditions', 'scenarios'];

export function relaxationOf(instance: Instance): Partial<Instance> {
  const features = featuresOf(instance);
  const lifted = RELAXED_FEATURES.filter((feature) => features.includes(feature));
  return Object.assign({}, ...lifted.map((feature) => RELAXATIONS[feature](instance)));
}

/** The teams of a relaxed model. One that loses in it may win in the whole, so no prover may drop one team for another. */
export function listingView(search: Search, changes: Partial<Instance>): DoubtingView {
  const view = new DoubtingView(search, changes);
  view.keepsAll = true;
  view.rules.isNeeded.fill(1);
  view.lift = view.wages ? undefined : search.wages?.overhead;
  return view;
}

export function* searchRelaxed(search: Search, run: Run, changes = relaxationOf(search.instance)): Proof {
  const [relaxed, listing] = [search.with(changes), listingView(search, changes)];
  let isOver = false;
  // With costs that stand for the needs, the relaxed model is as good as the whole.
  const climbing =
    search.features.some((feature) => CLIMBED.includes(feature)) && !changes.costs
      ? climb(search, relaxed, () => isOver)
      : undefined;
  const solving = listing.lowered(run(relaxed, { heuristics: true }));
  const bound = yield* climbing ? alongside(search, solving, climbing, 0, 1) : solving;
  isOver = true;
  if (climbing) yield* meanwhile(climbing, bound);
  if (relaxed.hasTeam) listing.offer(relaxed.best.team);
  // If the best team is in doubt, so is the list of all that come near.
  if (!relaxed.isSettled || search.settles(bound)) return bound;
  return yield* listing.doubting(restated(listing.lowered(run(listing)), (left) => Math.min(bound, left)));
}
