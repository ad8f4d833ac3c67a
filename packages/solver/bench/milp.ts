import { type NativeHighs, OPTIMAL, TIMED_OUT } from './native-highs.js';

export type Terms = [column: number, coefficient: number][];

/** Tangents to log(1 − Σα), and to log f relative to a scale, that every program starts with. */
const KEPT_GRID = Array.from({ length: 20 }, (_, k) => 0.05 * (k + 1));
const REWARD_GRID = Array.from({ length: 30 }, (_, k) => 1.25 ** (k - 4));
/** In the logarithm, so a relative gap. The search is held to 1e-9. */
export const GAP = 1e-6;

/** Strong branching and the primal heuristics cost more than they save on the coverage programs. */
export const COVERAGE_TUNING = {
  mip_pscost_minreliable: 0,
  mip_heuristic_effort: 0,
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
};
/** Added to each logarithm, to keep it positive. */
const SHIFT = 10;

/** max log f + log(1 − Σα) on HiGHS, with both logarithms under tangent cuts. The caller ties f and Σα to the agents. */
export class LogProgram {
  private readonly upper: number[] = [];
  private readonly binaries: number[] = [];
  private readonly rows: { terms: Terms; lower: number; upper: number }[] = [];
  /** f over the scale, 1 − Σα, and their logarithms shifted to be positive. */
  readonly reward = this.column(Infinity);
  readonly kept = this.column(1);
  private readonly logs = [this.column(Infinity), this.column(Infinity)];

  constructor(
    private readonly highs: NativeHighs,
    /** About the reward of the best single agent. */
    readonly scale: number,
    private readonly options = {},
  ) {
    for (const at of REWARD_GRID) this.tangent(0, at);
    for (const at of KEPT_GRID) this.tangent(1, at);
  }

  column(upper: number, isBinary = false): number {
    if (isBinary) this.binaries.push(this.upper.length);
    return this.upper.push(upper) - 1;
  }

  row(terms: Terms, upper: number, lower = -Infinity): void {
    this.rows.push({ terms, lower, upper });
  }

  /** Cuts at a point, and close around it, so that the next solve lands where the logarithms are already right. */
  refine(reward: number, kept: number, spread = 0): void {
    for (let k = -spread; k <= spread; k++) {
      if (reward > 0) this.tangent(0, reward * (1 + 0.002 * k * Math.abs(k)));
      if (kept > 0) this.tangent(1, kept * (1 + 0.002 * k * Math.abs(k)));
    }
  }

  /** Returns a bound on the utility with a point that reaches it, or undefined if nothing beats `cutoff`. */
  async solve(
    isInteger: boolean,
    cutoff: number,
  ): Promise<{ bound: number; point: number[]; isTimedOut: boolean } | undefined> {
    const { highs, rows, upper } = this;
    const terms = rows.flatMap((row) => row.terms);
    const starts = [0];
    for (const row of rows) starts.push(starts[starts.length - 1] + row.terms.length);
    const kinds = upper.map(() => 0);
    for (const column of isInteger ? this.binaries : []) kinds[column] = 1;
    const { status, objective, point } = await highs.solve({
      costs: upper.map((_, column) => (this.logs.includes(column) ? -1 : 0)),
      upper,
      kinds,
      starts,
      indices: terms.map(([column]) => column),
      values: terms.map(([, value]) => value),
      rowLower: rows.map((row) => row.lower),
      rowUpper: rows.map((row) => row.upper),
      options: {
        mip_rel_gap: 0,
        mip_abs_gap: GAP / 2,
        time_limit: Math.max(highs.remaining, 0.01),
        ...(isInteger && cutoff > 0 && { objective_bound: -(Math.log(cutoff / this.scale) + 2 * SHIFT) }),
        ...this.options,
      },
    });
    if ((status !== OPTIMAL && status !== TIMED_OUT) || !point || objective === null) return undefined;
    return { bound: this.scale * Math.exp(-objective - 2 * SHIFT), point, isTimedOut: status === TIMED_OUT };
  }

  private tangent(which: 0 | 1, at: number): void {
    this.row(
      [
        [this.logs[which], 1],
        [which === 0 ? this.reward : this.kept, -1 / at],
      ],
      SHIFT + Math.log(at) - 1,
    );
  }
}
