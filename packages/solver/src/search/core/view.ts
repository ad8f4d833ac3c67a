import type { Instance, Team } from '../../model/instance.js';
import { INPUT_ERROR } from '../../numbers/rounding.js';
import type { Obstacle, Pricing } from '../../pricing/price.js';
import { twinsAmong } from '../../pricing/twins.js';
import { type Proof, restated } from './proof.js';
import { BELOW_ANY_TEAM, Search, type Symmetric } from './search.js';

/**
 * A search as a prover may see it: of some of its teams only, or under a simpler model in which no team does worse. It has the
 * whole search's cutoff, and hands it every team to be priced as it really is. Only its bound is its own.
 */
export class View extends Search {
  /** What its values lie above the whole search's, where it leaves out an overhead. They are then never negative. */
  lift: number | undefined;

  constructor(
    protected readonly whole: Search,
    changes?: Partial<Instance>,
  ) {
    const instance = changes ? { ...whole.instance, ...changes, namedTeams: undefined } : whole.instance;
    super(instance, whole.clock, undefined, whole);
    this.keepsAll = whole.keepsAll;
  }

  override get hasTeam(): boolean {
    return this.whole.hasTeam && (this.lift === undefined || this.whole.value + this.lift >= 0);
  }

  override get value(): number {
    return this.lift === undefined ? this.whole.value : this.hasTeam ? this.whole.value + this.lift : 0;
  }

  override get cutoff(): number {
    return this.lift === undefined ? this.whole.cutoff : Math.max(BELOW_ANY_TEAM, this.whole.cutoff + this.lift);
  }

  override settles(bound: number): boolean {
    return this.lift !== undefined && !this.hasTeam ? bound < 0 : this.whole.settles(bound - (this.lift ?? 0));
  }

  override estimate(...team: Parameters<Search['estimate']>): number {
    return super.estimate(...team) + (this.wages ? (this.lift ?? 0) : 0);
  }

  /** A score of its own may say nothing of a team's real value. */
  override suggest(score: number, team: () => Team): void {
    if (this.lift === undefined) this.whole.suggest(score, team);
    else if (score > this.cutoff) this.offer(team());
  }

  /** Its proof in the whole search's terms. With `isCharged`, it says nothing of teams whose value in it would be negative. */
  lowered(proof: Proof, isCharged = false): Proof {
    const { lift } = this;
    if (lift === undefined) return proof;
    return restated(proof, (bound) =>
      bound < 0 && !isCharged ? -Infinity : Math.max(0, bound) - lift * (1 - INPUT_ERROR),
    );
  }

  override offer(team: Team): Pricing | Obstacle | undefined {
    return this.whole.offer(team);
  }

  override priceSuggestion(isLast?: boolean): void {
    this.whole.priceSuggestion(isLast);
  }

  override twinsOf(f?: Symmetric): Team[] {
    const twins = this.whole.twinsOf(f);
    // Other costs could put a line in another order, which the whole search does not know to be safe.
    const lines = this.instance.costs === this.whole.instance.costs ? twins : twins.flat().map((agent) => [agent]);
    return twinsAmong(this.instance, [...lines, this.rules.fillers(() => lines.flat())]);
  }
}
