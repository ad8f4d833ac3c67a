import type { Clock } from '../model/clock.js';
import type { Instance, Owners, Team } from '../model/instance.js';
import { byOwner, oneLevelEach } from '../model/owners.js';
import { plansAmong } from '../model/plans.js';
import { Random } from '../model/random.js';
import { type Real, sureSign, toNumber } from '../numbers/real.js';
import { ActionTable, MAX_TABLE_SIZE } from '../pricing/action-table.js';
import { gainFrom, responsesOf } from '../pricing/responses.js';
import { PlanGrid } from '../rewards/plan-grid.js';

/** The game among agents who each pick a plan. Only `players` may change, and `base` is always taken. */
export class ActionGame {
  private readonly owners: Owners;
  private readonly groups: [owner: number, actions: number[]][];

  constructor(
    private readonly instance: Instance,
    private readonly alphas: ReadonlyMap<number, Real>,
    private readonly players: Team,
    private readonly base: Team = [],
  ) {
    this.owners = instance.owners as Owners;
    this.groups = byOwner(this.owners, players);
  }

  /** Visits every pure equilibrium and returns true, or else visits some, perhaps more than once. */
  explore(clock: Clock, restarts: number, visit: (team: Team) => void): boolean {
    if (clock.attempt(() => this.list(clock, visit))) return true;
    const overtime = clock.overtime(0.1);
    overtime.attempt(() => this.sample(overtime, restarts, visit));
    return false;
  }

  /** The sign of what an agent gains by changing to their part of another set. */
  temptation(owner: number, team: Team, other: Team): number {
    const responses = responsesOf(this.instance, owner, team);
    const [now, then] = [team, other].map((set) => responses.of(this.partOf(owner, set)));
    return sureSign(gainFrom(now, then, this.alphas.get(owner) ?? 0));
  }

  private partOf(owner: number, team: Team): Team {
    return team.filter((action) => this.owners.of[action] === owner);
  }

  /** A response that the agent strictly prefers, if there is one. */
  private improvement(owner: number, team: Team): Team | undefined {
    const alpha = this.alphas.get(owner) ?? 0;
    const responses = responsesOf(this.instance, owner, team);
    const best = responses.best(alpha);
    return sureSign(gainFrom(responses.of(this.partOf(owner, team)), best, alpha)) > 0 ? best.actions : undefined;
  }

  private list(clock: Clock, visit: (team: Team) => void): boolean {
    const grid = new PlanGrid(plansAmong(this.owners, this.players), this.base);
    const table = grid.size <= MAX_TABLE_SIZE && clock.finish(ActionTable.of(this.instance, grid));
    if (!table) return false;
    const shares = this.groups.map(([owner]) => toNumber(this.alphas.get(owner) ?? 0));
    const plans = grid.plansAt(0);
    const mayHold = (index: number, isQuick: boolean) =>
      shares.every(
        (alpha, agent) =>
          table.measure(index, agent, plans[agent], isQuick) &&
          table.least <= alpha * (1 + 1e-14) &&
          alpha * (1 - 1e-14) <= table.most,
      );
    for (let index = 0; index < grid.size; index++, grid.advance(plans)) {
      const isLikely = mayHold(index, true) && mayHold(index, false);
      if ((isLikely || index % 1024 === 1023) && index > 0 && clock.expired()) return false;
      const team = isLikely ? grid.teamAt(index) : undefined;
      if (team && this.groups.every(([owner]) => !this.improvement(owner, team))) visit(team);
    }
    return true;
  }

  /** Best responses in turn always end, since each raises f(S) − Σ c(Sᵢ)/αᵢ. */
  private sample(clock: Clock, restarts: number, visit: (team: Team) => void): void {
    const random = new Random();
    for (let start = 0; start < restarts; start++) {
      const density = start < 2 ? start : random.next();
      const drawn = this.players.filter(() => random.next() < density);
      // Levels tend to be listed from the lowest up, so a denser draw starts higher.
      let team = [...this.base, ...oneLevelEach(this.owners, drawn.reverse())];
      for (let hasChanged = true; hasChanged; ) {
        hasChanged = false;
        for (const [owner] of this.groups) {
          if (clock.expired()) return;
          const better = this.improvement(owner, team);
          if (better)
            [team, hasChanged] = [[...team.filter((action) => this.owners.of[action] !== owner), ...better], true];
        }
      }
      visit(team.sort((a, b) => a - b));
    }
  }
}
