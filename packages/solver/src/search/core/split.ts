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
