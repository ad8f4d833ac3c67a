/** A coverage reward in floating point. Agent i's entries run from `starts[i]` up to `starts[i + 1]`. */
export interface CoverageArrays {
  readonly starts: Int32Array;
  readonly elements: Int32Array;
  readonly chances: Float64Array;
  /** 1 − chance, rounded only once. */
  readonly misses: Float64Array;
  readonly weights: Float64Array;
  /** Every chance is 1. */
  readonly certain: boolean;
}

/** By element, the agents who may reach it. */
export function coverersOf({ starts, elements, weights }: CoverageArrays): number[][] {
  const coverers = Array.from(weights, (): number[] => []);
  for (let agent = 0; agent < starts.length - 1; agent++)
    for (let k = starts[agent]; k < starts[agent + 1]; k++) coverers[elements[k]].push(agent);
  return coverers;
}

/** A team that grows and shrinks like a stack. Nothing is ever subtracted, so huge and tiny weights can mix. */
export class CoverageStack {
  /** For each element, its weight times the chance that every member misses it. */
  readonly open: Float64Array;
  /** The same, leaving out the members who are sure to reach it. */
  private readonly openToSure: Float64Array;
  private readonly sure: Int32Array;
  private readonly trail: number[] = [];
  value = 0;
  readonly steps: number;

  constructor(private readonly arrays: CoverageArrays) {
    this.steps = Math.ceil((0.2 * arrays.elements.length) / arrays.starts.length);
    this.open = arrays.weights.slice();
    this.openToSure = arrays.weights.slice();
    this.sure = new Int32Array(arrays.weights.length);
  }

  push(agent: number): void {
    const { starts, elements, misses } = this.arrays;
    const gain = this.gain(agent);
    for (let k = starts[agent]; k < starts[agent + 1]; k++) {
      const element = elements[k];
      if (misses[k] === 0) this.sure[element]++;
      else {
        this.trail.push(this.openToSure[element]);
        this.openToSure[element] *= misses[k];
      }
      this.open[element] = this.sure[element] ? 0 : this.openToSure[element];
    }
    this.trail.push(this.value);
    this.value += gain;
  }

  /** Takes back the latest member. */
  pop(agent: number): void {
    const { starts, elements, misses } = this.arrays;
    this.value = this.trail.pop() as number;
    for (let k = starts[agent + 1] - 1; k >= starts[agent]; k--) {
      const element = elements[k];
      if (misses[k] === 0) this.sure[element]--;
      else this.openToSure[element] = this.trail.pop() as number;
      this.open[element] = this.sure[element] ? 0 : this.openToSure[element];
    }
  }

  /** What an outsider would add. */
  gain(agent: number): number {
    const { starts, elements, chances } = this.arrays;
    const { open } = this;
    let gain = 0;
    for (let k = starts[agent], end = starts[agent + 1]; k < end; k++) gain += open[elements[k]] * chances[k];
    return gain;
  }

  /** What a member adds to the other members. */
  marginal(member: number): number {
    const { starts } = this.arrays;
    let marginal = 0;
    for (let k = starts[member], end = starts[member + 1]; k < end; k++) marginal += this.contribution(k);
    return marginal;
  }

  /** The part of a member's marginal that comes from one of its entries. */
  contribution(entry: number): number {
    const { elements, chances, misses } = this.arrays;
    const element = elements[entry];
    if (misses[entry] === 0) return this.sure[element] === 1 ? this.openToSure[element] : 0;
    return (this.open[element] * chances[entry]) / misses[entry];
  }
}
