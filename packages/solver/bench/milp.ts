import type { Highs } from 'highs';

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
  private readonly model: ReturnType<Highs['createModel']>;
  private readonly upper: number[] = [];
  private readonly binaries: number[] = [];
  private rows: { terms: Terms; lower: number; upper: number }[] = [];
  /** f over the scale, 1 − Σα, and their logarithms shifted to be positive. */
  readonly reward = this.column(Infinity);
  readonly kept = this.column(1);
  private readonly logs = [this.column(Infinity), this.column(Infinity)];
  private isPassed = false;

  constructor(
    private readonly highs: Highs,
    /** About the reward of the best single agent. */
    readonly scale: number,
    options = {},
  ) {
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, mip_rel_gap: 0, mip_abs_gap: GAP / 2, ...options });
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
  solve(
    isInteger: boolean,
    cutoff: number,
    seconds: number,
  ): { bound: number; point: Float64Array; isTimedOut: boolean } | undefined {
    const { model, highs } = this;
    this.flush();
    const kinds = new Int32Array(this.binaries.length).fill(isInteger ? 1 : 0);
    model.changeColsIntegrality({ kind: 'set', indices: Int32Array.from(this.binaries) }, kinds);
    model.zeroAllClocks();
    const objectiveBound = isInteger && cutoff > 0 ? -(Math.log(cutoff / this.scale) + 2 * SHIFT) : 1e30;
    model.options.set({ time_limit: Math.max(seconds, 0.01), objective_bound: objectiveBound });
    const { modelStatus } = model.run();
    const isTimedOut = modelStatus === highs.constants.modelStatus.timeLimit;
    if (modelStatus !== highs.constants.modelStatus.optimal && !isTimedOut) return undefined;
    return {
      bound: this.scale * Math.exp(-model.getObjectiveValue() - 2 * SHIFT),
      point: model.getSolution().colValue,
      isTimedOut,
    };
  }

  dispose(): void {
    this.model.dispose();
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

  private flush(): void {
    const { model, rows, upper } = this;
    const numCols = upper.length;
    if (!this.isPassed) {
      const colCost = upper.map((_, column) => (this.logs.includes(column) ? -1 : 0));
      const matrix = { format: 'csr' as const, numRows: 0, numCols, starts: [0], indices: [], values: [] };
      model.passModel({
        numCols,
        numRows: 0,
        colCost,
        colLower: upper.map(() => 0),
        colUpper: upper,
        rowLower: [],
        rowUpper: [],
        matrix,
      });
      this.isPassed = true;
    }
    if (rows.length === 0) return;
    const starts = new Int32Array(rows.length + 1);
    for (const [k, { terms }] of rows.entries()) starts[k + 1] = starts[k] + terms.length;
    const terms = rows.flatMap((row) => row.terms);
    model.addRows({
      lower: Float64Array.from(rows, (row) => row.lower),
      upper: Float64Array.from(rows, (row) => row.upper),
      matrix: {
        format: 'csr',
        numRows: rows.length,
        numCols,
        starts,
        indices: Int32Array.from(terms, ([column]) => column),
        values: Float64Array.from(terms, ([, value]) => value),
      },
    });
    this.rows = [];
  }
}
