import TinyQueue from 'tinyqueue';
import type { Team } from '../../model/instance.js';
import { tighter } from '../../pricing/goal.js';
import { type Bounder, boundOf, branchAndBound, hireForced } from './branch-and-bound.js';
import { alongside, limited, meanwhile, type Proof } from './proof.js';
import type { Search } from './search.js';
import { isTimeToSplit, ownShare } from './split.js';
import { Subtree, Twins } from './subtree.js';

/** A subtree whose bound is this close to the best team is small, and not worth keeping for later. */
const NEARLY_CLOSED = 1.03;
/** Once the waiting subtrees fill this much memory, each is finished depth first. */
const MAX_BYTES = 2 ** 27;
/** The first dive finds a good team for all threads to start from, and ends an easy search. */
const FIRST_STEPS = 2e6;
/** For each thread. */
const SUBTREES = 1000;
/** A dive that has taken this many steps may never end, so a part of the work goes to narrowing the gap. */
const [LONG_DIVE, NARROWING_PART] = [1.5e8, 1 / 6];
const FORK_STEPS = 150;

/** A subtree that was bounded, and waits to be split on `agent`. */
interface Fork {
  bound: number;
  members: number[];
  undecided: Int32Array;
  agent: number;
  tuning?: Float64Array;
}

const byBound = (a: Fork, b: Fork) => b.bound - a.bound || 0;

const bytesOf = ({ members, undecided, tuning }: Fork) =>
  400 + 8 * members.length + undecided.byteLength + (tuning?.byteLength ?? 0);

/** The subtrees that are still open, highest bound first. The proven gap narrows as they are taken from the top. */
class Frontier {
  private forks = new TinyQueue<Fork>([], byBound);
  private bytes = 0;

  private readonly subtree: Subtree;

  /** Starts from the team of nobody. Only a frontier that `splits` is shared among threads. */
  constructor(
    private readonly search: Search,
    private readonly bounder: Bounder,
    agents: Team,
    private readonly twins: Twins,
    private readonly splits = true,
  ) {
    this.subtree = new Subtree(agents, search.costs.length);
    if (hireForced(search, bounder, this.subtree)) this.visit(Infinity);
  }

  /** On every team that beats the cutoff and has not been offered. */
  private get bound(): number {
    return this.forks.peek()?.bound ?? -Infinity;
  }

  /**
   * Always takes the highest subtree. It is split while fewer than `most` wait, and from then on each is finished depth
   * first. Depth first from the root, the gap would stay at the root's until near the end.
   */
  *explore(most = Infinity): Proof {
    const { search } = this;
    for (let isDiving = false; ; ) {
      if (search.meter.isPauseDue) yield this.bound;
      if (this.splits && (isDiving || most === Infinity) && isTimeToSplit(search, this.forks.length)) {
        this.forks = new TinyQueue(ownShare(search, this.forks.data), byBound);
        this.bytes = this.forks.data.reduce((total, fork) => total + bytesOf(fork), 0);
      }
      if (this.bound <= search.cutoff) return this.bound;
      isDiving ||= this.forks.length >= most;
      const hasRoom = this.bytes < MAX_BYTES / (search.part?.count ?? 1);
      const isKept = !isDiving && hasRoom && this.bound > NEARLY_CLOSED * search.cutoff;
      const fork = this.forks.pop() as Fork;
      this.bytes -= bytesOf(fork);
      for (const isHired of [true, false]) {
        this.enter(isHired ? [...fork.members, fork.agent] : fork.members, fork);
        if (!isHired) this.twins.ruleOutDearer(this.subtree, fork.agent);
        if (isKept) this.visit(fork.bound);
        else yield* meanwhile(branchAndBound(search, this.bounder, this.subtree, this.twins), fork.bound);
      }
    }
  }

  private visit(inherited: number): void {
    const { bounder, subtree } = this;
    this.search.meter.spend(FORK_STEPS);
    const bound = tighter(inherited, boundOf(this.search, bounder, subtree));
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

/** Branch and bound on agents, with the highest bound first. */
export function* searchAgents(search: Search, bounder: Bounder, types: Team[], splits = true): Proof {
  return yield* new Frontier(search, bounder, types.flat(), new Twins(search.instance, types), splits).explore();
}

/** Where a bound is cheap, depth first finds good teams and ends sooner. A stronger one may narrow the gap beside it. */
export function* diveThroughAgents(
  search: Search,
  newBounder: () => Bounder,
  types: Team[],
  narrower?: Bounder,
): Proof {
  const twins = new Twins(search.instance, types);
  const everyone = new Subtree(types.flat(), search.costs.length);
  const first = yield* limited(search, branchAndBound(search, newBounder(), everyone, twins), FIRST_STEPS);
  if (search.settles(first)) return first;
  yield first;
  const dive = new Frontier(search, newBounder(), types.flat(), twins).explore(SUBTREES * (search.part?.count ?? 1));
  const narrowing = searchAgents(search, narrower ?? newBounder(), types, false);
  return yield* alongside(search, dive, narrowing, LONG_DIVE, NARROWING_PART);
}
