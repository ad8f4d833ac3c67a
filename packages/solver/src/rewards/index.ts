import type { Instance, Reward } from '../model/instance.js';
import { Additive } from './additive.js';
import { Coverage } from './coverage.js';
import { Formula } from './formula.js';
import { Oracle } from './oracle.js';
import type { RewardFunction } from './reward-function.js';
import { Table } from './table.js';
import { Xos } from './xos.js';

const compiled = new WeakMap<Reward, RewardFunction>();

export function rewardFunction({ reward, agents }: Pick<Instance, 'reward' | 'agents'>): RewardFunction {
  const known = compiled.get(reward) ?? compile(reward, agents);
  compiled.set(reward, known);
  return known;
}

function compile(reward: Reward, agents: readonly string[]): RewardFunction {
  switch (reward.kind) {
    case 'additive':
      return new Additive(reward);
    case 'xos':
      return new Xos(reward, agents.length);
    case 'coverage':
      return new Coverage(reward);
    case 'table':
      return new Table(reward, agents.length);
    case 'formula':
      return new Formula(reward, agents);
    case 'oracle':
      return new Oracle(reward, agents);
  }
}
