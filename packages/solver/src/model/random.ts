/** A seeded generator, so that the same input always gets the same answer. */
export class Random {
  constructor(private state = 1) {}

  /** In [0, 1). A counter through an integer hash. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let hash = Math.imul(this.state ^ (this.state >>> 16), 0x7feb352d);
    hash = Math.imul(hash ^ (hash >>> 15), 0x846ca68b);
    return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
  }

  below(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** `count` different items in random order, or all of them if there are fewer. */
  sample<T>(items: ArrayLike<T>, count: number): T[] {
    const moved = new Map<number, number>();
    return Array.from({ length: Math.min(count, items.length) }, (_, k) => {
      const pick = k + this.below(items.length - k);
      const position = moved.get(pick) ?? pick;
      moved.set(pick, moved.get(k) ?? k);
      return items[position];
    });
  }
}
