import { Enclosure } from '../../formula/enclosure.js';
import type { Program } from '../../formula/program.js';
import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { tighter } from '../../pricing/goal.js';
import type { Pricing } from '../../pricing/price.js';
import { type Branching, bestFirst, boxCutoff, isWithin } from '../core/best-first.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { Twins } from '../core/subtree.js';
import { type Cell, type Cut, halves } from './cell.js';
import { CellBound } from './cell-bound.js';
import { hasFewTeams, teamsInDoubt } from './cell-listing.js';
import { Cutter, FRACTION, type Mixture } from './cuts.js';

/** Shares get planes where their error is this part of what keeps a cell open. */
const WORTH_REFINING = 0.5;
/** Going through this many teams takes about as long as bounding a few cells. */
const MAX_LISTED = 3000;

interface Open {
  cell: Cell;
  bound: number;
  cut: Cut;
}

/** Branch and bound on the totals of a few weighted sums, on the team's size, and on agents. It needs no curvature. */
export function searchFewSums(search: Search, program: Program, types: Team[], maxListed = MAX_LISTED): Proof {
  return bestFirst(search, new FewSumsSearch(search, program, types, maxListed));
}

class FewSumsSearch implements Branching<Open> {
  private readonly bounder: CellBound;
  private readonly cutter: Cutter;
  private readonly twins: Twins;

  constructor(
    private readonly search: Search,
    program: Program,
    private readonly types: Team[],
    private readonly maxListed: number,
  ) {
    this.bounder = new CellBound(search, new Enclosure(program));
    this.cutter = new Cutter(search, this.bounder);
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

  holds({ cell: { members, undecided, low, high } }: Open, { team, alphas }: Pricing): boolean {
    const { dimension, weights } = this.bounder;
    const totals = Array.from({ length: dimension }, (_, k) =>
      team.reduce((total, agent) => total + weights[agent * dimension + k], 0),
    );
    const level = this.search.goal.equalPay ? [toNumber(alphas[0] ?? 0)] : [];
    return (
      members.every((member) => team.includes(member)) &&
      team.every((agent) => members.includes(agent) || undecided.includes(agent)) &&
      [...totals, team.length, ...level].every((total, k) => isWithin(total, low[k], high[k]))
    );
  }

  private visit(cell: Cell, inherited: number): Open[] {
    const { bounder, search } = this;
    let bound = inherited;
    let mixture: Mixture = new Map();
    const relax = (solve: () => number) => {
      const { members } = cell;
      bound = tighter(bound, solve());
      if (bound <= boxCutoff(search)) return false;
      if (cell.undecided.length === 0) this.settle(cell.members);
      mixture = this.mixtureOf(members);
      cell.point = this.totalsOf(cell, mixture);
      return cell.undecided.length > 0;
    };
    if (!relax(() => bounder.bound(cell))) return [];
    const teams = hasFewTeams(cell, bounder.dimension, this.maxListed) && teamsInDoubt(search, bounder, cell);
    if (teams) {
      for (const team of teams) this.settle(team);
      return [];
    }
    search.meter.spend(1000);
    const point = cell.point as Float64Array;
    if (
      bounder.shares.mayFollow(mixture.size) &&
      this.cutter.shareError(point, mixture) > WORTH_REFINING * bounder.slack
    ) {
      const likely = new Set([...mixture.keys()].filter((agent) => (mixture.get(agent) as number) > 0.5));
      if (!relax(() => bounder.refine(cell, likely, point))) return [];
    }
    const cut = this.cutter.choose(cell, mixture, cell.point as Float64Array);
    const ranked = [...mixture.keys()].sort((a, b) => (mixture.get(b) as number) - (mixture.get(a) as number));
    const size = [...mixture.values()].reduce((a, b) => a + b, 0);
    for (const rounded of new Set([Math.floor(size + FRACTION), Math.ceil(size - FRACTION)])) {
      const team = ranked.slice(0, rounded);
      if (this.cutter.estimate(team) > boxCutoff(search)) this.settle(team);
    }
    return bound > boxCutoff(search) ? [{ cell, bound, cut }] : [];
  }

  private mixtureOf(members: Team): Mixture {
    const { program, shares } = this.bounder;
    const mixture: Mixture = new Map(members.map((member) => [member, 1]));
    for (let j = 0; j < program.count; j++)
      if (program.values[j] > FRACTION) mixture.set(shares.agents[j], Math.min(1, program.values[j]));
    return mixture;
  }

  /** Offers a team, unless intervals show that it is no better. */
  private settle(team: Team): void {
    const { search } = this;
    const { enclosure, shares } = this.bounder;
    search.meter.spend(shares.agentSteps / 2 + team.length);
    shares.setBox(enclosure.boxOf(team));
    const marginals = new Float64Array(team.length).fill(Infinity);
    // An estimate takes a pass over the team, so the members are priced in batches that grow.
    for (let k = 0; search.estimate(team, enclosure.high, marginals) > boxCutoff(search); ) {
      if (k === team.length) return void search.offer(team);
      for (const end = Math.min(team.length, k + 1 + (k >> 3)); k < end; k++) {
        search.meter.spend(shares.agentSteps);
        marginals[k] = shares.marginalOf(team[k]);
      }
    }
  }

  /** Within the box, and whole where a sum is. */
  private totalsOf({ low, high }: Cell, mixture: Mixture): Float64Array {
    const { dimension, weights, enclosure } = this.bounder;
    const point = new Float64Array(dimension);
    for (const [agent, part] of mixture)
      for (let k = 0; k < dimension; k++) point[k] += part * weights[agent * dimension + k];
    const { sums } = enclosure.program.layout;
    return point.map((total, k) => Math.max(low[k], Math.min(high[k], sums[k].isWhole ? Math.round(total) : total)));
  }
}
