import { implies } from '../model/classes.js';
import { Clock } from '../model/clock.js';
import type { Instance, Team } from '../model/instance.js';
import { Formula } from '../rewards/formula.js';
import { Grid, gridSize } from '../rewards/grid.js';
import { rewardFunction } from '../rewards/index.js';
import type { RewardFunction } from '../rewards/reward-function.js';
import { SMALL_GRID } from '../search/listing/reward-table.js';
import { demandByShape } from './formula-demand.js';

const MAX_GRID = 2 ** 23;
const MAX_DEPTH = 2000;

/** Answers demand queries for rewards that have no formula for them. */
export class DemandSearch {
  private table: Float64Array | undefined;
  private totals: Float64Array | undefined;

  private readonly f: RewardFunction;

  constructor(
    private readonly instance: Instance,
    private readonly overall: Clock,
  ) {
    this.f = rewardFunction(instance);
  }

  run(prices: ArrayLike<number>, seconds: number): { team: Team; isExact: boolean } {
    const clock = new Clock({ timeLimit: seconds, shouldStop: () => this.overall.expired() });
    const { f, instance } = this;
    const lowered = f instanceof Formula ? f.lowered() : undefined;
    const direct = lowered && rewardFunction({ reward: lowered, agents: instance.agents }).demand?.(prices);
    if (direct) return { team: direct, isExact: true };
    const isSubmodular = implies(f.form(), 'submodular');
    const types = isSubmodular && !(f instanceof Formula) ? undefined : f.types();
    if (types && gridSize(types) <= (f instanceof Formula ? SMALL_GRID : MAX_GRID))
      return this.enumerate(types, prices);
    const candidates = Array.from(prices, (_, agent) => agent).filter((agent) => prices[agent] < Infinity);
    const start = this.improveLocally(candidates, prices, clock);
    const { team, isExact } =
      f instanceof Formula && candidates.every((agent) => prices[agent] >= 0)
        ? demandByShape(instance, f, prices, start.team, clock)
        : isSubmodular
          ? this.branch(candidates, prices, start, clock)
          : { team: start.team, isExact: false };
    return { team: isExact ? team : this.withoutOverpriced(team, prices), isExact };
  }

  /** Even an unfinished search returns a set in which every member is worth their price. */
  private withoutOverpriced(team: Team, prices: ArrayLike<number>): Team {
    const cursor = this.f.cursor();
    for (const agent of team) cursor.add(agent);
    const members = new Set(team);
    for (let size = Infinity; members.size < size; ) {
      size = members.size;
      for (const agent of members) {
        if (this.overall.expired() || cursor.loss(agent) >= prices[agent]) continue;
        cursor.remove(agent);
        members.delete(agent);
      }
    }
    return [...members];
  }

  /** Within a type, the lowest prices go first. The values are the same for every query. */
  private enumerate(types: Team[], prices: ArrayLike<number>) {
    const sorted = types.map((type) =>
      [...type].sort((a, b) => (prices[a] === prices[b] ? a - b : prices[a] - prices[b])),
    );
    const grid = Grid.ofTypes(sorted);
    this.table ??= grid.tabulate(this.f, this.overall)?.floats;
    const { table } = this;
    if (!table) return { team: [], isExact: false };
    this.totals ??= new Float64Array(grid.size);
    const { totals } = this;
    let best = 0;
    let most = table[0];
    for (const [axis, stride] of grid.strides.entries()) {
      for (let count = 1; count <= grid.sizes[axis]; count++) {
        const price = prices[sorted[axis][count - 1]];
        for (let index = count * stride, end = index + stride; index < end; index++)
          totals[index] = totals[index - stride] + price;
      }
    }
    for (let index = 1; index < totals.length; index++) {
      if (table[index] - totals[index] <= most) continue;
      most = table[index] - totals[index];
      best = index;
    }
    return { team: grid.team(grid.counts(best)), isExact: true };
  }

  private improveLocally(candidates: number[], prices: ArrayLike<number>, clock: Clock) {
    const cursor = this.f.cursor();
    const members = new Set<number>();
    for (let hasChanged = true; hasChanged && !(members.size > 0 && clock.expired()); ) {
      hasChanged = false;
      for (const agent of candidates) {
        if (this.overall.expired()) break;
        const isIn = members.has(agent);
        if (isIn ? cursor.loss(agent) >= prices[agent] : cursor.gain(agent) <= prices[agent] * (1 + 1e-12)) continue;
        hasChanged = true;
        if (members.delete(agent)) cursor.remove(agent);
        else {
          members.add(agent);
          cursor.add(agent);
        }
      }
    }
    return {
      team: [...members],
      profit: [...members].reduce((profit, agent) => profit - prices[agent], cursor.value()),
    };
  }

  /** For a submodular f, an outsider's profit only falls as the team grows, so the profits now bound the rest. */
  private branch(candidates: number[], prices: ArrayLike<number>, start: { team: Team; profit: number }, clock: Clock) {
    const cursor = this.f.cursor();
    const members: number[] = [];
    let best = start;
    let isExact = true;
    const profitOf = () => members.reduce((profit, member) => profit - prices[member], cursor.value());
    const visitWith = (joining: number[], undecided: number[], depth: number) => {
      for (const agent of joining) {
        cursor.add(agent);
        members.push(agent);
      }
      visit(undecided, depth);
      for (const agent of members.splice(members.length - joining.length)) cursor.remove(agent);
    };
    const visit = (undecided: number[], depth: number) => {
      const profit = profitOf();
      if (profit > best.profit) best = { team: [...members], profit };
      // A member who is not worth the price now never will be.
      if (members.some((member) => cursor.loss(member) < prices[member] * (1 - 1e-12))) return;
      const extras = new Map(undecided.map((agent) => [agent, cursor.gain(agent) - prices[agent]]));
      const extra = (agent: number) => extras.get(agent) as number;
      let options = undecided.filter((agent) => extra(agent) > 0).sort((a, b) => extra(b) - extra(a));
      while (
        options.reduce((bound, agent) => bound + extra(agent), profit) > best.profit * (1 + 1e-12) &&
        options.length > 0
      ) {
        isExact &&= !clock.expired() && depth < MAX_DEPTH;
        if (!isExact) return;
        // An agent who is worth the price beside all the others is worth it in every team.
        for (const agent of options) cursor.add(agent);
        const sure = new Set(options.filter((agent) => cursor.loss(agent) >= prices[agent]));
        for (const agent of options) cursor.remove(agent);
        const joining = sure.size > 0 ? [...sure] : options.slice(0, 1);
        options = sure.size > 0 ? options.filter((agent) => !sure.has(agent)) : options.slice(1);
        visitWith(joining, options, depth + 1);
        if (sure.size > 0) return;
      }
    };
    visit(candidates, 0);
    return { team: best.team, isExact };
  }
}
