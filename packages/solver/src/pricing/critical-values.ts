import type { Clock } from '../model/clock.js';
import type { Instance } from '../model/instance.js';
import { compare, multiply, type Real, subtract, sureSign, toNumber } from '../numbers/real.js';
import { exactText } from '../numbers/text.js';
import { crossing } from './intervals.js';
import { gainFrom, loneResponses, type Response } from './responses.js';
import type { Solution } from './solution.js';
import { TeamPay } from './team-pay.js';

/** A best response, and the least share at which it is one. */
export interface Step extends Response {
  alpha: Real;
}

const known = new WeakMap<Instance, Step[]>();

/**
 * A lone agent's best responses as their share rises from 0 to 1, with pauses. Between two of them, the
 * best response where their lines cross is either a third or the proof that there is none.
 */
export function* stepsOf(instance: Instance): Generator<void, Step[]> {
  if (known.has(instance)) return known.get(instance) as Step[];
  const responses = yield* loneResponses(instance);
  const steps: Step[] = [{ ...responses.best(0), alpha: 0 }];
  const ahead = [responses.best(1)];
  for (let next = ahead.pop(); next; next = ahead.pop()) {
    const last = steps[steps.length - 1];
    if (sureSign(subtract(next.reward, last.reward)) <= 0) continue;
    yield;
    const alpha = crossing(next, last);
    const between = responses.best(alpha, [last, next]);
    const isNew =
      compare(between.reward, next.reward) < 0 &&
      compare(between.reward, last.reward) > 0 &&
      sureSign(gainFrom(last, between, alpha)) > 0;
    if (isNew) ahead.push(next, between);
    else steps.push({ ...next, alpha });
  }
  known.set(instance, steps);
  return steps;
}

export function criticalValuesOf(instance: Instance, clock: Clock): Pick<Solution, 'criticalValues' | 'unpaidReward'> {
  const [unpaid, ...steps] = clock.finish(stepsOf(instance)) ?? [];
  const criticalValues = steps.map(({ alpha, actions, reward, cost }) => {
    const pay = new TeamPay(instance, [0]);
    const fixed = instance.fixedPay ? pay.allFixed(pay.fixedFor([alpha], [cost], reward)) : 0;
    const utility = subtract(multiply(subtract(1, alpha), reward), fixed);
    return {
      alpha: toNumber(alpha),
      alphaExact: exactText(alpha),
      actions: actions.map((action) => instance.agents[action]),
      reward: toNumber(reward),
      utility: toNumber(utility),
      utilityExact: exactText(utility),
    };
  });
  return unpaid ? { criticalValues, unpaidReward: toNumber(unpaid.reward) } : {};
}
