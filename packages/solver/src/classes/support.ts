import { ExactBasis } from './exact-basis.js';
import type { PackingProgram } from './linear-program.js';
import type { Scaled, Values } from './values.js';

const ROWS_PER_ROUND = 30;
const TOLERANCE = 1e-7;

/** An additive function, by axis, that meets f on the team and stays below it elsewhere. `tight` lists where it meets f. */
export interface Support {
  prices: Map<number, bigint>;
  denominator: bigint;
  tight: number[];
}

/** Sets, by grid index, whose weights add up to the team and whose values add up to less than its own. */
export interface Cover {
  parts: { index: number; weight: bigint }[];
  denominator: bigint;
}

/**
 * The linear program for one team S of a normalized, monotone f: max a(S) with a(T) ≤ f(T) for all T ⊆ S.
 * HiGHS finds the rows that matter, generated lazily, and the verdict is then worked out from them in exact arithmetic.
 * The sets within S are numbered by their position in `Grid.below`.
 */
export class SupportProblem {
  private readonly axes: number[];
  private readonly counts: number[];
  private readonly strides: number[] = [];
  private readonly indices: Int32Array;
  private readonly whole: number;

  constructor(
    private readonly f: Values,
    private readonly scaled: Scaled,
    team: number,
  ) {
    const counts = f.grid.counts(team);
    this.axes = [...counts.keys()].filter((axis) => counts[axis] > 0);
    this.counts = counts.filter((count) => count > 0);
    const length = this.counts.reduce((stride, count) => {
      this.strides.push(stride);
      return stride * (count + 1);
    }, 1);
    this.indices = new Int32Array(length);
    f.grid.below(counts, this.indices);
    this.whole = length - 1;
  }

  solve(program?: PackingProgram): Support | Cover {
    const verdict = program ? this.judge(this.basisOf(this.tightSets(program))) : -1;
    if (typeof verdict !== 'number') return verdict;
    // A margin too fine for floating point: settle it by the simplex method.
    const basis = new ExactBasis(this.strides);
    for (;;) {
      const entering = this.judge(basis);
      if (typeof entering !== 'number') return entering;
      const expression = basis.express(this.countsOf(entering));
      basis.replace(basis.leaving(basis.express(this.counts), expression), entering, expression);
    }
  }

  private countsOf(set: number): number[] {
    return this.counts.map((count, k) => Math.floor(set / this.strides[k]) % (count + 1));
  }

  /** The sets at which HiGHS's optimum meets f, those with a dual weight first. */
  private tightSets(program: PackingProgram): number[] {
    const { whole, strides, indices } = this;
    const unit = this.f.floats[indices[whole]] || 1;
    const limit = (set: number) => this.f.floats[indices[set]] / unit;
    const rows: number[] = [];
    const slacks = new Float64Array(indices.length);
    program.reset(this.counts);
    for (let fresh = [...new Set([whole, ...strides, ...strides.map((stride) => whole - stride)])]; ; ) {
      rows.push(...fresh);
      const { point, duals } = program.solveWith(
        fresh.map((set) => ({ coefficients: this.countsOf(set), limit: limit(set) })),
      );
      this.addUp(slacks.fill(0, 0, 1), (sum, k) => sum + point[k]);
      const [violated, tight]: number[][] = [[], []];
      for (let set = 1; set <= whole; set++) {
        slacks[set] = limit(set) - slacks[set];
        if (slacks[set] < -2 * TOLERANCE) violated.push(set);
        else if (slacks[set] < TOLERANCE) tight.push(set);
      }
      fresh = violated
        .sort((a, b) => slacks[a] - slacks[b])
        .slice(0, ROWS_PER_ROUND)
        .filter((set) => !rows.includes(set));
      if (fresh.length === 0) return [...rows.filter((_, row) => Math.abs(duals[row]) > TOLERANCE), ...tight];
    }
  }

  private basisOf(candidates: number[]): ExactBasis {
    const basis = new ExactBasis(this.strides);
    const vacant = new Set(this.strides.keys());
    for (const set of candidates) {
      if (vacant.size === 0) break;
      const expression = basis.express(this.countsOf(set));
      const position = [...vacant].find((k) => expression[k] !== 0n);
      if (position === undefined) continue;
      basis.replace(position, set, expression);
      vacant.delete(position);
    }
    return basis;
  }

  /** What a basis proves, or else the set on which its prices most exceed f, or −1 if it has none and proves nothing. */
  private judge(basis: ExactBasis): Support | Cover | number {
    const { indices, whole } = this;
    const { values, noise } = this.scaled;
    const { determinant } = basis;
    const prices = basis.prices((set) => values[indices[set]]);
    const sums = this.addUp(new Array<bigint>(indices.length).fill(0n), (sum, k) => sum + prices[k]);
    const tolerance = 100n * noise * determinant;
    const isShort = sums[whole] < values[indices[whole]] * determinant - tolerance;
    const weights = basis.express(this.counts);
    if (isShort && weights.every((weight) => weight >= 0n)) {
      const parts = basis.sets.map((set, k) => ({ index: indices[set], weight: weights[k] }));
      return { parts: parts.filter(({ weight }) => weight > 0n), denominator: determinant };
    }
    let [worst, largest] = [-1, tolerance];
    const tight: number[] = [];
    for (let set = 1; set <= whole; set++) {
      const excess = sums[set] - values[indices[set]] * determinant;
      if (excess > largest) [worst, largest] = [set, excess];
      if (excess >= -tolerance) tight.push(indices[set]);
    }
    if (worst >= 0 || isShort) return worst;
    return { prices: new Map(this.axes.map((axis, k) => [axis, prices[k]])), denominator: determinant, tight };
  }

  /** Fills in an additive function over all the sets, from its value on the empty one. */
  private addUp<T, A extends { [set: number]: T }>(
    sums: A & { [set: number]: T },
    withOneMore: (sum: T, k: number) => T,
  ): A {
    this.strides.forEach((stride, k) => {
      for (let set = stride, end = stride * (this.counts[k] + 1); set < end; set++)
        sums[set] = withOneMore(sums[set - stride], k);
    });
    return sums;
  }
}
