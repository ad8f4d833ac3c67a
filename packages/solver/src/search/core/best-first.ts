import TinyQueue from 'tinyqueue';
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

/**
 * Always splits the subtree with the highest bound, so the proven gap narrows all the time; depth first, it would stay
 * at the root's until near the end. Returns a bound on whatever the clock left unexplored.
 */
export function bestFirst(search: Search, bounder: Bounder, subtree: Subtree, twins: Twins, maySplit = false): number {
  let forks = new TinyQueue<Fork>([], byBound);
  const highest = () => forks.peek()?.bound ?? -Infinity;
  let bytes = 0;

  const visit = (inherited: number) => {
    const bound = Math.min(inherited, bounder.bound(subtree));
    if (bound <= search.cutoff || subtree.count === 0) return;
    const agent = twins.cheapestUndecided(subtree, bounder.choose(subtree));
    subtree.decide(agent);
    const undecided = subtree.undecided.slice(0, subtree.count);
    const fork = { bound, members: [...subtree.members], undecided, agent, tuning: bounder.tuning?.(subtree) };
    bytes += bytesOf(fork);
    forks.push(fork);
  };
  const enter = (members: number[], { undecided, tuning }: Fork) => {
    while (subtree.members.some((member, k) => member !== members[k])) bounder.pop(subtree.members.pop() as number);
    for (const member of members.slice(subtree.members.length)) {
      subtree.members.push(member);
      bounder.push(member);
    }
    subtree.reopen(undecided);
    if (tuning) bounder.retune?.(subtree, tuning);
  };

  visit(Infinity);
  while (highest() > search.cutoff && !search.clock.expired()) {
    if (maySplit && isTimeToSplit(search, forks.length)) {
      forks = new TinyQueue(ownShare(search, forks.data), byBound);
      bytes = forks.data.reduce((total, fork) => total + bytesOf(fork), 0);
    }
    search.prove(highest());
    const fork = forks.pop() as Fork;
    bytes -= bytesOf(fork);
    for (const isHired of [true, false]) {
      enter(isHired ? [...fork.members, fork.agent] : fork.members, fork);
      if (!isHired) twins.ruleOutDearer(subtree, fork.agent);
      if (bytes < MAX_BYTES / (search.part?.count ?? 1) && fork.bound > NEARLY_CLOSED * search.cutoff)
        visit(fork.bound);
      else if (branchAndBound(search, bounder, subtree, twins, () => search.prove(fork.bound)) > search.cutoff)
        return fork.bound;
    }
  }
  return highest();
}
