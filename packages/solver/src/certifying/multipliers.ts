// Looks in floating point for the multipliers that make the checker's bound low. A poor choice costs only more steps.

/** Money is measured in the proof's unit. */
export interface Aim {
  isUtility: boolean;
  budget: number;
  /** A bound at or below this closes a node. */
  target: number;
}

/** The open agents' weights sum to at most `room`. */
export interface Row {
  weights: number[];
  room: number;
}

/** What the members bring and need, and the same for each open agent. */
export interface Knapsack {
  gain: number;
  share: number;
  gains: number[];
  shares: number[];
  rows: Row[];
}

/** The total share at which (height + rate·s)(1 − s) is highest. */
export const bestShare = ({ isUtility, budget }: Aim, rate: number, height: number): number =>
  isUtility ? Math.max(0, Math.min(budget, (rate - height) / (2 * rate) || 0)) : budget;

/** The bound at a rate and a multiplier for each row, and the direction in which it rises. */
function evaluate(aim: Aim, { gain, share, gains, shares, rows }: Knapsack, [rate, ...prices]: number[]) {
  const slacks = rows.map(({ room }) => room);
  let [height, spent] = [gain - rate * share + slacks.reduce((total, room, r) => total + prices[r] * room, 0), share];
  for (let k = 0; k < gains.length; k++) {
    let profit = gains[k] - rate * shares[k];
    for (let r = 0; r < rows.length; r++) profit -= prices[r] * rows[r].weights[k];
    if (!(profit > 0)) continue;
    height += profit;
    spent += shares[k];
    for (let r = 0; r < rows.length; r++) slacks[r] -= rows[r].weights[k];
  }
  const best = bestShare(aim, rate, height);
  return { bound: (height + rate * best) * (aim.isUtility ? 1 - best : 1), slopes: [best - spent, ...slacks] };
}

const [HALVINGS, MAX_CUTS] = [64, 3000];

/** The rate, and then a multiplier for each row. */
export function bestMultipliers(aim: Aim, knapsack: Knapsack): number[] {
  const { rows, gain, gains } = knapsack;
  let best = { bound: Infinity, point: [0, ...rows.map(() => 0)] };
  const slopesAt = (point: number[]) => {
    const { bound, slopes } = evaluate(aim, knapsack, point);
    if (bound < best.bound) best = { bound, point };
    return slopes;
  };
  slopesAt(best.point);
  for (let [low, high, halving] = [-40, 70, 0]; halving < HALVINGS && best.bound > aim.target; halving++) {
    const middle = (low + high) / 2;
    [low, high] = slopesAt(best.point.with(0, Math.exp(middle)))[0] > 0 ? [low, middle] : [middle, high];
  }
  if (rows.length === 0) return best.point;

  // The ellipsoid method, which needs no smoothness. Its ellipsoid is the centre plus `axes` times the unit ball.
  const reach = 8 * Math.max(best.point[0], Math.abs(gain) + gains.reduce((total, each) => total + Math.abs(each), 0));
  const unitOf = ({ weights }: Row) =>
    weights.reduce((least, weight) => Math.min(least, Math.abs(weight) || Infinity), 1e30);
  const radii = [
    reach,
    ...rows.map((row) => (4 * reach) / (unitOf(row) < 1e30 ? unitOf(row) : Math.abs(row.room) || 1)),
  ];
  const { length } = radii;
  const axes = radii.map((radius, i) => radii.map((_, j) => (i === j ? radius : 0)));
  const [stretch, squeeze] = [length / Math.sqrt(length ** 2 - 1), 1 - Math.sqrt((length - 1) / (length + 1))];
  let centre = radii.map((radius) => radius / (2 * length));
  for (let cut = 0; cut < Math.min(MAX_CUTS, 60 * length ** 2) && best.bound > aim.target; cut++) {
    const negative = centre.findIndex((value) => value < 0);
    const slopes = negative < 0 ? slopesAt(centre) : centre.map((_, k) => (k === negative ? -1 : 0));
    const turned = centre.map((_, j) => slopes.reduce((total, slope, i) => total + slope * axes[i][j], 0));
    const size = Math.hypot(...turned);
    if (!(size > 0 && size < Infinity)) break;
    const moves = axes.map((row) => row.reduce((total, axis, j) => total + (axis * turned[j]) / size, 0));
    centre = centre.map((value, i) => value - moves[i] / (length + 1));
    for (const [i, row] of axes.entries())
      for (const j of row.keys()) row[j] = stretch * (row[j] - (squeeze * moves[i] * turned[j]) / size);
  }
  return best.point;
}
