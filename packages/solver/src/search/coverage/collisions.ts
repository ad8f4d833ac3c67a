import type { CoverageArrays } from '../../rewards/coverage-arrays.js';

/** For each element, how the undecided agents who may miss it would meet on it if they were all hired. */
export class Collisions {
  /** The chances that none, exactly one, and several of them reach it. */
  readonly none: Float64Array;
  private readonly one: Float64Array;
  readonly several: Float64Array;
  /** The number of hits to expect from the agents likely to be hired. */
  readonly expected: Float64Array;
  private readonly least: Float64Array;
  private readonly secondLeast: Float64Array;

  constructor(private readonly arrays: CoverageArrays) {
    [this.none, this.one, this.several, this.expected, this.least, this.secondLeast] = Array.from(
      { length: 6 },
      () => new Float64Array(arrays.weights.length),
    );
  }

  reset(element: number): void {
    this.none[element] = this.least[element] = this.secondLeast[element] = 1;
    this.one[element] = this.several[element] = this.expected[element] = 0;
  }

  add(entry: number, likelihood: number): void {
    const { none, one, least, secondLeast } = this;
    const element = this.arrays.elements[entry];
    const chance = this.arrays.chances[entry];
    const miss = this.arrays.misses[entry];
    this.several[element] += one[element] * chance;
    one[element] = one[element] * miss + none[element] * chance;
    none[element] *= miss;
    this.expected[element] += chance * likelihood;
    secondLeast[element] = Math.min(secondLeast[element], Math.max(least[element], chance));
    least[element] = Math.min(least[element], chance);
  }

  /** The lowest chance among the other agents on an entry's element. */
  leastOther(entry: number): number {
    const element = this.arrays.elements[entry];
    return this.arrays.chances[entry] === this.least[element] ? this.secondLeast[element] : this.least[element];
  }

  /** No more than the chance that all the other agents miss an entry's element. */
  othersMiss(entry: number): number {
    const miss = this.arrays.misses[entry];
    return miss === 0 ? 0 : this.none[this.arrays.elements[entry]] / miss;
  }
}
