import type { Clock } from '../model/clock.js';
import type { Instance, Owners, Team } from '../model/instance.js';
import { byOwner, MAX_ACTIONS } from '../model/owners.js';
import { Random } from '../model/random.js';
import { type Real, sureSign, toNumber } from '../numbers/real.js';
import { ActionTable } from '../pricing/action-table.js';
import { gainFrom, responsesOf } from '../pricing/responses.js';

/** The game among agents who each pick any subset of their actions. Only `players` may change, and `base` is always taken. */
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
    if (this.list(clock, visit)) return true;
    this.sample(clock.overtime(0.1), restarts, visit);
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
    const table =
      this.players.length <= MAX_ACTIONS && clock.finish(ActionTable.of(this.instance, this.players, this.base));
    if (!table) return false;
    const shares = this.groups.map(([owner, own]) => ({
      own: table.maskOf(own),
      alpha: toNumber(this.alphas.get(owner) ?? 0),
    }));
    const mayHold = (mask: number, isQuick: boolean) =>
      shares.every(
        ({ own, alpha }) =>
          table.measure(mask, own, isQuick) && table.least <= alpha * (1 + 1e-14) && alpha * (1 - 1e-14) <= table.most,
      );
    for (let mask = 0; mask < table.rewards.length; mask++) {
      const isLikely = mayHold(mask, true) && mayHold(mask, false);
      if ((isLikely || mask % 1024 === 1023) && mask > 0 && clock.expired()) return false;
      const team = isLikely ? [...this.base, ...table.teamOf(mask)].sort((a, b) => a - b) : undefined;
      if (team && this.groups.every(([owner]) => !this.improvement(owner, team))) visit(team);
    }
    return true;
  }

  /** Best responses in turn always end, since each raises f(S) − Σ c(Sᵢ)/αᵢ. */
  private sample(clock: Clock, restarts: number, visit: (team: Team) => void): void {
    const random = new Random();
    for (let start = 0; start < restarts; start++) {
      const density = start < 2 ? start : random.next();
      let team = [...this.base, ...this.players.filter(() => random.next() < density)];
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
