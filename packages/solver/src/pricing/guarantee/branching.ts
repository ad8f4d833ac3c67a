import { heedClock } from '../../model/abandoning.js';
import { Clock } from '../../model/clock.js';
import type { Instance, Team } from '../../model/instance.js';
import { type Column, realAt } from '../../numbers/column.js';
import { compareAsMeant, divide, multiply, type Real, sign, subtract, toNumber } from '../../numbers/real.js';
import { EXPRESSION_ERROR } from '../../numbers/rounding.js';
import { Grid } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import { Goal } from '../goal.js';
import { TeamPay } from '../team-pay.js';

/*
 * The cheapest shares that leave a small team as the only equilibrium, under any reward. Write τⱼ(E) = cⱼ / f(j | E). Start
 * from the usual shares. If another set E is an equilibrium, no raise makes one of E leave, so some member j outside it must get
 * τⱼ(E): branch on j. With a margin, that must hold at the true costs and at the raised ones.
 */

/** In looks at one agent in one set. */
const MAX_WORK = 3e7;
const NEAR = 1e-12;

interface Node {
  alphas: Real[];
  floats: number[];
  /** By member, a share that an earlier branch has tried, and that this one stays below. */
  caps: (Real | undefined)[];
}

export class GuaranteeSearch {
  /** Of the whole team, as `usual` is. */
  best: Real[] | undefined;
  isComplete = true;
  private least = Infinity;
  private work = 0;
  private readonly pay: TeamPay;
  private readonly goal: Goal;
  /** By player: the true costs, and with a margin the raised ones. */
  private readonly scales: Real[][];
  private readonly full: number;
  /** At mask·(number of players) + j, for a mask without j: τⱼ, infinite or undefined where j adds nothing. */
  private readonly thresholds: (Real | undefined)[] = [];
  private readonly floats: Float64Array;
  /** The same, but the least over all subsets of the mask, as it would be paid. */
  private readonly lowest: Float64Array;
  private readonly totals: Float64Array;

  /** `players` are the positions in `team` of those who have a cost. The others always work. */
  constructor(
    instance: Instance,
    team: Team,
    private readonly players: number[],
    usual: Real[],
  ) {
    const { length } = players;
    [this.pay, this.goal, this.full] = [new TeamPay(instance, team), new Goal(instance), 2 ** length - 1];
    const raised = players.map((at) => this.pay.rules[at].scale);
    this.scales = [...(raised.some((scale) => scale !== 1) ? [raised] : []), raised.map(() => 1)];
    const grid = Grid.ofTypes(
      players.map((at) => [team[at]]),
      team.filter((_, at) => !players.includes(at)),
    );
    const column = grid.tabulate(rewardFunction(instance), new Clock({ timeLimit: Infinity })) as Column;
    const values = Array.from(column.floats, (_, mask) => realAt(column, mask));
    this.floats = new Float64Array(grid.size * length).fill(Infinity);
    this.lowest = this.floats.slice();
    this.totals = new Float64Array(grid.size);
    for (const [j, at] of players.entries()) {
      const cost = realAt(instance.costs, team[at]);
      for (let mask = 0; mask < this.full; mask++) {
        if (mask & (1 << j)) continue;
        const [marginal, place] = [subtract(values[mask | (1 << j)], values[mask]), mask * length + j];
        if (sign(marginal) > 0) {
          this.thresholds[place] = divide(cost, marginal);
          this.floats[place] = toNumber(this.thresholds[place]);
        }
        this.lowest[place] = this.goal.paid(this.goal.scale * this.floats[place]);
        for (let rest = mask; rest > 0; rest &= rest - 1)
          this.lowest[place] = Math.min(this.lowest[place], this.lowest[(mask ^ (rest & -rest)) * length + j]);
      }
    }
    const root = this.nodeOf(usual, []);
    this.explore(root, this.boundOf(root));
  }

  /** The players in the order in which they first work, if all start idle and change their minds in turn. */
  order(): number[] {
    const node = this.nodeOf(this.best as Real[], []);
    const order = new Set<number>();
    const members = [...this.players.keys()];
    for (let mask = 0, turn = 0; order.size < members.length && turn <= this.full; turn++) {
      const wishes = members.filter((j) => this.works(node, j, mask, 1) !== Boolean(mask & (1 << j)));
      const mover = wishes.find((j) => !(mask & (1 << j))) ?? wishes[0];
      mask ^= 1 << mover;
      order.add(this.players[mover]);
    }
    return [...order];
  }

  private nodeOf(wanted: Real[], caps: Node['caps']): Node {
    const alphas = this.pay.raise(wanted);
    return { alphas, floats: alphas.map(toNumber), caps };
  }

  private explore(node: Node, bound: number): void {
    if (!(bound < this.least * (1 - EXPRESSION_ERROR))) return;
    if (this.work > MAX_WORK) {
      this.isComplete = false;
      return;
    }
    const raises = this.hardestThreat(node);
    if (!raises) {
      [this.best, this.least] = [node.alphas, node.floats.reduce((a, b) => a + b, 0)];
      return;
    }
    const children = raises
      .map(([at, share]) => ({ at, share, child: this.nodeOf(node.alphas.with(at, share), node.caps) }))
      .map((entry) => ({ ...entry, bound: this.boundOf(entry.child) }))
      .sort((a, b) => a.bound - b.bound || 0);
    const caps = [...node.caps];
    for (const { at, share, child, bound } of children) {
      const isAllowed = (alpha: Real, k: number) =>
        !this.pay.rules[k].passesMost(alpha) && (caps[k] === undefined || compareAsMeant(alpha, caps[k]) < 0);
      if (child.alphas.every(isAllowed)) this.explore({ ...child, caps: [...caps] }, bound);
      if (caps[at] === undefined || compareAsMeant(share, caps[at]) < 0) caps[at] = share;
    }
  }

  /** Whether player j would work beside the others of a set, with their cost multiplied by `scale`. */
  private works({ alphas, floats }: Node, j: number, mask: number, scale: Real, factor = 1): boolean {
    const [place, at] = [(mask & ~(1 << j)) * this.players.length + j, this.players[j]];
    const threshold = factor * this.floats[place];
    if (!(Math.abs(floats[at] - threshold) < NEAR * threshold)) return floats[at] > threshold;
    return compareAsMeant(alphas[at], multiply(scale, this.thresholds[place] as Real)) >= 0;
  }

  /** Of the other equilibria, the one that is dearest to break: each share that would break it, by position in the team. */
  private hardestThreat(node: Node): [at: number, share: Real][] | undefined {
    const { players } = this;
    let hardest: { mask: number; scale: Real[]; raise: number } | undefined;
    for (const scale of this.scales) {
      const factors = scale.map(toNumber);
      this.work += 3 * this.full;
      for (let mask = 0; mask < this.full; mask++) {
        let [j, raise] = [0, Infinity];
        for (; j < players.length && this.works(node, j, mask, scale[j], factors[j]) === Boolean(mask & (1 << j)); j++)
          if (!(mask & (1 << j)))
            raise = Math.min(raise, factors[j] * this.floats[mask * players.length + j] - node.floats[players[j]]);
        if (j === players.length && (!hardest || raise > hardest.raise)) hardest = { mask, scale, raise };
      }
    }
    if (!hardest) return undefined;
    const { mask, scale } = hardest;
    return players.flatMap((at, j) => {
      const threshold = mask & (1 << j) ? undefined : this.thresholds[mask * players.length + j];
      return threshold === undefined ? [] : [[at, multiply(scale[j], threshold)] as [number, Real]];
    });
  }

  /** Starting from nobody, each member at some time joins a set of those who first worked before them. */
  private boundOf({ floats }: Node): number {
    const { players, totals, lowest, full } = this;
    heedClock(full);
    this.work += (full * players.length) / 2;
    for (let mask = 1; mask <= full; mask++) {
      let least = Infinity;
      for (let rest = mask; rest > 0; rest &= rest - 1) {
        const j = 31 - Math.clz32(rest & -rest);
        const before = mask ^ (1 << j);
        least = Math.min(least, totals[before] + Math.max(0, lowest[before * players.length + j] - floats[players[j]]));
      }
      totals[mask] = least;
    }
    return floats.reduce((a, b) => a + b, totals[full]);
  }
}
