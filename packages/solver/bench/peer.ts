import type { CoverageReward, Instance } from '../src/model/instance.js';
import { toNumber } from '../src/numbers/real.js';
import { transpose } from '../src/numbers/rows.js';
import { isPricing, price } from '../src/pricing/price.js';
import { rewardFunction } from '../src/rewards/index.js';
import { COVERAGE_TUNING, GAP, LogProgram, type Terms } from './milp.js';
import { NativeHighs } from './native-highs.js';

// What an expert would do without this project: outer approximation on a MILP solver.

interface Formulation {
  program: LogProgram;
  /** Each agent with their binary column. */
  hires: [agent: number, column: number][];
  /** Adds the cuts on shares that a point violates. */
  separate?(point: number[]): void;
}

export async function solveByMilp(
  instance: Instance,
  timeLimit: number,
): Promise<{ value: number; isProved: boolean; seconds: number }> {
  const highs = new NativeHighs(timeLimit);
  const formulations = formulate(highs, instance);
  let best = 0;
  try {
    const relaxed = [];
    for (const formulation of formulations) relaxed.push({ formulation, bound: await tightenRoot(formulation, highs) });
    for (const { formulation, bound } of relaxed.sort((a, b) => b.bound - a.bound)) {
      const { program, hires } = formulation;
      for (let open = bound; open > best * (1 + GAP); ) {
        const answer = highs.remaining > 0 ? await program.solve(true, best * (1 + GAP)) : undefined;
        if (!answer) break;
        const team = hires.flatMap(([agent, column]) => (answer.point[column] > 0.5 ? agent : []));
        const pricing = price(instance, team);
        if (isPricing(pricing)) best = Math.max(best, toNumber(pricing.utility));
        if (answer.isTimedOut) return { value: best, isProved: false, seconds: timeLimit };
        open = answer.bound;
        program.refine(answer.point[program.reward], answer.point[program.kept], 2);
        formulation.separate?.(answer.point);
        // This team is priced now, so it need not come up again.
        const hired = new Set(team);
        program.row(
          hires.map(([agent, column]) => [column, hired.has(agent) ? 1 : -1]),
          team.length - 1,
        );
      }
    }
    return { value: best, isProved: highs.remaining > 0, seconds: Math.min(highs.seconds, timeLimit) };
  } finally {
    highs.end();
  }
}

/** Cheap rounds on the linear relaxation put the cuts where the integer program will need them. */
async function tightenRoot({ program, separate }: Formulation, highs: NativeHighs): Promise<number> {
  let bound = Infinity;
  for (let round = 0; round < (separate ? 6 : 3) && highs.remaining > 0; round++) {
    const answer = await program.solve(false, 0);
    if (!answer) return 0;
    if (!answer.isTimedOut) bound = answer.bound;
    program.refine(answer.point[program.reward], answer.point[program.kept], 5);
    separate?.(answer.point);
  }
  return bound;
}

function formulate(highs: NativeHighs, instance: Instance): Formulation[] {
  const { reward } = instance;
  const scale =
    4 *
    rewardFunction(instance)
      .marginalCeilings()
      .reduce((a, b) => Math.max(a, b));
  if (reward.kind === 'coverage') return [coverage(new LogProgram(highs, scale, COVERAGE_TUNING), instance, reward)];
  if (reward.kind === 'additive')
    return [additive(new LogProgram(highs, 20 * scale), instance, [...reward.values.floats.entries()])];
  if (reward.kind !== 'xos') throw new Error(`The peer has no formulation for ${reward.kind} rewards.`);
  // One program for each clause, best bound first, is far quicker than one program that also picks the clause.
  const { starts, columns, values } = reward.clauses;
  return reward.clauseNames.map((_, k) => {
    const clause = Array.from(columns.subarray(starts[k], starts[k + 1]), (agent, j): [number, number] => [
      agent,
      values.floats[starts[k] + j],
    ]);
    return additive(new LogProgram(highs, scale), instance, clause);
  });
}

function additive(program: LogProgram, { costs }: Instance, values: [agent: number, value: number][]): Formulation {
  const hires = values.map(([agent]): [number, number] => [agent, program.column(1, true)]);
  program.row(
    [[program.reward, 1], ...values.map(([, value], k): Terms[0] => [hires[k][1], -value / program.scale])],
    0,
  );
  program.row(
    [[program.kept, 1], ...values.map(([agent, value], k): Terms[0] => [hires[k][1], costs.floats[agent] / value])],
    1,
  );
  return { program, hires };
}

/** For each shared element: whether it is covered, and whether by each agent alone. Shares get perspective cuts. */
function coverage(program: LogProgram, instance: Instance, { reach, weights }: CoverageReward): Formulation {
  const costs = instance.costs.floats;
  const alone = rewardFunction(instance).marginalCeilings();
  const hires = instance.agents.map((_, agent): [number, number] => [agent, program.column(1, true)]);
  const marginalTerms: Terms[] = hires.map(() => []);
  const rewardTerms: Terms = [];
  const own = new Float64Array(hires.length);
  const byElement = transpose(reach, weights.floats.length);
  weights.floats.forEach((weight, element) => {
    const agents = [...byElement.rows.subarray(byElement.starts[element], byElement.starts[element + 1])];
    if (agents.length === 1) own[agents[0]] += weight;
    if (agents.length < 2) return;
    const [covered, once] = [program.column(1), program.column(1)];
    const sole = agents.map(() => program.column(1));
    rewardTerms.push([covered, -weight / program.scale]);
    program.row([[once, -1], ...sole.map((column): Terms[0] => [column, 1])], 0, 0);
    program.row([[covered, 2], [once, -1], ...agents.map((agent): Terms[0] => [hires[agent][1], -1])], 0);
    agents.forEach((agent, k) => {
      program.row(
        [
          [sole[k], 1],
          [hires[agent][1], -1],
        ],
        0,
      );
      program.row(
        [
          [once, 1],
          [sole[k], -1],
          [hires[agent][1], 1],
          [covered, -1],
        ],
        0,
      );
      marginalTerms[agent].push([sole[k], -weight / alone[agent]]);
    });
  });
  // Each marginal is held as a part of the agent's value alone.
  const [marginals, shares] = [1, 1].map((upper) => hires.map(() => program.column(upper)));
  program.row(
    [
      [program.reward, 1],
      ...rewardTerms,
      ...hires.map(([agent, column]): Terms[0] => [column, -own[agent] / program.scale]),
    ],
    0,
  );
  program.row([[program.kept, 1], ...shares.map((column): Terms[0] => [column, 1])], 1);
  const cut = (agent: number, at: number) => {
    const least = costs[agent] / alone[agent];
    program.row(
      [
        [hires[agent][1], (2 * least) / at],
        [marginals[agent], -least / at ** 2],
        [shares[agent], -1],
      ],
      0,
    );
  };
  for (const [agent, column] of hires) {
    program.row([[marginals[agent], 1], [column, -own[agent] / alone[agent]], ...marginalTerms[agent]], 0);
    for (const at of [1, 0.92, 0.84, 0.75, 0.65, 0.5]) cut(agent, at);
  }
  const separate = (point: number[]) => {
    const violated = hires.filter(([agent, column]) => {
      const needed = ((costs[agent] / alone[agent]) * point[column] ** 2) / Math.max(point[marginals[agent]], 1e-9);
      return point[column] > 1e-6 && needed > point[shares[agent]] + 1e-8;
    });
    for (const [agent, column] of violated) cut(agent, Math.max(0.01, point[marginals[agent]] / point[column]));
  };
  return { program, hires, separate };
}
