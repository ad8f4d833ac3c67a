import type { Instance, Team } from '../../model/instance.js';
import type { Obstacle, Pricing } from '../../pricing/price.js';
import { twinsAmong } from '../../pricing/twins.js';
import { Search, type Symmetric } from './search.js';

/**
 * A search as a prover may see it: of some of its teams only, or under a simpler model in which no team does worse. It has the
 * whole search's cutoff, and hands it every team to be priced as it really is. Only its bound is its own.
 */
export class View extends Search {
  constructor(
    protected readonly whole: Search,
    changes?: Partial<Instance>,
  ) {
    const instance = changes ? { ...whole.instance, ...changes, namedTeams: undefined } : whole.instance;
    super(instance, whole.clock, undefined, whole);
    this.keepsAll = whole.keepsAll;
  }

  override offer(team: Team): Pricing | Obstacle | undefined {
    return this.whole.offer(team);
  }

  override priceSuggestion(isLast?: boolean): void {
    this.whole.priceSuggestion(isLast);
  }

  override twinsOf(f?: Symmetric): Team[] {
    const lines = this.whole.twinsOf(f);
    return twinsAmong(this.instance, [...lines, this.rules.fillers(() => lines.flat())]);
  }
}
