import type { Highs } from 'highs';

let loading: Promise<Highs> | undefined;
let location: string | undefined;

/** Says where `highs.wasm` is, as a path or URL. A bundle that has moved away from that file needs this for speed. */
export function locateHighs(pathOrUrl: string): void {
  location = pathOrUrl;
}

/** HiGHS is 3.5 MB of WebAssembly, so it loads on first need. A load that failed is tried again the next time. */
export function loadHighs(): Promise<Highs> {
  const found = location;
  loading ??= import('highs')
    .then(({ default: load }) => load({ printErr: () => {}, ...(found !== undefined && { locateFile: () => found }) }))
    .catch((error) => {
      loading = undefined;
      throw error;
    });
  return loading;
}

export interface Row {
  coefficients: number[];
  limit: number;
}

/** max objective·a over a ≥ 0 and rows of the form coefficients·a ≤ limit, which may be added between solves. */
export class PackingProgram {
  private readonly model: ReturnType<Highs['createModel']>;

  constructor(private readonly highs: Highs) {
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, presolve: 'off' });
  }

  reset(objective: number[]): void {
    const numCols = objective.length;
    this.model.passModel({
      numCols,
      numRows: 0,
      colCost: objective.map((coefficient) => -coefficient),
      colLower: objective.map(() => 0),
      colUpper: objective.map(() => this.highs.infinity),
      rowLower: [],
      rowUpper: [],
      matrix: { format: 'csr', numRows: 0, numCols, starts: [0], indices: [], values: [] },
    });
  }

  solveWith(rows: Row[]): { point: Float64Array; duals: Float64Array } {
    const [starts, indices, values]: number[][] = [[0], [], []];
    for (const { coefficients } of rows) {
      coefficients.forEach((coefficient, column) => {
        if (coefficient === 0) return;
        indices.push(column);
        values.push(coefficient);
      });
      starts.push(indices.length);
    }
    this.model.addRows({
      lower: new Float64Array(rows.length).fill(-this.highs.infinity),
      upper: Float64Array.from(rows, (row) => row.limit),
      matrix: {
        format: 'csr',
        numRows: rows.length,
        numCols: rows[0].coefficients.length,
        starts: Int32Array.from(starts),
        indices: Int32Array.from(indices),
        values: Float64Array.from(values),
      },
    });
    this.model.run();
    const { colValue, rowDual } = this.model.getSolution();
    return { point: colValue, duals: rowDual };
  }

  dispose(): void {
    this.model.dispose();
  }
}
