import TinyQueue from 'tinyqueue';
import type { Clock } from '../../model/clock.js';
import { type Bounder, branchAndBound } from './branch-and-bound.js';
import type { Search } from './search.js';
import { isTimeToSplit, ownShare } from './split.js';
import type { Subtree, Twins } from './subtree.js';

/** A subtree whose bound is this close to the best team is small, and not worth keeping for later. */
const NEARLY_CLOSED = 1.03;
/** Once the waiting subtrees fill this much memory, each is finished depth first. */
const MAX_BYTES = 2 ** 27;

/** A subtree that was bounded, and waits to be split on `agent`. */
interface Fork {
  bound: number;
  members: number[];
  undecided: Int32Array;
  agent: number;
  tuning?: Float64Array;
}

const byBound = (a: Fork, b: Fork) => b.bound - a.bound;

const bytesOf = ({ members, undecided, tuning }: Fork) =>
  400 + 8 * members.length + undecided.byteLength + (tuning?.byteLength ?? 0);

/** The subtrees that are still open, highest bound first. The proven gap narrows as they are taken from the top. */
export class Frontier {
  private forks = new TinyQueue<Fork>([], byBound);
  private bytes = 0;

  /** `subtree` is the root, and `bounder` holds its members. */
  constructor(
    private readonly search: Search,
    private bounder: Bounder,
    private readonly subtree: Subtree,
    private readonly twins: Twins,
  ) {
    this.visit(Infinity);
  }

  /** On every team that beats the cutoff and has not been offered. */
  get bound(): number {
    return this.forks.peek()?.bound ?? -Infinity;
  }

  /** Goes on with another bounder, which holds no members yet. */
  use(bounder: Bounder): void {
    this.subtree.members.length = 0;
    this.bounder = bounder;
  }

  /** Keeps only this thread's share of the subtrees, once they are enough to go round. */
  shareOut(): void {
    if (!isTimeToSplit(this.search, this.forks.length)) return;
    this.forks = new TinyQueue(ownShare(this.search, this.forks.data), byBound);
    this.bytes = this.forks.data.reduce((total, fork) => total + bytesOf(fork), 0);
  }

  /** Always splits the highest subtree, until there are `most`. Depth first, the gap would stay at the root's until near the end. */
  narrow({ maySplit = false, most = Infinity } = {}): void {
    const { search } = this;
    while (this.bound > search.cutoff && this.forks.length < most && !search.clock.expired()) {
      if (maySplit) this.shareOut();
      const hasRoom = this.bytes < MAX_BYTES / (search.part?.count ?? 1);
      this.take(hasRoom && this.bound > NEARLY_CLOSED * search.cutoff ? undefined : search.clock);
    }
  }

  /** Finishes one subtree after another depth first, while the clock allows. */
  dive(clock: Clock): void {
    while (this.bound > this.search.cutoff && !clock.expired()) this.take(clock);
  }

  /** Splits the highest subtree. With a clock, both halves are finished, or else it waits again. */
  private take(clock?: Clock): void {
    const { search, bounder, subtree, twins } = this;
    search.prove(this.bound);
    const fork = this.forks.pop() as Fork;
    this.bytes -= bytesOf(fork);
    for (const isHired of [true, false]) {
      this.enter(isHired ? [...fork.members, fork.agent] : fork.members, fork);
      if (!isHired) twins.ruleOutDearer(subtree, fork.agent);
      if (!clock) this.visit(fork.bound);
      else if (branchAndBound(search, bounder, subtree, twins, () => search.prove(fork.bound), clock) > search.cutoff) {
        this.wait(fork);
        return;
      }
    }
  }

  private visit(inherited: number): void {
    const { bounder, subtree } = this;
    const bound = Math.min(inherited, bounder.bound(subtree));
    if (bound <= this.search.cutoff || subtree.count === 0) return;
    const agent = this.twins.cheapestUndecided(subtree, bounder.choose(subtree));
    subtree.decide(agent);
    const undecided = subtree.undecided.slice(0, subtree.count);
    this.wait({ bound, members: [...subtree.members], undecided, agent, tuning: bounder.tuning?.(subtree) });
  }

  private wait(fork: Fork): void {
    this.bytes += bytesOf(fork);
    this.forks.push(fork);
  }

  private enter(members: number[], { undecided, tuning }: Fork): void {
    const { bounder, subtree } = this;
    while (subtree.members.some((member, k) => member !== members[k])) bounder.pop(subtree.members.pop() as number);
    for (const member of members.slice(subtree.members.length)) {
      subtree.members.push(member);
      bounder.push(member);
    }
    subtree.reopen(undecided);
    if (tuning) bounder.retune?.(subtree, tuning);
  }
}

/** Returns a bound on whatever the clock left unexplored. */
export function bestFirst(search: Search, bounder: Bounder, subtree: Subtree, twins: Twins, maySplit = false): number {
  const frontier = new Frontier(search, bounder, subtree, twins);
  frontier.narrow({ maySplit });
  return frontier.bound;
}
