import { tighter } from '../pricing/goal.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import type { Listing, Proof, Prover } from './core/proof.js';
import type { Search } from './core/search.js';
import { Hunt } from './heuristics/hunt.js';
import { SMALL_GRID } from './listing/reward-table.js';
import { listingOf, PROVERS } from './provers.js';
import { cheapBound } from './relaxations.js';

/*
 * Shares the steps among the heuristic and the provers, a slice at a time. Each has a weight, and the one that has had the
 * least for its weight runs next. All figures are in steps, of which a second has about 4e7.
 */

/** The heuristic runs first for this long. */
const MOMENT = 1e5;
/** A prover that finds its own teams is alone for this long, and for some more with each agent. */
const [HEAD_START, HEAD_START_PER_AGENT] = [1e7, 500];
/** The next prover starts after the latest has had this many steps, or that many if it is direct. */
const [TRIAL, DIRECT_TRIAL] = [3e6, 8e7];
/** The listing starts once the others have had this part of what it takes, and then has nearly all the steps. */
const [LISTING_DELAY, LISTING_WEIGHT] = [1 / 4, 12];
/** A listing this short is not worth putting off. */
const QUICK_LISTING = 5e5;
const LEAST_WEIGHT = 1 / 16;
/** Threads go their own ways from here. If the leading prover cannot be split, the others hunt from there. */
const [SPLIT_FROM, HUNT_FROM] = [1e7, 4e7];
/** A bound stalls if twice the steps leave this part of its gap. */
const STALL = 0.7;

export interface ScheduleOptions {
  provers?: Prover[];
  /** Without heuristics, no good team can hide a false cut. */
  heuristics?: boolean;
}

interface Lane extends Omit<Prover, 'start'> {
  proof: Proof;
  bound: number;
  steps: number;
  /** Its steps, each divided by its weight at the time. */
  charge: number;
  isSplit?: boolean;
}

/** Runs a search to its end, with a pause after each slice. The caller may abandon it at any pause, and then calls `conclude`. */
export function* schedule(search: Search, options: ScheduleOptions = {}): Generator<void, void> {
  yield* new Schedule(search, options).run();
}

/** Prices what is still in hand, and takes the bounds that need no search. */
export function conclude(search: Search): void {
  search.priceSuggestion(true);
  search.offerNamedTeams();
  if (!search.isSettled) search.prove(cheapBound(search));
}

/** Runs a search until it or its clock ends. */
export function runSearch(search: Search, options?: ScheduleOptions): void {
  search.clock.finish(schedule(search, options));
  conclude(search);
}

class Schedule {
  private lanes: Lane[] = [];
  private readonly waiting: Prover[];
  private nextProverAt = 0;
  private hunt?: Hunt;
  private huntCharge = 0;
  private huntsFrom: number;
  /** Null if there is none, or it has started. */
  private listing: Listing | null | undefined;
  private isListable = false;
  /** The parts of a split search no longer take the same steps. */
  private hasDiverged = false;
  private progress = { steps: MOMENT, gap: Infinity, isStalled: false };
  private leastBound = Infinity;

  constructor(
    private readonly search: Search,
    { provers, heuristics = true }: ScheduleOptions,
  ) {
    this.waiting = search.part?.hunts ? [] : [...(provers ?? PROVERS)];
    this.listing = provers || search.part?.hunts ? null : undefined;
    this.hasDiverged = search.part?.hunts === true;
    this.huntsFrom = heuristics ? 0 : Infinity;
  }

  *run(): Generator<void, void> {
    const { search } = this;
    const { meter } = search;
    while (!search.isSettled && !search.isWithdrawn) {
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
      this.watchProgress();
      if (!search.isSettled) yield;
    }
  }

  private advance(lane: Lane): void {
    const { search } = this;
    const { meter } = search;
    const before = meter.steps;
    const weight = this.weightOf(lane);
    const mayDiverge =
      search.part && !this.hasDiverged && before >= (search.part.splitsAfter ?? SPLIT_FROM) && lane === this.leader;
    // A listing is sure to end, and is not split.
    search.maySplit = Boolean(mayDiverge && lane.splits && search.hasTeam && !this.isListable);
    const { done, value } = lane.proof.next();
    search.maySplit = false;
    if (mayDiverge && (search.split || (before >= HUNT_FROM && (!lane.splits || this.isListable)))) this.diverge(lane);

    meter.spend(1);
    lane.steps += meter.steps - before;
    lane.charge += (meter.steps - before) / weight;
    lane.bound = tighter(lane.bound, value);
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
    const { search } = this;
    const { steps } = search.meter;
    this.admitListing();
    while (this.waiting.length > 0 && steps >= this.nextProverAt) {
      const { start, ...traits } = this.waiting.shift() as Prover;
      const proof = start(search);
      if (!proof) continue;
      if (traits.findsTeams && steps === 0) this.huntsFrom += HEAD_START + HEAD_START_PER_AGENT * search.costs.length;
      this.enter({ ...traits, proof });
      this.nextProverAt = steps + (traits.isDirect ? DIRECT_TRIAL : TRIAL);
    }
    if (this.lanes.length === 0) this.admitListing(true);
    if (this.hunt || !(steps >= this.huntsFrom || (this.lanes.length === 0 && this.huntsFrom < Infinity))) return;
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
    this.enter({ method: 'enumeration', proof: this.listing.start() });
    if (isSmall) {
      this.nextProverAt = steps + DIRECT_TRIAL;
      this.huntsFrom += HEAD_START;
    }
    this.listing = null;
  }

  private enter(lane: Omit<Lane, 'bound' | 'steps' | 'charge'>): void {
    const charge = this.lanes.length > 0 ? this.leastCharge : this.huntCharge;
    this.lanes.push({ ...lane, bound: Infinity, steps: 0, charge });
  }

  private get leastCharge(): number {
    return this.lanes.length > 0 ? Math.min(...this.lanes.map(({ charge }) => charge)) : 0;
  }

  private get leader(): Lane {
    return this.lanes.reduce((a, b) => (b.bound < a.bound ? b : a));
  }

  /** After its trial, a prover's weight falls as its gap exceeds the leader's. */
  private weightOf(lane: Lane): number {
    const { leader, search } = this;
    if (lane.method === 'enumeration') return LISTING_WEIGHT;
    if (search.split) return lane.isSplit ? 1 : LEAST_WEIGHT;
    if (lane === leader || lane.steps < TRIAL || leader.bound === Infinity) return 1;
    const ratio = Math.max(0, leader.bound - search.value) / (lane.bound - search.value);
    return Math.max(LEAST_WEIGHT, ratio * ratio || 0);
  }

  private huntWeight(hunt: Hunt): number {
    if (!this.search.hasTeam) return 1;
    if (hunt.isFruitful) return this.progress.isStalled ? 1 : 1 / 2;
    return this.progress.isStalled ? 1 / 6 : 1 / 32;
  }

  private watchProgress(): void {
    const { meter, bound, value } = this.search;
    if (meter.steps < 2 * this.progress.steps) return;
    const gap = 1 - value / bound;
    this.progress = { steps: meter.steps, gap, isStalled: !(gap < STALL * this.progress.gap) };
  }
}
