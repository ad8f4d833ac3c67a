import { EXPRESSION_ERROR, INPUT_ERROR, sumError } from '../../numbers/rounding.js';

/**
 * A linear program with few rows and many columns: the most profit·x over 0 ≤ x ≤ 1 with each row between two limits.
 * A dual simplex method with bound flipping finds the multipliers. The bound is then computed from them alone, so it is
 * valid however rough they are.
 */
export class SmallProgram {
  count = 0;
  readonly profits: Float64Array;
  /** Column j starts at j·rows. */
  readonly columns: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** After `solve`. The rows follow the columns in `values` and `reduced`. */
  readonly duals: Float64Array;
  readonly values: Float64Array;
  readonly reduced: Float64Array;
  private readonly basis: Int32Array;
  private readonly inverse: Float64Array;
  private readonly isBasic: Uint8Array;
  private readonly pivots: Float64Array;
  private readonly ratios: Float64Array;
  private readonly candidates: Int32Array;
  private readonly scratch: Float64Array;

  constructor(
    readonly rows: number,
    capacity: number,
  ) {
    this.profits = new Float64Array(capacity);
    this.columns = new Float64Array(capacity * rows);
    [this.lower, this.upper, this.duals, this.scratch] = Array.from({ length: 4 }, () => new Float64Array(rows));
    [this.values, this.reduced, this.pivots, this.ratios] = Array.from(
      { length: 4 },
      () => new Float64Array(capacity + rows),
    );
    this.basis = new Int32Array(rows);
    this.inverse = new Float64Array(rows * rows);
    this.isBasic = new Uint8Array(capacity + rows);
    this.candidates = new Int32Array(capacity + rows);
  }

  /** A bound on the profit, or −∞ if no point meets the limits. The limits must be finite. */
  solve(): number {
    const { rows, count, basis, inverse, isBasic, values, reduced, duals } = this;
    inverse.fill(0);
    duals.fill(0);
    for (let j = 0; j < count; j++) {
      reduced[j] = this.profits[j];
      values[j] = reduced[j] > 0 ? 1 : 0;
      isBasic[j] = 0;
    }
    for (let row = 0; row < rows; row++) {
      if (this.lower[row] > this.upper[row]) return -Infinity;
      basis[row] = count + row;
      inverse[row * rows + row] = -1;
      isBasic[count + row] = 1;
      reduced[count + row] = 0;
    }
    for (let iteration = 0; ; iteration++) {
      const position = this.worstBasic();
      if (position < 0 || iteration > 20 + 6 * rows) break;
      if (this.pivot(position)) continue;
      if (this.dualValue(this.scratch, 0) < 0) return -Infinity;
      break;
    }
    for (let row = 0; row < rows; row++) duals[row] = Number.isFinite(reduced[count + row]) ? reduced[count + row] : 0;
    return this.dualValue(duals, 1);
  }

  /** The Lagrangian with its rounding added. It leaves each column's reduced profit behind. */
  private dualValue(duals: Float64Array, profitWeight: number): number {
    const { rows, count, columns, profits, reduced } = this;
    let total = 0;
    let size = 0;
    for (let row = 0; row < rows; row++) {
      const term = duals[row] * (duals[row] > 0 ? this.upper[row] : this.lower[row]);
      total += term;
      size += Math.abs(term);
    }
    const rowError = EXPRESSION_ERROR + sumError(rows);
    let terms = rows;
    for (let j = 0, at = 0; j < count; j++) {
      let left = profitWeight * profits[j];
      let own = Math.abs(left);
      for (let row = 0; row < rows; row++, at++) {
        left -= duals[row] * columns[at];
        own += Math.abs(duals[row] * columns[at]);
      }
      // A loss is never overstated, since it may rule the column out.
      if (left < -rowError * own) {
        reduced[j] = left + rowError * own;
        continue;
      }
      reduced[j] = left;
      total += Math.max(left, 0);
      size += own;
      terms++;
    }
    return total + (INPUT_ERROR + sumError(terms)) * size;
  }

  /** Works out the basic values, and returns the position of the one farthest outside its limits, or −1. */
  private worstBasic(): number {
    const { rows, count, columns, values, isBasic, scratch: activity, inverse, basis } = this;
    for (let row = 0; row < rows; row++) activity[row] = isBasic[count + row] ? 0 : -values[count + row];
    for (let j = 0; j < count; j++)
      if (values[j] === 1 && !isBasic[j]) for (let row = 0; row < rows; row++) activity[row] += columns[j * rows + row];
    let [worst, largest] = [-1, 0];
    for (let position = 0; position < rows; position++) {
      let [value, size] = [0, 0];
      for (let row = 0; row < rows; row++) {
        value -= inverse[position * rows + row] * activity[row];
        size += Math.abs(inverse[position * rows + row] * activity[row]);
      }
      values[basis[position]] = value;
      const excess = Math.abs(this.excessOf(basis[position])) / (size + Math.abs(value) || 1e-300);
      if (excess > 1e-13 && excess > largest) [worst, largest] = [position, excess];
    }
    return worst;
  }

  private excessOf(j: number): number {
    const [value, row] = [this.values[j], j - this.count];
    return value - Math.max(row < 0 ? 0 : this.lower[row], Math.min(row < 0 ? 1 : this.upper[row], value));
  }

  /** Takes one variable out of the basis. If none can replace it, this leaves the dual ray in `scratch`. */
  private pivot(position: number): boolean {
    const { rows, count, columns, values, reduced, isBasic, inverse, pivots, ratios, candidates, basis, scratch } =
      this;
    const leaving = basis[position];
    const excess = this.excessOf(leaving);
    const direction = Math.sign(excess);
    for (let row = 0; row < rows; row++) scratch[row] = inverse[position * rows + row];
    let found = 0;
    for (let j = 0; j < count + rows; j++) {
      let pivot = j < count ? 0 : -scratch[j - count];
      let size = 0;
      for (let row = 0, at = j * rows; j < count && row < rows; row++, at++) {
        pivot += scratch[row] * columns[at];
        size += Math.abs(scratch[row] * columns[at]);
      }
      pivots[j] = isBasic[j] || Math.abs(pivot) <= 1e-11 * size ? 0 : pivot;
      const isAtTop = j < count ? values[j] === 1 : values[j] === this.upper[j - count];
      if (pivots[j] === 0 || direction * pivot > 0 === isAtTop || this.widthOf(j) === 0) continue;
      ratios[j] = Math.abs(reduced[j] / pivot);
      candidates[found++] = j;
    }
    const entering = this.flipUntil(Math.abs(excess), found);
    if (entering < 0) {
      for (let row = 0; row < rows; row++) scratch[row] *= -direction;
      return false;
    }

    const step = reduced[entering] / pivots[entering];
    for (let j = 0; j < count + rows; j++) reduced[j] -= step * pivots[j];
    reduced[entering] = 0;
    reduced[leaving] = -step;
    values[leaving] =
      leaving < count ? Number(direction > 0) : (direction > 0 ? this.upper : this.lower)[leaving - count];
    isBasic[leaving] = 0;
    isBasic[entering] = 1;
    basis[position] = entering;
    for (let row = 0; row < rows; row++) inverse[position * rows + row] /= pivots[entering];
    for (let other = 0; other < rows; other++) {
      if (other === position) continue;
      let factor = entering < count ? 0 : -inverse[other * rows + entering - count];
      for (let row = 0; entering < count && row < rows; row++)
        factor += inverse[other * rows + row] * columns[entering * rows + row];
      for (let row = 0; row < rows; row++) inverse[other * rows + row] -= factor * inverse[position * rows + row];
    }
    return true;
  }

  private widthOf(j: number): number {
    return j < this.count ? 1 : this.upper[j - this.count] - this.lower[j - this.count];
  }

  /** Flips the candidates of least ratio while that mends less than is needed, and returns the next one. Selection replaces sorting. */
  private flipUntil(excess: number, found: number): number {
    const { candidates, ratios, pivots, values, count } = this;
    let [needed, from, to] = [excess * (1 - 1e-13), 0, found];
    while (from < to) {
      const middle = candidates[(from + to) >> 1];
      candidates[(from + to) >> 1] = candidates[to - 1];
      let [split, mended] = [from, 0];
      for (let k = from; k < to - 1; k++) {
        const j = candidates[k];
        if (ratios[j] > ratios[middle] || (ratios[j] === ratios[middle] && j > middle)) continue;
        candidates[k] = candidates[split];
        candidates[split++] = j;
        mended += Math.abs(pivots[j]) * this.widthOf(j);
      }
      candidates[to - 1] = candidates[split];
      candidates[split] = middle;
      if (mended >= needed) {
        to = split;
        continue;
      }
      const own = Math.abs(pivots[middle]) * this.widthOf(middle);
      const isEnough = mended + own >= needed;
      for (let k = from; k < split + Number(!isEnough); k++) {
        const [j, row] = [candidates[k], candidates[k] - count];
        values[j] = row < 0 ? 1 - values[j] : values[j] === this.upper[row] ? this.lower[row] : this.upper[row];
      }
      if (isEnough) return middle;
      needed -= mended + own;
      from = split + 1;
    }
    return -1;
  }
}
