import { pricingOf, requireTop, withAlternatives, withoutRivals } from '../alternatives.js';
import { type Baseline, baselinesOf } from '../baselines.js';
import { Clock, type Limits } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import type { Instance, RuledInstance } from '../model/instance.js';
import { memberNames } from '../pricing/contract.js';
import { type Alternative, type Answer, hasTeam, type NoSolution, type Solution } from '../pricing/solution.js';
import type { Part } from '../search/core/split.js';
import { SEARCH_PART, type SolveOptions, solve } from '../solve.js';
import { type Outlook, outlookOf } from './outlook.js';
import { standingsAcross } from './scenario-standings.js';
import { type ShareSplit, splitsOf } from './splits.js';
import { type Standing, Standings, unexamined } from './standings.js';

export interface Explanation extends Solution, Partial<Outlook> {
  scenarios?: Outlook['scenarios'];
  alternatives: Alternative[];
  /** In declaration order. */
  agents: Standing[];
  splits: ShareSplit[];
  constraints: ConstraintCost[];
  /** The number of agents for whom time ran out. */
  unfinished: number;
}

/** The optimum without one constraint, or without all. The `first best` is the most welfare, were no incentive needed. */
export interface ConstraintCost {
  name: string;
  value: number;
  /** Against the solution's value, or for the first best its welfare. */
  lost: number;
  proved: boolean;
  upperBound: number | null;
}

export interface ExplainProgress {
  /** Of the agents. */
  done: number;
  total: number;
  soFar: Explanation;
}

const DEFAULT_TOP = 5;
const REPORT_INTERVAL = 0.3;
/** Each phase may take one part in so many of the time that is left. The outsiders get the rest. */
const PARTS = { alternatives: 4, scenarios: 2, members: 1.6, splits: 4, constraints: 3 };

/** Solves an instance and says why: the runners-up, where each agent stands, other splits, and what the constraints cost. */
export function explain(instance: RuledInstance, options?: SolveOptions): Explanation | NoSolution;
export function explain(instance: Instance, options?: SolveOptions): Explanation;
export function explain(instance: Instance, { top, ...options }: SolveOptions = {}): Explanation | NoSolution {
  const clock = new Clock(options);
  if (top !== undefined) requireTop(top);
  const answer: Answer = solve(instance as RuledInstance, { ...options, timeLimit: SEARCH_PART * clock.remaining });
  return hasTeam(answer)
    ? explainSolution(instance, answer, { top, timeLimit: clock.remaining, shouldStop: options.shouldStop })
    : answer;
}

/** With `part`, it examines only that thread's share of the agents, and `joinExplanations` makes the whole. */
export function explainSolution(
  instance: Instance,
  solved: Solution,
  {
    top = DEFAULT_TOP,
    onProgress,
    part = { index: 0, count: 1 },
    ...limits
  }: Limits & { top?: number; part?: Pick<Part, 'index' | 'count'>; onProgress?: (progress: ExplainProgress) => void },
): Explanation {
  const clock = new Clock(limits);
  const priceOf = (solution: Solution) => clock.attempt(() => pricingOf(instance, solution));
  const own = priceOf(solved);
  const solution = own
    ? withAlternatives(instance, solved, top, clock.share(PARTS.alternatives), own)
    : withoutRivals(solved);
  const { alternatives = [] } = solution;
  const best = solution.value === solved.value ? own : priceOf(solution);
  const agents = unexamined(instance, solution);
  const result: Explanation = {
    ...(solution as Omit<Solution, 'scenarios'>),
    ...(part.index === 0 && outlookOf(instance, solution, clock.share(PARTS.scenarios))),
    alternatives,
    agents,
    splits: [],
    constraints: [],
    unfinished: agents.length,
  };

  const [examined, isFinished] = [new Set<number>(), new Set<number>()];
  const soFar = () => ({
    ...result,
    unfinished: agents.filter((_, agent) => agent % part.count === part.index && !isFinished.has(agent)).length,
    seconds: solved.seconds + clock.seconds,
  });
  if (!best) return soFar();

  const rivals = alternatives.map(({ team }) => agentNumbers(instance, team));
  const bound = solution.status === 'optimal' ? undefined : (solution.upperBound ?? Infinity);
  const standings = instance.scenarios
    ? standingsAcross(instance, solution)
    : new Standings(instance, best, bound, rivals);
  const members = agentNumbers(instance, memberNames(solution));
  let due = 0;
  const report = () => {
    if (!onProgress || clock.seconds < due) return;
    const start = clock.seconds;
    onProgress({ done: examined.size, total: agents.length, soFar: result });
    due = clock.seconds + Math.max(REPORT_INTERVAL, 10 * (clock.seconds - start));
  };
  /** Everyone gets a fair part of the time first, and what is left goes to those who needed more. */
  const examine = (some: readonly number[], phase: Clock) => {
    for (const generosity of [3, some.length]) {
      const open = some.filter((agent) => agent % part.count === part.index && !isFinished.has(agent));
      for (const [k, agent] of open.entries()) {
        if (phase.expired()) return;
        report();
        const own = phase.share(Math.max(1, (open.length - k) / generosity));
        const standing = phase.attempt(() => standings.examine(agent, own));
        if (!standing) return;
        if (!own.ended) isFinished.add(agent);
        if (!examined.has(agent) || !own.ended) agents[agent] = standing;
        examined.add(agent);
      }
    }
  };

  examine(members, clock.share(PARTS.members));
  if (part.index === 0) {
    if (!instance.scenarios)
      result.splits = clock.attempt(() => splitsOf(instance, best, clock.share(PARTS.splits))) ?? [];
    report();
    result.constraints = clock.attempt(() => constraintCosts(instance, solution, clock.share(PARTS.constraints))) ?? [];
  }
  const near = new Set(rivals.flat());
  const outsiders = [...agents.keys()].filter((agent) => !agents[agent].member);
  examine([...outsiders.filter((agent) => near.has(agent)), ...outsiders.filter((agent) => !near.has(agent))], clock);
  examine(members, clock);
  return soFar();
}

export const joinExplanations = (parts: (Explanation | undefined)[], count: number): Explanation => {
  const first = parts.find((each) => each !== undefined) as Explanation;
  const seconds = parts.reduce((most, each) => Math.max(most, each?.seconds ?? 0), 0);
  const unfinished = parts.reduce((total, each) => total + (each?.unfinished ?? 0), 0);
  return {
    ...first,
    seconds,
    unfinished,
    agents: first.agents.map((own, agent) => parts[agent % count]?.agents[agent] ?? own),
  };
};

function constraintCosts(instance: Instance, solution: Solution, clock: Clock): ConstraintCost[] {
  const limits = { timeLimit: clock.remaining, shouldStop: () => clock.expired() };
  const { constraints, unconstrained, firstBest } = baselinesOf(instance, memberNames(solution), limits);
  const costOf = (name: string, { value, isProved, upperBound }: Baseline, here = solution.value): ConstraintCost => ({
    name,
    value: Math.max(value, here),
    lost: value > here + 1e-12 * Math.abs(here) ? value - here : 0,
    proved: isProved && solution.status === 'optimal',
    upperBound,
  });
  return [
    ...constraints.map((each) => costOf(each.name, each)),
    ...(unconstrained ? [costOf('all', unconstrained)] : []),
    costOf('first best', firstBest, solution.welfare),
  ];
}
