import TinyQueue from 'tinyqueue';
import { tighter } from '../../pricing/goal.js';
import type { Proof } from './proof.js';
import type { Search } from './search.js';

/** A way to part the teams into cases, such as ranges of some number, each with a proof of its own. */
export interface Cases<Case> {
  /** Together they hold every team. */
  roots: Case[];
  /** It may give up early on a case that has halves. */
  prove(each: Case): Proof;
  halves?(each: Case): Case[] | undefined;
  /** Threads may deal out the cases that have no halves. */
  splits?: boolean;
}

interface Open<Case> {
  each: Case;
  bound: number;
  /** Its place in the tree of halves, which is the same on every thread. */
  place: number;
  proof?: Proof;
}

/** Always works on the case with the highest bound, and halves one that its proof leaves open. */
export function* searchCases<Case>(search: Search, { roots, prove, halves, splits }: Cases<Case>): Proof {
  const open = new TinyQueue<Open<Case>>(
    roots.map((each, place) => ({ each, bound: Infinity, place })),
    (a, b) => b.bound - a.bound || a.place - b.place,
  );
  let [closed, isSplit] = [-Infinity, false];
  for (let top = open.peek(); top && !search.settles(top.bound); top = open.peek()) {
    if (search.meter.isPauseDue) yield Math.max(closed, top.bound);
    if (splits && search.maySplit) {
      search.splitAt(open.data.map(({ bound }) => Math.min(bound, Number.MAX_SAFE_INTEGER)));
      isSplit = true;
    }
    open.pop();
    const { each, place } = top;
    const { part } = search;
    if (isSplit && part && place % part.count !== part.index && !halves?.(each)) continue;
    top.proof ??= prove(each);
    const { done, value } = top.proof.next();
    const bound = tighter(top.bound, value);
    const smaller = done && !search.settles(bound) ? halves?.(each) : undefined;
    if (smaller) for (const [k, half] of smaller.entries()) open.push({ each: half, bound, place: 2 * place + k });
    else if (done || search.settles(bound)) closed = Math.max(closed, bound);
    else open.push({ ...top, bound });
  }
  return Math.max(closed, open.peek()?.bound ?? -Infinity);
}

/** The whole numbers from `from` to `to`. */
export interface Range {
  from: number;
  to: number;
}

export function halvesOfRange({ from, to }: Range): Range[] | undefined {
  const middle = (from + to) >> 1;
  return from < to
    ? [
        { from, to: middle },
        { from: middle + 1, to },
      ]
    : undefined;
}
