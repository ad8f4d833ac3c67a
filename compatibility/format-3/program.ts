// Uses every export that this release added to format 2. It must type-check and print the same in every later one.
import {
  type ActionsDefinition,
  type Alternative,
  type ConstraintCost,
  createInstance,
  type Explanation,
  explain,
  findEquilibria,
  hasTeam,
  type RewardDefinition,
  type ShareSplit,
  type Shirker,
  type Standing,
  solve,
} from 'contract-lab';
import { loadContract, type ShownValues, shownValues } from 'contract-lab/load';

const say = (...values: unknown[]) => console.log(JSON.stringify(values));

const costs = { ana: 1, ben: '1/2', cleo: 0.3 };
const reward: RewardDefinition = { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4.3 } };
const plain = createInstance({ costs, reward });

const levels: ActionsDefinition = { oneOf: ['ana', 'ben'] };
for (const instance of [
  createInstance({ costs, reward, margin: '10%', payStep: '2%' }),
  createInstance({ costs, reward, payAtLeast: 0.08, payAtMost: 0.09 }),
  createInstance({ costs, reward, guarantee: true }),
  createInstance({ costs, reward, actions: { firm: levels } }),
  createInstance({ costs, reward, hiring: [{ weights: { ana: 90, ben: 60, cleo: 35 }, atMost: 130 }] }),
]) {
  const answer = solve(instance);
  if (hasTeam(answer))
    say(answer.valueExact, ...answer.team.map((each) => [each.agent, each.alphaExact, each.alphaNeededExact]));
}

const best: Alternative[] = solve(plain, { top: 3 }).alternatives ?? [];
say(best.map(({ team, valueExact, status }) => [team, valueExact, status]));

const explanation: Explanation = explain(createInstance({ costs, reward, budget: 0.2 }));
const standings: Standing[] = explanation.agents;
const splits: ShareSplit[] = explanation.splits;
const constraints: ConstraintCost[] = explanation.constraints;
say(standings.map(({ agent, member, valueWith, valueWithout }) => [agent, member, valueWith, valueWithout]));
say(splits.map(({ name, working, utilityExact }) => [name, working, utilityExact]));
say(explanation.unfinished, ...constraints.map(({ value, lost, proved }) => [value, lost, proved]));

const shirkers: Shirker[] = findEquilibria(plain, { ana: 0.05, ben: 0.1 }).shirkers;
say(shirkers);

const shown: ShownValues = shownValues;
const { instances } = await loadContract(
  'instance A { agent a cost 1 reward additive { a: 5 } show two = 2 show hired(S) = S }',
);
for (const instance of instances) {
  const answer = solve(instance);
  if (hasTeam(answer)) say(shown(instance), shown(instance, answer));
}
