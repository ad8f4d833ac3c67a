import { GRACE } from '../model/clock.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import type { Listing, Proof, Prover } from './core/proof.js';
import type { Search } from './core/search.js';
import { guaranteeProvers, needsOwnProvers } from './guarantee/provers.js';
import { Hunt } from './heuristics/hunt.js';
import { Lane, TRIAL } from './lanes.js';
import { SMALL_GRID } from './listing/reward-table.js';
import { Proportions } from './proportions.js';
import { listingOf, PROVERS } from './provers.js';
import { cheapBound } from './relaxations.js';

/*
 * Shares the steps among the heuristic and the provers, a slice at a time. Each has a weight, and the one that has had the
 * least for its weight runs next. All figures are in steps, of which a second has about 4e7.
 */

/** The heuristic runs first for this long. */
const MOMENT = 1e5;
/** The provers take long to read a formula of this many operations, so a greedy team comes first, for at most this long. */
const [LARGE_FORMULA, OPENING] = [5000, 1e7];
/** A prover that finds its own teams is alone for this long, and for some more with each agent. */
const [HEAD_START, HEAD_START_PER_AGENT] = [1e7, 500];
/** It loses that if it is still empty-handed after this part. */
const EMPTY_HANDED = 1 / 16;
/** While it leads and has a team, the heuristic gets next to nothing for this long. */
const HELPED = 1e8;
/** The listing starts once the others have had this part of what it takes, and then has nearly all the steps. */
const LISTING_DELAY = 1 / 8;
/** A listing this short is not worth putting off, and the provers wait for it this long. */
const [QUICK_LISTING, LISTING_TRIAL] = [5e5, 8e7];
/** Threads go their own ways from here. If the leading prover cannot be split, the others hunt from there. */
const [SPLIT_FROM, HUNT_FROM] = [8e6, 4e7];
/** Beside a prover that is split, no other has more weight than this. */
const UNSPLIT_WEIGHT = 1 / 3;
/** A stalled bound that is this far off will not be closed, so the team is what matters. */
const HOPELESS_GAP = 0.03;

export interface ScheduleOptions {
  provers?: Prover[];
  /** Without heuristics, no good team can hide a false cut. */
  heuristics?: boolean;
  /** Whether to branch on a rule of proportion. With given provers it defaults to false. */
  mayPart?: boolean;
}

/** Runs a search to its end, with a pause after each slice. The caller may abandon it at any pause, and then calls `conclude`. */
export function* schedule(search: Search, options: ScheduleOptions = {}): Generator<void, void> {
  const own = needsOwnProvers(search) && { provers: guaranteeProvers(search, schedule), heuristics: false };
  if (own) search.offerNamedTeams();
  yield* new Schedule(search, own || options).run();
}

/** The prover for a rule of proportion, if there is such a rule. */
export const proportionsOf = (search: Search): Proportions | undefined =>
  Proportions.of(search, (own, mayPart) => schedule(own, { provers: PROVERS, heuristics: false, mayPart }));

/** Prices what is still in hand, and takes the bounds that need no search. */
export function conclude(search: Search): void {
  search.clock.attempt(() => {
    search.priceSuggestion(true);
    search.offerNamedTeams();
  }, GRACE.answer);
  if (!search.isSettled) search.clock.attempt(() => search.prove(cheapBound(search)), GRACE.answer);
}

/** Runs a search until it or its clock ends. */
export function runSearch(search: Search, options?: ScheduleOptions): void {
  search.clock.finish(schedule(search, options), GRACE.answer);
  conclude(search);
}

class Schedule {
  private lanes: Lane[] = [];
  private readonly waiting: Prover[];
  private openedAt = 0;
  private nextProverAt = 0;
  private hunt?: Hunt;
  private huntCharge = 0;
  private huntsFrom: number;
  /** Null if there is none, or it has started. */
  private listing: Listing | null | undefined;
  private isListable = false;
  /** The parts of a split search no longer take the same steps. */
  private hasDiverged = false;
  private leastBound = Infinity;
  /** Beside a search on proportions, the prover that `finishes` may never do so. */
  private readonly awaitsFinish: boolean;

  constructor(
    private readonly search: Search,
    { provers, heuristics = true, mayPart = !provers }: ScheduleOptions,
  ) {
    this.waiting = search.part?.hunts ? [] : [...(provers ?? PROVERS)];
    this.listing = provers || search.part?.hunts ? null : undefined;
    this.hasDiverged = search.part?.hunts === true;
    this.huntsFrom = heuristics ? 0 : Infinity;
    const proportions = mayPart && !search.part?.hunts ? proportionsOf(search) : undefined;
    if (proportions) this.enter(proportions, proportions.prove());
    this.awaitsFinish = !proportions;
  }

  *run(): Generator<void, void> {
    const { search } = this;
    const { meter } = search;
    yield* this.open();
    while (!this.isOver) {
      this.admit();
      if (this.lanes.length === 0 && (!this.hunt || this.hunt.hasGivenUp)) return;
      const lane = this.lanes.reduce<Lane | undefined>((a, b) => (a && a.charge <= b.charge ? a : b), undefined);
      const before = meter.steps;
      meter.beginSlice();
      if (this.hunt && (!lane || this.huntCharge <= lane.charge)) {
        this.hunt.advance();
        this.huntCharge += (meter.steps - before) / this.huntWeight(this.hunt);
      } else if (lane) this.advance(lane);
      search.priceSuggestion();
      if (!this.isOver) yield;
    }
  }

  private *open(): Generator<void, void> {
    const { search } = this;
    const f = rewardFunction(search.instance);
    if (this.huntsFrom === Infinity || !(f instanceof Formula) || f.operations < LARGE_FORMULA) return;
    const hunt = new Hunt(search, this.seed);
    while (!hunt.hasGrown && search.meter.steps < OPENING) {
      search.meter.beginSlice();
      hunt.advance();
      yield;
    }
    search.priceSuggestion(true);
    this.openedAt = search.meter.steps;
    yield;
  }

  private get isOver(): boolean {
    const { search } = this;
    return (
      search.isWithdrawn ||
      (search.isSettled && !(this.awaitsFinish && this.lanes.some(({ prover }) => prover.finishes)))
    );
  }

  private advance(lane: Lane): void {
    const { search, lanes, leader } = this;
    const { part, meter } = search;
    const isChosen =
      lanes.length === 1 || leader.prover.leads || lanes.every(({ isKnown }) => isKnown) || meter.steps >= HUNT_FROM;
    const mayDiverge =
      part && !this.hasDiverged && meter.steps >= (part.splitsAfter ?? SPLIT_FROM) && isChosen && lane === leader;
    // A listing is sure to end, and is not split.
    const isSplittable = lane.prover.splits === true && (!this.isListable || part?.splitsAfter !== undefined);
    search.maySplit = Boolean(mayDiverge && isSplittable && search.hasTeam);
    const done = lane.advance(search, this.weightOf(lane));
    search.maySplit = false;
    if (mayDiverge && (search.split || (meter.steps >= HUNT_FROM && !isSplittable))) this.diverge(lane);

    if (lane.bound < this.leastBound) [this.leastBound, search.method] = [lane.bound, lane.prover.method];
    search.prove(lane.bound, lane.isSplit);
    if (!done) return;
    this.lanes = this.lanes.filter((other) => other !== lane);
    if (this.lanes.length === 0) this.nextProverAt = 0;
  }

  /** Only the first part goes on with the provers that are not split, so that a whole proof always comes from it. */
  private diverge(leader: Lane): void {
    const { search } = this;
    this.hasDiverged = true;
    leader.isSplit = search.split !== undefined;
    if (search.part?.index === 0) return;
    this.lanes = this.lanes.filter(({ isSplit }) => isSplit);
    this.waiting.length = 0;
    this.listing = null;
    this.hunt?.reseed(this.seed);
  }

  private get seed(): number {
    const { part } = this.search;
    return part && this.hasDiverged ? part.index + (part.hunts ? part.count : 0) : 0;
  }

  /** Starts whatever is due. */
  private admit(): void {
    const { search } = this;
    const { steps } = search.meter;
    this.admitListing();
    while (this.waiting.length > 0 && steps >= this.nextProverAt) {
      const { start, ...traits } = this.waiting.shift() as Prover;
      const proof = start(search);
      if (!proof) continue;
      if (traits.findsTeams && steps === this.openedAt)
        this.huntsFrom += HEAD_START + HEAD_START_PER_AGENT * search.costs.length;
      if (traits.isSole) this.huntsFrom = Infinity;
      this.enter(traits, proof);
      this.nextProverAt = steps + (traits.trial ?? TRIAL);
    }
    if (this.lanes.length === 0) this.admitListing(true);
    const patience = this.lanes.length === 0 ? 0 : search.value > 0 ? 1 : EMPTY_HANDED;
    if (this.hunt || this.huntsFrom === Infinity || steps < patience * this.huntsFrom) return;
    search.offerNamedTeams();
    search.prove(cheapBound(search));
    this.hunt = new Hunt(search, this.seed);
    this.huntCharge = this.leastCharge - MOMENT;
  }

  private admitListing(isAlone = false): void {
    const { search } = this;
    const { steps } = search.meter;
    // Finding the types of agents takes a pass over them all, which most searches end without.
    const isFormula = rewardFunction(search.instance) instanceof Formula;
    if (this.listing === undefined && (isAlone || isFormula || steps >= QUICK_LISTING + 100 * search.costs.length)) {
      this.listing = listingOf(search) ?? null;
      this.isListable = this.listing !== null;
    }
    if (!this.listing) return;
    const isSmall = this.listing.steps <= QUICK_LISTING || this.listing.teams <= SMALL_GRID;
    if (!isSmall && !isAlone && steps < LISTING_DELAY * this.listing.steps) return;
    this.enter({ method: 'enumeration' }, this.listing.start());
    if (isSmall) {
      this.nextProverAt = steps + LISTING_TRIAL;
      this.huntsFrom += HEAD_START;
    }
    this.listing = null;
  }

  private enter(prover: Lane['prover'], proof: Proof): void {
    this.lanes.push(new Lane(prover, proof, this.lanes.length > 0 ? this.leastCharge : this.huntCharge));
  }

  private get leastCharge(): number {
    return this.lanes.length > 0 ? Math.min(...this.lanes.map(({ charge }) => charge)) : 0;
  }

  private get leader(): Lane {
    return this.lanes.find(({ prover }) => prover.leads) ?? this.lanes.reduce((a, b) => (b.bound < a.bound ? b : a));
  }

  private weightOf(lane: Lane): number {
    if (lane.isSplit) return 1;
    const weight = lane.weightBeside(this.leader, this.search.value);
    return this.search.split ? Math.min(UNSPLIT_WEIGHT, weight) : weight;
  }

  /** Against all the provers together, a listing aside. */
  private huntWeight(hunt: Hunt): number {
    const { search, lanes } = this;
    if (!search.hasTeam || lanes.length === 0) return 1;
    const provers = lanes.reduce((total, lane) => total + Math.min(1, this.weightOf(lane)), 0);
    const isHelped = search.value > 0 && this.leader.prover.findsTeams && search.meter.steps < HELPED;
    if (isHelped) return provers / 24;
    const isStalled = this.leader.isStalled && !this.leader.prover.leads;
    if (hunt.isFruitful) return provers * (isStalled ? 1.5 : 0.5);
    if (!isStalled) return provers / 24;
    return provers * (search.value < (1 - HOPELESS_GAP) * search.bound ? 0.6 : 0.1);
  }
}
