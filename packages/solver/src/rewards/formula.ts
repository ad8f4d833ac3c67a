import { effortOf } from '../formula/effort.js';
import { RewardError } from '../formula/evaluate.js';
import { Evaluator } from '../formula/evaluator.js';
import { type Break, FormulaReading } from '../formula/reading.js';
import { nodesOf, sumsOf } from '../formula/shape.js';
import { simplify } from '../formula/simplify.js';
import { ShapeTally } from '../formula/tally.js';
import type { ClassName, Form } from '../model/classes.js';
import { type FormulaReward, MAX_MAGNITUDE, type Reward, type Team } from '../model/instance.js';
import { isPossible } from '../model/owners.js';
import { notBelowZero } from '../numbers/functions.js';
import { divide, type Real, sign, toNumber } from '../numbers/real.js';
import { fullText, showReal } from '../numbers/text.js';
import { BlackBox } from './black-box.js';
import type { Tally } from './cursor.js';
import { lower } from './lowering.js';
import type { Effort } from './reward-function.js';

const MAX_PROBED = 8;

/** f(S) is computed from weighted sums over S. Agents who weigh the same in all of them are one type. */
export class Formula extends BlackBox {
  readonly reading: FormulaReading;
  private groups: Team[] | undefined;
  private known: Form | undefined;
  private nodeCount: number | undefined;
  private efforts: Effort | undefined;
  private lowering: { reward?: Reward } | undefined;

  constructor(
    private readonly reward: FormulaReward,
    readonly agents: readonly string[],
  ) {
    super(agents.length);
    const { shape, bySite } = simplify(reward);
    this.reading = new FormulaReading(shape, bySite);
  }

  override get effort(): Effort {
    this.efforts ??= effortOf(this.reading);
    return this.efforts;
  }

  override get operations(): number {
    this.nodeCount ??= nodesOf(this.reading.shape).size;
    return this.nodeCount;
  }

  evaluator(): Evaluator {
    return new Evaluator(this.reading.program);
  }

  override form(): Form {
    this.known ??= this.reading.formOf();
    return this.known;
  }

  /** The same function as an additive, XOS or coverage reward, if it is one by its shape. */
  lowered(): Reward | undefined {
    this.lowering ??= { reward: lower(this.reading, this.agentCount) };
    return this.lowering.reward;
  }

  /** Where the proof of a class by shape breaks, and the agents whom that part reads. */
  breakOf(name: ClassName): { found: Break; agents: Team } | undefined {
    const broken = this.reading.breakOf(name);
    return broken && { found: broken.found, agents: [...new Set(sumsOf(broken.part).flatMap(({ agents }) => agents))] };
  }

  /** The teams at which a sum with weights of both signs is lowest or highest. There a curve of it may be undefined. */
  extremeTeams(): Team[] {
    const mixed = this.reading.layout.sums.filter(({ isPositive }) => !isPositive).slice(0, MAX_PROBED);
    return mixed.flatMap(({ agents, floats }) => [-1, 1].map((side) => agents.filter((_, k) => side * floats[k] > 0)));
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
        if (!(error instanceof RewardError)) throw error;
        const team = [...tally.members].sort((a, b) => a - b);
        if (!isPossible(this.reward.owners, team)) return 0;
        throw error.forTeam(team.map((agent) => this.agents[agent]));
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
