// A program that uses every export of the library. It must type-check and print the same in every later release.
import {
  type Algorithm,
  type Amount,
  type ApproximationOptions,
  type Attempt,
  approximateAdditive,
  approximateDemand,
  approximateSubmodular,
  approximateXos,
  type ByName,
  CLASS_NAMES,
  type Classes,
  type Classification,
  type ClassifyOptions,
  type ClassName,
  type Comparison,
  type Contract,
  type Cursor,
  cheapAgents,
  checkStability,
  classify,
  compare,
  contractFromEstimate,
  contractFromEstimateByValues,
  createInstance,
  createOracles,
  type Equilibria,
  type Equilibrium,
  findEquilibria,
  type Instance,
  type InstanceDefinition,
  Interrupted,
  type Limits,
  type Member,
  type Objective,
  type Oracles,
  type Progress,
  priceTeam,
  type Quantity,
  type Queries,
  Refusal,
  type RewardDefinition,
  type Solution,
  type SolveOptions,
  type Stability,
  scaleSet,
  solve,
  type Team,
  type TeamPrice,
  type TraceStep,
  type Verdict,
  type Witness,
  type WitnessSet,
  type WorseEquilibrium,
} from 'contract-lab';

const say = (...values: unknown[]) => console.log(JSON.stringify(values));

const half: Amount = '1/2';
const costs: ByName<Amount> = new Map<string, Amount>([
  ['ana', 1n],
  ['ben', half],
  ['cleo', 1.5],
]);
const rewards: RewardDefinition[] = [
  { kind: 'additive', values: { ana: 10, ben: 6, cleo: 4 } },
  { kind: 'xos', clauses: [{ ana: 10, ben: 6 }, [['cleo', 12]]] },
  { kind: 'coverage', weights: { x: 20, y: 10 }, covers: { ana: ['x'], ben: { x: '30%', y: 1 } } },
  {
    kind: 'table',
    rows: [
      [['ana'], 1],
      [['ben'], 1],
      [['ana', 'ben'], 12],
    ],
  },
  {
    kind: 'oracle',
    value: (team) => 9 * team.length,
    demand: (prices) => [...prices].flatMap(([name, price]) => (price < 9 ? name : [])),
    promise: 'additive',
  },
];
const instances: Instance[] = rewards.map((reward) => createInstance({ name: reward.kind, costs, reward }));
const [additive, xos, coverage, table] = instances;
say(additive.name, additive.agents);

const limits: Limits = { timeLimit: 20, shouldStop: () => false };
for (const instance of instances) {
  const heard: Progress[] = [];
  const options: SolveOptions = { ...limits, start: ['ana'], onProgress: (progress) => heard.push(progress) };
  const solution: Solution = solve(instance, options);
  const contract: Contract = solution;
  const algorithm: Algorithm = solution.algorithm;
  const status: 'optimal' | 'feasible' = solution.status;
  const figures: number[] = [contract.reward, contract.share, contract.utility, contract.welfare, contract.value];
  const bound: number | null = solution.upperBound;
  const members: Member[] = contract.team;
  say(solution.instance, algorithm, status, figures, bound, contract.utilityExact, contract.shareExact);
  say(
    members.map(({ agent, cost, marginal, alpha, alphaExact, payment }) => [
      agent,
      cost,
      marginal,
      alpha,
      alphaExact,
      payment,
    ]),
  );
  say(heard.every(({ seconds, value, reward, share, size }) => seconds + value + reward + share + size >= 0));
}

for (const objective of ['utility', 'reward', 'welfare'] satisfies Objective[]) {
  const definition: InstanceDefinition = { costs, reward: rewards[0], objective, budget: '25%', equalPay: true };
  say(objective, solve(createInstance(definition)).valueExact);
}

for (const team of [['ana'], ['ana', 'cleo']]) {
  const price: TeamPrice = priceTeam(coverage, team);
  say(price.incentivizable ? [price.withinBudget, price.utilityExact] : [price.agent, price.marginal]);
}

const wanted: ClassName[] = [...CLASS_NAMES];
const classifyOptions: ClassifyOptions = { ...limits, classes: wanted, proofs: true, onProgress: () => {} };
for (const instance of [xos, table]) {
  const classification: Classification = await classify(instance, classifyOptions);
  const classes: Classes = classification.classes;
  const verdict: Verdict = classes.submodular;
  const witness: Witness | null = verdict.witness;
  const sets: WitnessSet[] = witness?.sets ?? [];
  const proof: Quantity[] = [...(classes.xos.clauses?.flat() ?? []), ...(classes.coverage.elements ?? [])];
  say(wanted.slice(0, 9).map((name) => `${name} ${classes[name].verdict}`));
  say(witness?.kind, sets.length, proof.length, typeof verdict.reason);
}

const tuning: ApproximationOptions = { ...limits, epsilon: 0.1, xi: 2, force: false };
for (const run of [approximateAdditive, approximateSubmodular, approximateXos]) {
  const solution: Solution = await run(additive, tuning);
  const queries: Queries | undefined = solution.queries;
  const trace: TraceStep[] = solution.trace ?? [];
  say(solution.algorithm, solution.guarantee, solution.utilityExact, typeof queries?.value, trace.length > 0);
}
say(await approximateAdditive(table).catch((error) => error instanceof Refusal));
const comparison: Comparison = await compare(xos, tuning);
say(
  comparison.results.map(({ algorithm, shareOfOptimum }) => [algorithm, shareOfOptimum]),
  comparison.refusals.map(({ algorithm }) => algorithm),
);

const oracles: Oracles = createOracles(additive, limits);
const everyone: Team = [0, 1, 2];
const cursor: Cursor = oracles.cursor([0]);
cursor.add(1);
say(cursor.value(), cursor.gain(2), cursor.loss(0), oracles.value(everyone), Array.from(oracles.singletons()));
say(oracles.demand([1, 7, 1]), approximateDemand(oracles, [1, 7, 1]), cheapAgents(oracles));
say(scaleSet(oracles, everyone, 8, 1 / 2));
const attempts: Attempt[] = [contractFromEstimate(oracles, 16), contractFromEstimateByValues(oracles, 16)];
say(attempts.map(({ psi, demandSet, isDemandExact, scaledSet }) => [psi, demandSet, isDemandExact, scaledSet]));
try {
  createOracles(additive, { shouldStop: () => true }).checkClock();
} catch (error) {
  say(error instanceof Interrupted);
}

const found: Equilibria = findEquilibria(table, { ana: '25%', ben: 0.25 }, limits);
const equilibria: Equilibrium[] = found.equilibria;
say(
  found.complete,
  equilibria.map(({ team, utility, utilityExact }) => [team, utility, utilityExact]),
);
const stability: Stability = checkStability(table, ['ana', 'ben'], limits);
const worse: WorseEquilibrium | null = stability.worseEquilibrium;
say(stability.complete, worse?.team, worse?.strict);

try {
  createInstance({ costs: { ana: -1 }, reward: rewards[0] });
} catch (error) {
  say(error instanceof RangeError);
}
