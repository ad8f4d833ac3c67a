import type { Clock } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import type { Instance } from '../model/instance.js';
import { expectedCosts } from '../model/scenarios.js';
import { toNumber } from '../numbers/real.js';
import { memberNames } from '../pricing/contract.js';
import { alwaysWorking, reduced } from '../pricing/reduction.js';
import type { Solution } from '../pricing/solution.js';
import { probe } from './probes.js';
import type { Standing } from './standings.js';

/** With scenarios a cost is not one number, so it has no range. */
export function standingsAcross(instance: Instance, solution: Solution) {
  const model = reduced(instance);
  const team = agentNumbers(instance, memberNames(solution));
  const costs = instance.scenarios ? expectedCosts(instance.scenarios) : instance.costs;
  return {
    examine(agent: number, clock: Clock): Standing {
      const member = team.includes(agent);
      const agents = alwaysWorking(instance, [agent]);
      const rule = { agents, least: member ? 0 : 1, most: member ? 0 : agents.length, text: '' };
      const start = alwaysWorking(instance, member ? team.filter((other) => other !== agent) : [...team, agent]);
      const other = probe({ ...model, hiring: [...(model.hiring ?? []), rule] }, clock, [start]);
      const value = other.best ? toNumber(other.best.value) : null;
      const bound = Math.min(other.bound, solution.upperBound ?? Infinity);
      return {
        agent: instance.agents[agent],
        member,
        cost: costs.floats[agent],
        valueWith: member ? solution.value : value,
        valueWithout: member ? value : solution.value,
        costLow: 0,
        costHigh: null,
        proved: other.isProved && solution.status === 'optimal',
        ...(!other.isProved && { upperBound: bound < Infinity ? bound : null }),
      };
    },
  };
}
