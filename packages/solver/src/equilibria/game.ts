import { implies } from '../model/classes.js';
import type { Instance, Team } from '../model/instance.js';
import { realAt } from '../numbers/column.js';
import { isExact, multiply, type Real, subtract, sureSign, toNumber } from '../numbers/real.js';
import type { Cursor, Tally } from '../rewards/cursor.js';
import { rewardFunction } from '../rewards/index.js';

/** The game that some shares set up among the agents, at one choice of who works. */
export class Game {
  readonly works: Uint8Array;
  private readonly cursor: Cursor;
  private readonly costs: Float64Array;
  private readonly rates: Float64Array;
  /** Exact arithmetic is needed only near a tie, so the tally catches up on the changes only then. */
  private readonly tally: Tally;
  /** The most that the cursor has held. A huge value that has left it leaves a trace of its rounding behind. */
  private peak = 0;
  private readonly behind = new Set<number>();
  /** With an additive reward, an agent's choice does not depend on the others. */
  private readonly settled: Map<number, number> | undefined;

  constructor(
    private readonly instance: Instance,
    readonly alphas: ReadonlyMap<number, Real>,
  ) {
    const f = rewardFunction(instance);
    this.cursor = f.cursor();
    this.tally = f.tally();
    this.settled = implies(f.form(), 'additive') ? new Map() : undefined;
    this.costs = instance.costs.floats;
    this.works = new Uint8Array(this.costs.length);
    this.rates = new Float64Array(this.costs.length);
    for (const [agent, alpha] of alphas) this.rates[agent] = toNumber(alpha);
  }

  get reward(): number {
    const reward = this.cursor.value();
    return reward > 1e-12 * this.peak ? reward : toNumber(this.exactReward());
  }

  flip(agent: number): void {
    if (this.works[agent]) this.cursor.remove(agent);
    else this.cursor.add(agent);
    this.works[agent] ^= 1;
    this.peak = Math.max(this.peak, this.cursor.value());
    if (!this.behind.delete(agent)) this.behind.add(agent);
  }

  become(team: Team, players: Team): void {
    const wanted = new Set(team);
    for (const agent of players) if (wanted.has(agent) !== (this.works[agent] === 1)) this.flip(agent);
  }

  /** Whether an agent would gain by changing their mind. */
  regrets(agent: number): boolean {
    return this.incentive(agent) === (this.works[agent] ? -1 : 1);
  }

  /** The sign of α·marginal − cost: whether an agent would rather work, given what the others do. */
  incentive(agent: number): number {
    const [rate, cost] = [this.rates[agent], this.costs[agent]];
    if (rate === 0) return cost > 0 ? -1 : 0;
    const marginal = this.works[agent] ? this.cursor.loss(agent) : this.cursor.gain(agent);
    const surplus = rate * marginal - cost;
    const noise = 1e-12 * (cost + rate * (Math.abs(this.cursor.value()) + Math.abs(marginal) + 1e-12 * this.peak));
    if (Math.abs(surplus) > noise) return Math.sign(surplus);
    const incentive = this.settled?.get(agent) ?? this.exactIncentive(agent);
    this.settled?.set(agent, incentive);
    return incentive;
  }

  private exactReward(): Real {
    const { tally, works } = this;
    for (const other of this.behind) tally[works[other] ? 'add' : 'remove'](other);
    this.behind.clear();
    return tally.value();
  }

  private exactIncentive(agent: number): number {
    const { tally, works } = this;
    const now = this.exactReward();
    tally[works[agent] ? 'remove' : 'add'](agent);
    const marginal = works[agent] ? subtract(now, tally.value()) : subtract(tally.value(), now);
    this.behind.add(agent);
    const surplus = subtract(multiply(this.alphas.get(agent) as Real, marginal), realAt(this.instance.costs, agent));
    return isExact(surplus) || Math.abs(toNumber(surplus)) > 1e-12 * this.costs[agent] ? sureSign(surplus) : 0;
  }
}
