import { GRACE } from '../model/clock.js';
import type { Method } from '../pricing/solution.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import { cheapBound } from './cheap-bound.js';
import { type Listing, type Proof, type Prover, type Run, supports, type Technique } from './core/proof.js';
import type { Search } from './core/search.js';
import { Hunt } from './heuristics/hunt.js';
import { Lane, TRIAL } from './lanes.js';
import { SMALL_GRID } from './listing/reward-table.js';
import { HEURISTIC, LISTERS, PROVERS } from './provers.js';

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
  /** The names of those that stay out. */
  without?: readonly string[];
}

/** Runs a search to its end, with a pause after each slice. The caller may abandon it at any pause, and then calls `conclude`. */
export function* schedule(search: Search, options: ScheduleOptions = {}): Generator<void, void> {
  yield* new Schedule(search, options).run();
}

/** For a prover that has the others prove a search of its making. `onMethod` hears which of them has the least bound. */
export const runWithin = ({ without: outer = [] }: ScheduleOptions = {}, onMethod?: (method: Method) => void): Run =>
  function* (search, { heuristics = false, without = [] } = {}) {
    for (const _ of schedule(search, { heuristics, without: [...outer, ...without] })) {
      onMethod?.(search.method);
      yield search.bound;
    }
    search.priceSuggestion(true);
    onMethod?.(search.method);
    return search.bound;
  };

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
  private readonly startedAt: number;
  private readonly suits: (technique: Technique) => boolean;
  private openedAt = 0;
  private nextProverAt = 0;
  private hunt?: Hunt;
  private huntCharge = 0;
  private huntsFrom: number;
  /** Null if there is none, or it has started. */
  private listing: (Listing & { lister: Technique }) | null | undefined;
  private isListable = false;
  /** The parts of a split search no longer take the same steps. */
  private hasDiverged = false;
  private leastBound = Infinity;

  constructor(
    private readonly search: Search,
    private readonly options: ScheduleOptions,
  ) {
    const { provers, heuristics = true, without = [] } = options;
    const { features } = search;
    // Provers that are asked for by name run wherever they are sound.
    this.suits = (technique) =>
      supports(technique, features) &&
      !without.includes(technique.name) &&
      (provers !== undefined || technique.isWorthwhile?.(search) !== false);
    this.startedAt = search.meter.steps;
    this.waiting = search.part?.hunts ? [] : [...(provers ?? PROVERS)];
    this.listing = provers || search.part?.hunts ? null : undefined;
    this.hasDiverged = search.part?.hunts === true;
    this.huntsFrom = heuristics && this.suits(HEURISTIC) ? 0 : Infinity;
  }

  private get steps(): number {
    return this.search.meter.steps - this.startedAt;
  }

  *run(): Generator<void, void> {
    const { search } = this;
    const { meter } = search;
    yield* this.open();
    while (!this.isOver) {
      this.admit();
      if (this.lanes.length === 0 && (!this.hunt || this.hunt.hasGivenUp)) return;
      const lane = this.lanes.reduce<Lane | undefined>((a, b) => (a && a.charge <= b.charge ? a : b), undefined);
      const [before, { finds }] = [meter.steps, search.incumbent];
      meter.beginSlice();
      if (this.hunt && (!lane || this.huntCharge <= lane.charge)) {
        this.hunt.advance();
        this.huntCharge += (meter.steps - before) / this.huntWeight(this.hunt);
        this.record(HEURISTIC, before, finds);
      } else if (lane) {
        this.advance(lane);
        this.record(lane.prover, before, finds, lane.bound);
      }
      search.priceSuggestion();
      if (!this.isOver) yield;
    }
  }

  /** A slice that began at these counts. */
  private record({ name }: Technique, steps: number, finds: number, bound = Infinity): void {
    const { stats, meter, incumbent } = this.search;
    const own = stats.get(name) ?? { prover: name, steps: 0, bound: null, teams: 0 };
    own.steps += meter.steps - steps;
    own.teams += incumbent.finds - finds;
    own.bound = bound < Infinity ? bound : null;
    stats.set(name, own);
  }

  private *open(): Generator<void, void> {
    const { search } = this;
    const f = rewardFunction(search.instance);
    if (this.huntsFrom === Infinity || !(f instanceof Formula) || f.operations < LARGE_FORMULA) return;
    const hunt = new Hunt(search, this.seed);
    while (!hunt.hasGrown && this.steps < OPENING) {
      const [before, { finds }] = [search.meter.steps, search.incumbent];
      search.meter.beginSlice();
      hunt.advance();
      this.record(HEURISTIC, before, finds);
      yield;
    }
    search.priceSuggestion(true);
    this.openedAt = this.steps;
    yield;
  }

  private get isOver(): boolean {
    const { search, lanes } = this;
    // Beside a prover that runs the others, the one that `finishes` may never do so.
    const awaitsFinish = lanes.some(({ prover }) => prover.finishes) && lanes.every(({ prover }) => prover.method);
    return search.isWithdrawn || (search.isSettled && !awaitsFinish);
  }

  private advance(lane: Lane): void {
    const { search, lanes, leader } = this;
    const { part, meter } = search;
    const isChosen =
      lanes.length === 1 || leader.prover.leads || lanes.every(({ isKnown }) => isKnown) || meter.steps >= HUNT_FROM;
    const mayDiverge = part && !this.hasDiverged && meter.steps >= SPLIT_FROM && isChosen && lane === leader;
    // A listing is sure to end, and is not split.
    const isSplittable = lane.prover.splits === true && !this.isListable;
    search.maySplit = Boolean(mayDiverge && isSplittable && search.hasTeam);
    const done = lane.advance(search, this.weightOf(lane));
    search.maySplit = false;
    if (mayDiverge && (search.split || (meter.steps >= HUNT_FROM && !isSplittable))) this.diverge(lane);

    if (lane.bound < this.leastBound) [this.leastBound, search.method] = [lane.bound, lane.method];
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
    const { search, steps } = this;
    this.admitListing();
    while (this.waiting.length > 0 && steps >= this.nextProverAt) {
      const { start, ...traits } = this.waiting[0];
      const isWanted = this.suits(traits);
      const due = isWanted && (this.lanes.length > 0 || this.huntsFrom < Infinity) ? (traits.delay?.(search) ?? 0) : 0;
      if (steps < due) {
        this.nextProverAt = due;
        break;
      }
      this.waiting.shift();
      if (!isWanted) continue;
      const run = runWithin(this.options, (method) => {
        if (!traits.method && method !== 'local-search') lane.method = method;
      });
      const proof = start(search, run);
      if (!proof) continue;
      if (traits.findsTeams && steps === this.openedAt)
        this.huntsFrom += HEAD_START + HEAD_START_PER_AGENT * search.costs.length;
      if (traits.isSole) this.huntsFrom = Infinity;
      const lane = this.enter(traits, proof);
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
    const { search, steps } = this;
    // Finding the types of agents takes a pass over them all, which most searches end without.
    const isFormula = rewardFunction(search.instance) instanceof Formula;
    if (this.listing === undefined && (isAlone || isFormula || steps >= QUICK_LISTING + 100 * search.costs.length)) {
      this.listing = this.quickestListing() ?? null;
      this.isListable = this.listing !== null;
    }
    if (!this.listing) return;
    const isSmall = this.listing.steps <= QUICK_LISTING || this.listing.teams <= SMALL_GRID;
    if (!isSmall && !isAlone && steps < LISTING_DELAY * this.listing.steps) return;
    this.enter({ ...this.listing.lister, method: 'enumeration' }, this.listing.start());
    if (isSmall) {
      this.nextProverAt = steps + LISTING_TRIAL;
      this.huntsFrom += HEAD_START;
    }
    this.listing = null;
  }

  private quickestListing() {
    const plans = LISTERS.filter(this.suits).flatMap((lister) => {
      const listing = lister.plan(this.search);
      return listing ? { ...listing, lister } : [];
    });
    // A small grid is listed in exact fractions, which also finds any team that has no value.
    return plans[0]?.teams <= SMALL_GRID ? plans[0] : plans.sort((a, b) => a.steps - b.steps).at(0);
  }

  private enter(prover: Lane['prover'], proof: Proof): Lane {
    const lane = new Lane(prover, proof, this.lanes.length > 0 ? this.leastCharge : this.huntCharge);
    this.lanes.push(lane);
    return lane;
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
    const isHelped = search.value > 0 && this.leader.prover.findsTeams && this.steps < HELPED;
    if (isHelped) return provers / 24;
    const isStalled = this.leader.isStalled && !this.leader.prover.leads;
    if (hunt.isFruitful) return provers * (isStalled ? 1.5 : 0.5);
    if (!isStalled) return provers / 24;
    return provers * (search.value < (1 - HOPELESS_GAP) * search.bound && !hunt.isSpent ? 0.6 : 0.1);
  }
}
