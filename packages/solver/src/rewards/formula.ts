import { compileTerm, countTerms, RewardError } from '../formula/evaluate.js';
import { type FormulaReward, MAX_MAGNITUDE, type Team } from '../model/instance.js';
import { notBelowZero } from '../numbers/functions.js';
import { type Real, sign, toNumber } from '../numbers/real.js';
import { showReal } from '../numbers/text.js';
import { BlackBox } from './black-box.js';

const MAX_REMEMBERED = 2 ** 18;

interface Effect {
  reading: number;
  change: number;
}

/** f(S) is computed from the sizes of sets built from S. Agents who count the same in all of them are one type. */
export class Formula extends BlackBox {
  /** For each type, the readings that one of its agents raises or lowers. */
  readonly effects: Effect[][] = [];
  private readonly groups: number[][] = [];
  private readonly compute: (readings: Int32Array) => Real;
  private readonly terms: number;
  /** Values by their readings, where those have few combinations. */
  private readonly remembered: Map<number, Real> | undefined;

  constructor(
    readonly reward: FormulaReward,
    private readonly agents: readonly string[],
  ) {
    super(agents.length);
    // Each list of a reading splits the types so far, so a type is its parent and one more effect.
    const typeOf = new Int32Array(agents.length);
    const splits: { parent: number; effect: Effect }[] = [];
    reward.readings.forEach(({ plus, minus }, reading) => {
      for (const [list, change] of [
        [plus, 1],
        [minus, -1],
      ] as const) {
        const children = new Map<number, number>();
        for (const agent of list) {
          const parent = typeOf[agent];
          if (!children.has(parent)) children.set(parent, splits.push({ parent, effect: { reading, change } }));
          typeOf[agent] = children.get(parent) as number;
        }
      }
    });
    const groups = new Map<number, number[]>();
    for (const [agent, type] of typeOf.entries())
      if (type > 0) groups.get(type)?.push(agent) ?? groups.set(type, [agent]);
    for (const [type, group] of groups) {
      const effects: Effect[] = [];
      for (let step = type; step > 0; step = splits[step - 1].parent) effects.push(splits[step - 1].effect);
      this.groups.push(group);
      this.effects.push(effects);
    }
    this.compute = compileTerm(reward.body, reward.readings) as (readings: Int32Array) => Real;
    this.terms = countTerms(reward.body);
    const combinations = reward.readings.reduce(
      (all, reading) => all * (reading.isEmptyTest ? 2 : agents.length + 1),
      1,
    );
    this.remembered = combinations <= MAX_REMEMBERED ? new Map() : undefined;
  }

  protected override get effort(): number {
    return this.terms;
  }

  types(): Team[] {
    return this.groups;
  }

  tally() {
    const typeOf = this.typeNumbers();
    const readings = Int32Array.from(this.reward.readings, ({ base }) => base);
    const isMember = new Uint8Array(this.agentCount);
    const move = (direction: number) => (agent: number) => {
      isMember[agent] += direction;
      if (typeOf[agent] >= 0)
        for (const { reading, change } of this.effects[typeOf[agent]]) readings[reading] += direction * change;
    };
    const members = () => this.agents.filter((_, agent) => isMember[agent]);
    return { add: move(1), remove: move(-1), value: () => this.valueOfReadings(readings, members) };
  }

  /** f for a team with this many agents of each type. */
  valueOfCounts(counts: readonly number[]): Real {
    const readings = Int32Array.from(this.reward.readings, ({ base }) => base);
    for (const [type, effects] of this.effects.entries()) {
      for (const { reading, change } of effects) readings[reading] += counts[type] * change;
    }
    const members = () => this.groups.flatMap((type, k) => type.slice(0, counts[k]).map((agent) => this.agents[agent]));
    return this.valueOfReadings(readings, members);
  }

  private valueOfReadings(readings: Int32Array, members: () => string[]): Real {
    let key = 0;
    for (let k = 0; this.remembered && k < readings.length; k++) {
      key = this.reward.readings[k].isEmptyTest
        ? 2 * key + Math.sign(readings[k])
        : (this.agentCount + 1) * key + readings[k];
    }
    try {
      const value = this.remembered?.get(key) ?? checkReward(this.compute(readings));
      this.remembered?.set(key, value);
      return value;
    } catch (error) {
      throw error instanceof RewardError ? error.forTeam(members()) : error;
    }
  }
}

export function checkReward(computed: Real): Real {
  const value = notBelowZero(computed);
  if (sign(value) < 0) throw new RewardError('negative', `The reward is ${showReal(value)}, but cannot be negative.`);
  if (toNumber(value) <= MAX_MAGNITUDE) return value;
  throw new RewardError('limit-magnitude', 'The reward passes the limit on size: it must be at most 1e100.');
}
