import type { Twins } from '../core/subtree.js';

/** The teams that hold the members and any of the undecided, and whose totals, size and pay level lie within limits. */
export interface Cell {
  members: number[];
  undecided: Int32Array;
  /** The limits of each sum, then of the size, then of the level of equal pay. */
  low: Float64Array;
  high: Float64Array;
  /** The totals of the relaxation's last team. */
  point?: Float64Array;
}

/** How to cut a cell in two: at a value of one of its limits, or by hiring an agent or not. */
export type Cut = { axis: number; at: number; isWhole: boolean } | { agent: number };

export function halves(cell: Cell, cut: Cut, twins: Twins): [Cell, Cell] {
  if ('axis' in cut) {
    const { axis, at, isWhole } = cut;
    return [
      { ...cell, low: cell.low.slice(), high: cell.high.with(axis, isWhole ? Math.floor(at) : at) },
      { ...cell, low: cell.low.with(axis, isWhole ? Math.floor(at) + 1 : at), high: cell.high.slice() },
    ];
  }
  const [hired, left] = [false, true].map((isDearer): Cell => {
    const line = twins.lineOf(cut.agent, isDearer);
    return {
      ...cell,
      members: isDearer ? cell.members : [...cell.members, ...cell.undecided.filter((agent) => line.has(agent))],
      undecided: cell.undecided.filter((agent) => !line.has(agent)),
      low: cell.low.slice(),
      high: cell.high.slice(),
    };
  });
  return [hired, left];
}
