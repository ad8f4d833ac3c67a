/**
 * One of several searches of the same instance. All take the same steps up to a point, then each keeps its own share of the
 * open subtrees. They need not hear from each other, so the answer does not depend on their timing.
 */
export interface Part {
  index: number;
  count: number;
  /** It proves nothing, and looks for teams from a seed of its own. */
  hunts?: boolean;
}

/** What a part knows of the whole search, once it has gone its own way. */
export interface Split {
  /** On the teams of all parts. */
  bound: number;
  /** Of the state in which it was split. It must be the same for all parts. */
  fingerprint: string;
}

/** Enough for each part to get about the same work. */
const SUBTREES_PER_PART = 48;

export const isTimeToSplit = ({ part, maySplit }: Splitting, open: number): boolean =>
  maySplit && open >= SUBTREES_PER_PART * (part as Part).count;

/** Records the split, and returns this part's share of the open subtrees. */
export function ownShare<T extends { bound: number }>(search: Splitting, open: T[]): T[] {
  const { index, count } = search.part as Part;
  const all = open.toSorted((a, b) => b.bound - a.bound || 0);
  search.splitAt(all.map(({ bound }) => bound));
  // Dealt back and forth, so that no part always gets the higher bound.
  return all.filter((_, k) => (Math.floor(k / count) % 2 === 0 ? k % count : count - 1 - (k % count)) === index);
}

interface Splitting {
  part?: Part;
  maySplit: boolean;
  splitAt(bounds: number[]): void;
}
