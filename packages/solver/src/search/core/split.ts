/**
 * One of several searches of the same instance. All take the same steps up to a point, then each keeps its own share of the
 * open subtrees. They need not hear from each other, so the answer does not depend on their timing.
 */
export interface Part {
  index: number;
  count: number;
}

/** What held when a search was split. It must be the same for all parts. */
export interface Split {
  /** On all the subtrees. */
  bound: number;
  fingerprint: number;
}

/** Enough for each part to get about the same work. */
const SUBTREES_PER_PART = 48;

export const isTimeToSplit = ({ part, split, hasTeam }: Splitting, open: number): boolean =>
  part !== undefined && !split && hasTeam && open >= SUBTREES_PER_PART * part.count;

/** Records the split, and returns this part's share of the open subtrees. `rest` bounds whatever is not among them. */
export function ownShare<T extends { bound: number }>(search: Splitting, open: T[], rest = -Infinity): T[] {
  const { index, count } = search.part as Part;
  const all = open.toSorted((a, b) => b.bound - a.bound);
  search.split = {
    bound: Math.max(all[0].bound, rest),
    fingerprint: all.reduce((total, { bound }, k) => total + (k + 1) * bound, 0),
  };
  // Dealt back and forth, so that no part always gets the higher bound.
  return all.filter((_, k) => (Math.floor(k / count) % 2 === 0 ? k % count : count - 1 - (k % count)) === index);
}

interface Splitting {
  part?: Part;
  split?: Split;
  hasTeam: boolean;
}
