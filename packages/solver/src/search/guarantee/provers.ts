import { curvatureOf } from '../../pricing/guarantee/curvature.js';
import type { Proof, Prover } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { climbGuaranteed } from './climbing.js';
import { listGuaranteed } from './listing.js';

/** Under a submodular reward the usual shares are a guarantee already, so the usual provers serve. */
export const needsOwnProvers = ({ instance }: Search): boolean =>
  instance.guarantee === true && curvatureOf(instance) !== 'submodular';

/** No team does better with a guarantee than without, so the usual search, which `run` schedules, gives a bound. */
export function guaranteeProvers(search: Search, run: (usual: Search) => Generator<void, void>): Prover[] {
  const usual = search.with({ guarantee: false });
  let isOver = false;
  function* bound(): Proof {
    for (const _ of run(usual)) yield usual.bound;
    usual.priceSuggestion(true);
    isOver = true;
    return usual.hasTeam || !usual.isSettled ? usual.bound : -Infinity;
  }
  return [
    { method: 'enumeration', start: listGuaranteed },
    { method: 'unguaranteed', start: bound, trial: 0 },
    { method: 'local-search', start: () => climbGuaranteed(search, usual, () => isOver) },
  ];
}
