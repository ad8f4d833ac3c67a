import type { Instance, Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { type Feature, featuresOf } from '../../pricing/features.js';
import { isPricing, type Obstacle, type Pricing, price } from '../../pricing/price.js';
import { alongside, meanwhile, type Proof, type Run } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { View } from '../core/view.js';
import { climb } from './climbing.js';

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

  const listing = new RelaxedView(search, changes);
  if (relaxed.hasTeam) listing.offer(relaxed.best.team);
  for (const proof = run(listing); ; ) {
    const { done, value } = proof.next();
    const left = Math.min(bound, Math.max(value, listing.unsure));
    if (done || left <= listing.unsure) return left;
    yield left;
  }
}

/** A team that loses without the feature may win with it, so no prover may drop a team for another. */
class RelaxedView extends View {
  /** On the teams whose full price was not proved to be their best. */
  unsure = -Infinity;
  private readonly offered = new Map<string, Pricing | Obstacle | undefined>();

  constructor(whole: Search, changes: Partial<Instance>) {
    super(whole, changes);
    this.keepsAll = true;
    this.rules.isNeeded.fill(1);
  }

  override offer(team: Team): Pricing | Obstacle | undefined {
    const key = team.toSorted((a, b) => a - b).join();
    if (this.offered.has(key)) return this.offered.get(key);
    const full = super.offer(team);
    const hopeful = full?.isUnsure && price(this.instance, team);
    if (hopeful && isPricing(hopeful) && hopeful.withinBudget)
      this.unsure = Math.max(this.unsure, toNumber(hopeful.value));
    this.offered.set(key, full);
    return full;
  }
}
