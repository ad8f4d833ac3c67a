import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { tighter } from '../../pricing/goal.js';
import { isPricing, type Obstacle, type Pricing, price } from '../../pricing/price.js';
import type { Proof } from '../core/proof.js';
import { View } from '../core/view.js';
import { boundByRecurrence } from '../listing/guaranteed.js';

/** A prover is done with a team once it has offered it. But under a guarantee, a large team's price may not be its best. */
export class DoubtingView extends View {
  /** On such teams. */
  private unsure = -Infinity;
  private readonly offered = new Map<string, Pricing | Obstacle | undefined>();

  override offer(team: Team): Pricing | Obstacle | undefined {
    const key = team.toSorted((a, b) => a - b).join();
    if (this.offered.has(key)) return this.offered.get(key);
    const full = super.offer(team);
    const usual = full?.isUnsure && price({ ...this.whole.instance, guarantee: false }, team);
    if (usual && isPricing(usual) && usual.withinBudget)
      this.unsure = Math.max(this.unsure, tighter(toNumber(usual.value), boundByRecurrence(this.whole, team)));
    this.offered.set(key, full);
    return full;
  }

  /** A proof whose teams went through this view. It ends once those in doubt are what holds it up. */
  *doubting(proof: Proof): Proof {
    for (;;) {
      const { done, value } = proof.next();
      const bound = Math.max(value, this.unsure);
      if (done || (value <= this.unsure && !this.whole.settles(bound))) return bound;
      yield bound;
    }
  }
}
