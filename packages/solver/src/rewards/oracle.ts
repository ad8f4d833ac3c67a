import { RewardError } from '../formula/evaluate.js';
import { heedClock, STEPS_PER_LOOK } from '../model/abandoning.js';
import type { Form } from '../model/classes.js';
import type { OracleReward, Team } from '../model/instance.js';
import { approximate } from '../numbers/real.js';
import { parseReal } from '../numbers/text.js';
import { BlackBox } from './black-box.js';
import { checkReward } from './formula.js';
import type { Effort } from './reward-function.js';

/** f is a function that the caller supplies. */
export class Oracle extends BlackBox {
  constructor(
    private readonly reward: OracleReward,
    private readonly agents: readonly string[],
  ) {
    super(agents.length);
  }

  override get effort(): Effort {
    const steps = 100 + 5 * this.agents.length;
    return { float: steps, exact: steps };
  }

  /** A call may be costly, so none is made on speculation. */
  override get operations(): number {
    return Infinity;
  }

  types(): Team[] {
    return this.agents.map((_, agent) => [agent]);
  }

  override form(): Form | undefined {
    const { promise: name } = this.reward;
    return name && { classes: [name, 'normalized', 'monotone'], reason: 'the caller promises it' };
  }

  demand(prices: ArrayLike<number>): Team | undefined {
    return this.reward.demand?.(prices);
  }

  tally() {
    const members = new Set<number>();
    const value = () => {
      // Nothing is known of how long the caller's function takes.
      heedClock(STEPS_PER_LOOK / 8);
      const team = [...members].sort((a, b) => a - b).map((agent) => this.agents[agent]);
      const given = this.reward.value(team);
      const isFloat = typeof given === 'number' && Number.isFinite(given) && !Number.isSafeInteger(given);
      const parsed = isFloat ? approximate(given) : parseReal(String(given));
      try {
        if (parsed === undefined)
          throw new RewardError('non-finite', `The reward is ${given}, which is not a finite number.`);
        return checkReward(parsed);
      } catch (error) {
        throw (error as RewardError).forTeam(team);
      }
    };
    return {
      add: (agent: number) => void members.add(agent),
      remove: (agent: number) => void members.delete(agent),
      value,
    };
  }
}
