import type { Instance } from '../../model/instance.js';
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
} satisfies Partial<Record<Feature, (instance: Instance) => Partial<Instance>>>;

export const RELAXED_FEATURES = Object.keys(RELAXATIONS) as (keyof typeof RELAXATIONS)[];

function relaxationOf(instance: Instance): Partial<Instance> {
  const features = featuresOf(instance);
  const lifted = RELAXED_FEATURES.filter((feature) => features.includes(feature));
  return Object.assign({}, ...lifted.map((feature) => RELAXATIONS[feature]()));
}

export function* searchRelaxed(search: Search, run: Run): Proof {
  const changes = relaxationOf(search.instance);
  const relaxed = search.with(changes);
  let isOver = false;
  const climbing = climb(search, relaxed, () => isOver);
  const bound = yield* alongside(search, run(relaxed, { heuristics: true }), climbing, 0, 1);
  relaxed.priceSuggestion(true);
  isOver = true;
  yield* meanwhile(climbing, bound);
  // If the best team is in doubt, so is the list of all that come near.
  if (!relaxed.isSettled || search.settles(bound)) return bound;

  const listing = new DoubtingView(search, changes);
  // A team that loses without the feature may win with it, so no prover may drop one team for another.
  listing.keepsAll = true;
  listing.rules.isNeeded.fill(1);
  if (relaxed.hasTeam) listing.offer(relaxed.best.team);
  return yield* listing.doubting(restated(run(listing), (left) => Math.min(bound, left)));
}
