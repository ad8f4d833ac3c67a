import { Enclosure } from '../../formula/enclosure.js';
import type { Program } from '../../formula/program.js';
import type { Team } from '../../model/instance.js';
import { tighter } from '../../pricing/goal.js';
import { type Branching, bestFirst } from '../core/best-first.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { Twins } from '../core/subtree.js';
import { type Cell, type Cut, halves } from './cell.js';
import { CellBound } from './cell-bound.js';

/** The box is cut while its width explains this part of what keeps a cell open, or of what the agent in doubt is worth. */
const [BLAME, BLAME_OF_AGENT] = [0.4, 0.06];
const FRACTION = 1e-9;
const MAX_DECIDED_DIRECTLY = 12;

interface Open {
  cell: Cell;
  bound: number;
  cut: Cut;
}

/** Branch and bound on the totals of a few weighted sums, on the team's size, and on agents. It needs no curvature. */
export function searchFewSums(search: Search, program: Program, types: Team[]): Proof {
  return bestFirst(search, new FewSumsSearch(search, program, types));
}

class FewSumsSearch implements Branching<Open> {
  private readonly bounder: CellBound;
  private readonly twins: Twins;

  constructor(
    private readonly search: Search,
    program: Program,
    private readonly types: Team[],
  ) {
    this.bounder = new CellBound(search, new Enclosure(program));
    this.twins = new Twins(search.instance, types);
  }

  roots(): Open[] {
    const { dimension } = this.bounder;
    const root = {
      members: [],
      undecided: Int32Array.from(this.types.flat()),
      low: new Float64Array(dimension + 2).fill(-Infinity, 0, dimension),
      high: new Float64Array(dimension + 2).fill(Infinity),
    };
    return this.visit(root, Infinity);
  }

  children({ cell, bound, cut }: Open): Open[] {
    return halves(cell, cut, this.twins).flatMap((half) => this.visit(half, bound));
  }

  bytesOf({ cell }: Open): number {
    return 900 + 8 * cell.members.length + cell.undecided.byteLength;
  }

  private visit(cell: Cell, inherited: number): Open[] {
    const { bounder } = this;
    const { program, agents } = bounder;
    const { members } = cell;
    const bound = tighter(inherited, bounder.bound(cell));
    if (bound <= bounder.cutoff) return [];
    this.search.meter.spend(
      1500 + (members.length + program.count / 2) * bounder.agentSteps * (3 + bounder.dimension / 2),
    );
    const parts = new Map<number, number>(members.map((member) => [member, 1]));
    for (let j = 0; j < program.count; j++)
      if (program.values[j] > FRACTION) parts.set(agents[j], Math.min(1, program.values[j]));
    if (cell.undecided.length === 0) {
      this.tryTeam(cell.members);
      return [];
    }
    const cut = this.chooseCut(cell, parts);
    const ranked = [...parts.keys()].sort((a, b) => (parts.get(b) as number) - (parts.get(a) as number));
    const size = [...parts.values()].reduce((a, b) => a + b, 0);
    for (const rounded of new Set([Math.floor(size + FRACTION), Math.ceil(size - FRACTION)]))
      this.tryTeam(ranked.slice(0, rounded));
    return bound > bounder.cutoff ? [{ cell, bound, cut }] : [];
  }

  private tryTeam(team: Team): void {
    const { search } = this;
    const { bounder } = this;
    const { enclosure } = bounder;
    bounder.setBox(enclosure.boxOf(team));
    const marginals = team.map((member) => bounder.marginalOf(member));
    if (search.estimate(team, enclosure.high, marginals) > bounder.cutoff) search.offer(team);
  }

  /** Cuts whatever flatters the relaxation's team the most: the box, the pay level, or the fractions of agents. */
  private chooseCut(cell: Cell, parts: Map<number, number>): Cut {
    const { dimension, program, slack, shares } = this.bounder;
    const { low, high, undecided } = cell;
    const isOpen = new Set(undecided);
    let [size, spent, level] = [0, 0, 0];
    let [agent, doubt] = [undecided[0], -1];
    for (const [member, part] of parts) {
      size += part;
      spent += part * shares[member];
      level = Math.max(level, shares[member]);
      if (isOpen.has(member) && Math.min(part, 1 - part) > doubt) [agent, doubt] = [member, Math.min(part, 1 - part)];
    }
    // A few agents are sooner decided one by one than many sums are narrowed.
    if (undecided.length <= Math.min(2 * dimension, MAX_DECIDED_DIRECTLY)) return { agent };
    // Where the budget does not bind yet, a share that is too low may be all that keeps it from binding.
    const rate = this.bounder.rate + Math.max(0, program.duals[dimension + 1]);
    const harm = (more: number) =>
      Math.max(more > 0 ? rate * more : 0, spent + more > this.search.goal.room && doubt < FRACTION ? slack : 0);

    const [axis, flattery] = this.mostFlattering(cell, parts, spent, harm);
    const levelHarm =
      this.search.goal.equalPay && level > low[dimension + 1] * (1 + 1e-9) ? harm(size * level - spent) : 0;
    // While the best team is poor, the slack is wide for that reason alone.
    const isEnough = (amount: number) =>
      amount > (doubt < FRACTION ? 0 : Math.min(BLAME * slack, BLAME_OF_AGENT * this.worthOf(agent)));
    if (levelHarm >= flattery && isEnough(levelHarm))
      return { axis: dimension + 1, at: (Math.max(low[dimension + 1], spent / size) + level) / 2, isWhole: false };
    if (axis >= 0 && isEnough(flattery))
      return {
        axis,
        at: (low[axis] + high[axis]) / 2,
        isWhole: this.bounder.enclosure.program.layout.sums[axis].isWhole,
      };
    const isSizeOpen = Math.abs(size - Math.round(size)) > 1e-6 && size > low[dimension] && size < high[dimension];
    return isSizeOpen ? { axis: dimension, at: size, isWhole: true } : { agent };
  }

  private worthOf(agent: number): number {
    const { dimension, slopes, weights, rate, shares, program } = this.bounder;
    let worth = (rate + Math.max(0, program.duals[dimension + 1])) * shares[agent];
    for (let k = 0; k < dimension; k++) worth += Math.abs(slopes[k] * weights[agent * dimension + k]);
    return worth;
  }

  /** The sum whose width does the most to flatter the relaxation's team, and what all the widths do. */
  private mostFlattering(
    cell: Cell,
    parts: Map<number, number>,
    spent: number,
    harm: (share: number) => number,
  ): [number, number] {
    const { bounder } = this;
    const { dimension, enclosure, weights, slopes } = bounder;
    const { sums } = enclosure.program.layout;
    const { low, high } = bounder.boxOf(cell);
    const point = new Float64Array(dimension);
    for (const [agent, part] of parts)
      for (let k = 0; k < dimension; k++) point[k] += part * weights[agent * dimension + k];
    let plane = bounder.height;
    const axes: number[] = [];
    for (let k = 0; k < dimension; k++) {
      point[k] = Math.max(low[k], Math.min(high[k], sums[k].isWhole ? Math.round(point[k]) : point[k]));
      plane += slopes[k] * point[k];
      if (high[k] - low[k] > (sums[k].isWhole ? 0 : 1e-11 * Math.max(-low[k], high[k]))) axes.push(k);
    }
    const flatteryWithout = (fixed: number[]) => {
      const box = { low: low.slice(), high: high.slice() };
      for (const k of fixed) box.low[k] = box.high[k] = point[k];
      bounder.setBox(box);
      let needed = 0;
      for (const [agent, part] of parts)
        needed += part * Math.min(1, Math.max(bounder.shareOf(agent), bounder.shares[agent]));
      const [only] = fixed;
      const planeError =
        fixed.length === axes.length
          ? plane - enclosure.high
          : (bounder.planeError(only, point[only], cell) ?? Math.max(0, plane - enclosure.high));
      return Math.max(0, harm(needed - spent) + planeError);
    };
    cell.point = point;
    if (axes.length === 0) return [-1, 0];
    const total = flatteryWithout(axes);
    if (axes.length === 1 || !(total > 0)) return [axes[0], total || 0];
    // A width counted in agents breaks ties, so that no sum is passed over for ever.
    const widths = axes.map((k) => ((high[k] - low[k]) * sums[k].agents.length) / (sums[k].high - sums[k].low));
    const widest = Math.max(...widths);
    const merits = axes.map((k, position) => flatteryWithout([k]) + (0.1 * total * widths[position]) / widest);
    return [axes[merits.indexOf(Math.max(...merits))] ?? axes[0], total];
  }
}
