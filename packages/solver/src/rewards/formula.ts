import { RewardError } from '../formula/evaluate.js';
import { FormulaReading } from '../formula/reading.js';
import { nodesOf } from '../formula/shape.js';
import { simplify } from '../formula/simplify.js';
import { ShapeTally } from '../formula/tally.js';
import type { Form } from '../model/classes.js';
import { type FormulaReward, MAX_MAGNITUDE, type Team } from '../model/instance.js';
import { notBelowZero } from '../numbers/functions.js';
import { divide, type Real, sign, toNumber } from '../numbers/real.js';
import { fullText, showReal } from '../numbers/text.js';
import { BlackBox } from './black-box.js';
import type { Tally } from './cursor.js';

/** f(S) is computed from weighted sums over S. Agents who weigh the same in all of them are one type. */
export class Formula extends BlackBox {
  readonly reading: FormulaReading;
  private groups: Team[] | undefined;
  private known: Form | undefined;

  constructor(
    reward: FormulaReward,
    readonly agents: readonly string[],
  ) {
    super(agents.length);
    const { shape, bySite } = simplify(reward);
    this.reading = new FormulaReading(shape, bySite);
  }

  protected override get effort(): number {
    return nodesOf(this.reading.shape).size;
  }

  override form(): Form {
    this.known ??= this.reading.formOf();
    return this.known;
  }

  types(): Team[] {
    if (this.groups) return this.groups;
    const { places, sums } = this.reading.layout;
    // Two factors may differ by less than their logarithms can show.
    const factors: string[] = [];
    for (const node of nodesOf(this.reading.shape)) {
      for (const { agent, absent, present } of (node.kind === 'operation' && node.factors) || [])
        factors[agent] = `${factors[agent]} ${fullText(divide(present, absent))}`;
    }
    const groups = new Map<string, number[]>();
    places.forEach((own, agent) => {
      const key = `${own.map(([sum, position]) => `${sum}:${fullText(sums[sum].weights[position])}`)} ${factors[agent]}`;
      groups.get(key)?.push(agent) ?? groups.set(key, [agent]);
    });
    this.groups = [...groups.values()];
    return this.groups;
  }

  tally(): Tally {
    const tally = new ShapeTally(this.reading.layout);
    const value = () => {
      try {
        return checkReward(tally.value());
      } catch (error) {
        const names = [...tally.members].sort((a, b) => a - b).map((agent) => this.agents[agent]);
        throw error instanceof RewardError ? error.forTeam(names) : error;
      }
    };
    return { add: (agent) => tally.move(agent, 1), remove: (agent) => tally.move(agent, -1), value };
  }
}

export function checkReward(computed: Real): Real {
  const value = notBelowZero(computed);
  if (sign(value) < 0) throw new RewardError('negative', `The reward is ${showReal(value)}, but cannot be negative.`);
  if (toNumber(value) <= MAX_MAGNITUDE) return value;
  throw new RewardError('limit-magnitude', 'The reward passes the limit on size: it must be at most 1e100.');
}
