// Uses every export and field that this release added to format 1. It must type-check and print the same in every later one.
import {
  type Answer,
  type CriticalValue,
  classify,
  createInstance,
  type HiringRuleDefinition,
  hasTeam,
  type Instance,
  locateHighs,
  type Method,
  type NoSolution,
  priceTeam,
  type RewardDefinition,
  type RuledInstance,
  type Solution,
  solve,
} from 'contract-lab';
import {
  type LoadContract,
  type LoadDiagnostic,
  type Loaded,
  type LoadOptions,
  loadContract,
  type SourcePlace,
} from 'contract-lab/load';

const say = (...values: unknown[]) => console.log(JSON.stringify(values));

function report(answer: Answer): void {
  if (hasTeam(answer)) {
    const solution: Solution = answer;
    const method: Method | undefined = solution.method;
    const team = solution.team.map(({ agent, alphaExact }) => [agent, alphaExact]);
    say(solution.instance, solution.status, solution.valueExact, team, { method });
  } else {
    const none: NoSolution = answer;
    const { message }: { message: string } = none;
    say(none.instance, none.status, none.value, none.team, none.rulesAtFault, { message });
  }
}

const costs = { ana: 1, ben: '1/2', cleo: 1.5 };
const reward: RewardDefinition = { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4 } };
const rules: HiringRuleDefinition[][] = [
  [{ atMost: 1 }],
  [{ atLeast: 1, atMost: 1, of: new Set(['cleo']) }],
  [{ exactly: 2, of: ['ben', 'cleo'] }, { atMost: 2 }],
  [{ atLeast: 2, of: ['ana', 'ben'] }, { atMost: 1 }],
];
for (const hiring of rules) {
  const ruled: RuledInstance = createInstance({ name: 'Ruled', costs, reward, hiring });
  report(solve(ruled));
}

const actions: Instance = createInstance({ name: 'Actions', costs, reward, actions: { firm: ['ana', 'ben', 'cleo'] } });
const alone: Solution = solve(actions);
const critical: CriticalValue[] = alone.criticalValues ?? [];
say(actions.agents, alone.utilityExact, alone.unpaidReward, critical);
say(alone.team.map(({ agent, actions, alphaMax, alphaMaxExact }) => [agent, actions, alphaMax, alphaMaxExact]));
const price = priceTeam(actions, ['cleo']);
say(price.incentivizable ? price.brokenRule : [price.agent, typeof price.reason, Array.isArray(price.deviations)]);

locateHighs('node_modules/contract-lab/dist/highs.wasm');
const pairs = createInstance({ costs, reward: { kind: 'oracle', value: (team) => Math.ceil(team.length / 2) } });
say((await classify(pairs, { classes: ['xos'] })).classes.xos.verdict);

const load: LoadContract = loadContract;
const text = `instance A {
  param v = 10
  agents from "actions.csv"
  reward formula(S) = v * sum(x.value for x in S)
  claim additive
}
instance B extends A { hire at most 1 }
instance C { agent a cost 1 agent a cost 2 reward additive { a: 3 } }`;
const csv = 'agent,cost,value\nana,1,4\nben,2,3\n';
const ways: LoadOptions[] = [
  { folder: 'data', name: 'model.contract', timeLimit: 20 },
  { files: { 'actions.csv': csv }, params: { v: '1/2' } },
  { files: new Map([['actions.csv', new TextEncoder().encode(csv)]]), params: [['v', 20]] },
];
for (const options of ways) {
  const loaded: Loaded = await load(text, options);
  for (const instance of loaded.instances) report(solve(instance));
  const diagnostics: LoadDiagnostic[] = loaded.diagnostics;
  const related: SourcePlace[] = diagnostics.find(({ code }) => code === 'duplicate')?.related ?? [];
  say({ diagnostics }, related.length);
}
say(
  await load(text.split('\ninstance B')[0], { folder: 'data', params: { w: 1 } }).catch((e) => e instanceof RangeError),
);
