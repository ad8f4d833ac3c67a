import { statedWeightOf, weightOf } from '../model/hiring.js';
import type { Instance, Team } from '../model/instance.js';
import { hasChoices } from '../model/owners.js';
import { bendsShares } from '../model/pay-rules.js';
import { bandOf, hasTerms } from '../model/terms.js';
import { compareAt, realAt } from '../numbers/column.js';
import type { Real } from '../numbers/real.js';
import { pack } from '../numbers/text.js';
import { curvatureOf } from './guarantee/curvature.js';

/*
 * Who may stand in for whom. Twins are agents of whom the cheaper can take the dearer's place in any team, which then stays
 * allowed and does no worse. So some best team takes only the first few of each line of twins. The reward must not tell them
 * apart, and nor must any other part of the instance.
 */

/** Twins have the same mark. */
type Mark = (agent: number) => string | number;

const exactly = (amount: Real) => JSON.stringify(pack(amount));
const none = () => [];
const byPayee = ({ owners }: Instance, mark: Mark): Mark[] => [(agent) => mark(owners?.of[agent] ?? agent)];

/** Every field of an instance has its line, so that a new one cannot be forgotten. */
const MARKS: Record<keyof Instance, (instance: Instance) => Mark[]> = {
  name: none,
  agents: none,
  namedTeams: none,
  costs: none,
  reward: none,
  // Under these, a lower cost never raises anybody's share.
  objective: none,
  budget: none,
  equalPay: none,
  pay: none,
  fairPay: none,
  payroll: none,
  ownPay: (instance) => (instance.ownPay ? byPayee(instance, (payee) => instance.ownPay?.of[payee] as number) : []),
  bands: (instance) => (instance.bands ? byPayee(instance, (payee) => bandOf(instance, payee)) : []),
  fixedPay(instance) {
    if (!instance.fixedPay) return [];
    const { salaries, outsides, retained } = instance.fixedPay;
    return byPayee(
      instance,
      (payee) => `${exactly(realAt(salaries, payee))} ${exactly(realAt(outsides, payee))} ${retained?.[payee]}`,
    );
  },
  hiring: ({ hiring = [] }) =>
    hiring.map(
      (rule) => (agent) => (rule.stated?.isRounded ? exactly(statedWeightOf(rule, agent)) : weightOf(rule, agent)),
    ),
  conditions: ({ conditions }) => (conditions?.length ? [(agent) => agent] : []),
  scenarios: ({ scenarios }) => (scenarios ? [(agent) => agent] : []),
  reduction: ({ reduction }) => (reduction?.form === 'mean' ? [(agent) => agent] : []),
  // What an action needs depends on its agent's others, and a cheaper one may tempt the agent away.
  owners: (instance) => (hasChoices(instance) ? [(action) => action] : []),
  guarantee(instance) {
    if (!instance.guarantee || curvatureOf(instance) === 'submodular') return [];
    // The cheapest shares in sum need not be the cheapest to pay.
    if (hasTerms(instance)) return [(agent) => agent];
    if (curvatureOf(instance) !== 'mixed') return [];
    // An agent who works more readily can make a second equilibrium. With a share in proportion to the cost, two paid agents
    // behave alike, but a free one always works.
    const { costs, equalPay } = instance;
    return [
      (agent) => (equalPay || bendsShares(instance) ? exactly(realAt(costs, agent)) : Math.sign(costs.floats[agent])),
    ];
  },
};

/** Parts the groups that the reward cannot tell apart into lines of twins, each from the cheapest. */
export function twinsAmong(instance: Instance, types: Team[]): Team[] {
  const marks = Object.values(MARKS).flatMap((marksOf) => marksOf(instance));
  return types.flatMap((type) => {
    if (type.length <= 1) return type.length === 0 ? [] : [type];
    const lines = new Map<string, number[]>();
    for (const agent of type) {
      const key = marks.length === 0 ? '' : marks.map((mark) => mark(agent)).join();
      lines.get(key)?.push(agent) ?? lines.set(key, [agent]);
    }
    return [...lines.values()].map((line) => line.sort((a, b) => compareAt(instance.costs, a, b) || a - b));
  });
}
