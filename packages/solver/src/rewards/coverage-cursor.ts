import { RunningSums } from '../numbers/running.js';
import type { CoverageArrays } from './coverage-arrays.js';
import type { Cursor } from './cursor.js';

/** Keeps the logarithm of each element's chance to be missed, which neither underflows nor drifts as members come and go. */
export class CoverageCursor implements Cursor {
  private readonly sure: Int32Array;
  private readonly logMisses: RunningSums;
  /** Each element's weight times the chance that the members who may miss it all do. */
  private readonly open: Float64Array;
  private readonly total = new RunningSums(1);

  constructor(private readonly arrays: CoverageArrays) {
    this.sure = new Int32Array(arrays.weights.length);
    this.logMisses = new RunningSums(arrays.certain ? 0 : arrays.weights.length);
    this.open = arrays.weights.slice();
  }

  add(agent: number, direction = 1): void {
    const { starts, elements, chances, misses, weights } = this.arrays;
    for (let k = starts[agent]; k < starts[agent + 1]; k++) {
      const element = elements[k];
      this.total.add(0, -this.reached(element));
      if (misses[k] === 0) this.sure[element] += direction;
      else {
        this.logMisses.add(element, direction * (misses[k] < 0.5 ? Math.log(misses[k]) : Math.log1p(-chances[k])));
        this.open[element] = weights[element] * Math.exp(this.logMisses.at(element));
      }
      this.total.add(0, this.reached(element));
    }
  }

  remove(agent: number): void {
    this.add(agent, -1);
  }

  value(): number {
    return this.total.at(0);
  }

  gain(agent: number): number {
    const { starts, elements, chances } = this.arrays;
    let gain = 0;
    for (let k = starts[agent]; k < starts[agent + 1]; k++)
      if (this.sure[elements[k]] === 0) gain += this.open[elements[k]] * chances[k];
    return gain;
  }

  loss(agent: number): number {
    const { starts, elements, chances, misses } = this.arrays;
    let loss = 0;
    for (let k = starts[agent]; k < starts[agent + 1]; k++) {
      const sure = this.sure[elements[k]];
      if (misses[k] === 0) loss += sure === 1 ? this.open[elements[k]] : 0;
      else if (sure === 0) loss += (this.open[elements[k]] * chances[k]) / misses[k];
    }
    return loss;
  }

  private reached(element: number): number {
    const { weights, certain } = this.arrays;
    if (this.sure[element] > 0) return weights[element];
    return certain ? 0 : -weights[element] * Math.expm1(this.logMisses.at(element));
  }
}
