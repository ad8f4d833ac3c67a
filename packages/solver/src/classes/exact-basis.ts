/**
 * A basis of the covering program: min Σ y_T f(T) such that the sets T, weighted by y, add up to exactly the team.
 * Its dual prices are the additive function a with a(T) = f(T) on each basic set. Everything is a whole number over
 * `determinant`, by fraction-free pivoting.
 */
export class ExactBasis {
  /** The basic sets, as the caller numbers them. */
  readonly sets: number[];
  determinant = 1n;
  private readonly inverse: bigint[][];

  /** Starts from the single agents, which are a cover. */
  constructor(singles: number[]) {
    this.sets = [...singles];
    this.inverse = singles.map((_, row) => singles.map((_, column) => (row === column ? 1n : 0n)));
  }

  /** A set's counts in terms of the basic sets. For the team itself, these are the weights y. */
  express(counts: number[]): bigint[] {
    return this.inverse.map((row) =>
      counts.reduce((sum, count, k) => (count === 0 ? sum : sum + (count === 1 ? row[k] : row[k] * BigInt(count))), 0n),
    );
  }

  prices(worth: (set: number) => bigint): bigint[] {
    const values = this.sets.map(worth);
    return values.map((_, column) => values.reduce((sum, value, row) => sum + value * this.inverse[row][column], 0n));
  }

  /** Puts a set, with its `express`ion, in the place of the one at `position`. */
  replace(position: number, set: number, expression: bigint[]): void {
    const { inverse, determinant } = this;
    const pivot = expression[position];
    const pivotRow = inverse[position];
    const divisor = pivot < 0n ? -determinant : determinant;
    inverse.forEach((row, r) => {
      if (r !== position) inverse[r] = row.map((entry, c) => (entry * pivot - expression[r] * pivotRow[c]) / divisor);
    });
    if (pivot < 0n) inverse[position] = pivotRow.map((entry) => -entry);
    this.determinant = pivot < 0n ? -pivot : pivot;
    this.sets[position] = set;
  }

  /** The simplex ratio test. Ties are broken lexicographically, which rules out cycling. */
  leaving(weights: bigint[], expression: bigint[]): number {
    const isBefore = (a: number, b: number) => {
      const [first, second] = [
        [weights[a], ...this.inverse[a]],
        [weights[b], ...this.inverse[b]],
      ];
      const k = first.findIndex((entry, c) => entry * expression[b] !== second[c] * expression[a]);
      return first[k] * expression[b] < second[k] * expression[a];
    };
    return expression.reduce((best, entry, row) => (entry > 0n && (best < 0 || isBefore(row, best)) ? row : best), -1);
  }
}
