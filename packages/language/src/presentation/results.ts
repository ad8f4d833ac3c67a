import type {
  Answer,
  Comparison,
  Contract,
  Instance,
  Method,
  Progress,
  Solution,
  TeamPrice,
} from '@contract-lab/solver';
import { type CriticalValue, hasTeam, type Member } from '@contract-lab/solver';
import type { DataSummary } from '../analysis/provenance.js';
import { both, decimal, duration, headroom, percent } from '../base/numbers.js';
import { shareText, totalShareText } from '../base/shares.js';
import { braced, clipped, count, joined, listed, nameText } from '../base/words.js';

const MAX_NAMED = 6;
/** Longer names would push the links of a lens out of sight. */
const MAX_NAMES_LENGTH = 48;

/** What the names in a team stand for. */
export type Unit = 'agent' | 'action';

export const unitOf = ({ owners }: Pick<Instance, 'owners'>): Unit => (owners ? 'action' : 'agent');

export function teamText(names: readonly string[], unit: Unit = 'agent'): string {
  if (names.length === 0) return 'nobody';
  return names.length <= MAX_NAMED ? listed(names, MAX_NAMED) : count(names.length, unit);
}

/** `ana`, or with their actions `ana (x, y)`. */
export const memberText = ({ agent, actions }: Member, most = 3): string =>
  actions && (actions.length > 1 || actions[0] !== agent)
    ? `${nameText(agent)} (${listed(actions, most)})`
    : nameText(agent);

/** For each critical value, the actions that the agent starts and stops taking there. */
export function changesOf(values: readonly CriticalValue[]): string[] {
  return values.map(({ actions }, k) => {
    const [before, after] = [values[k - 1]?.actions ?? [], actions].map((names) => new Set(names));
    const moves = [
      ...actions.filter((name) => !before.has(name)).map((name) => `+${nameText(name)}`),
      ...[...before].filter((name) => !after.has(name)).map((name) => `−${nameText(name)}`),
    ];
    return actions.length <= 4 ? braced(actions) : `${count(actions.length, 'action')}: ${joined(moves, 3)}`;
  });
}

/** Where nobody is proved best and no rule is named for it. */
export const nobodyText = ({ team, status, warnings }: Solution): string | undefined =>
  team.length === 0 && status === 'optimal' && !warnings
    ? 'No team does better than hiring nobody, at the shares that it would need.'
    : undefined;

export const objectiveText = ({
  objective,
  worst,
  scenarios,
}: Pick<Contract, 'objective' | 'worst' | 'scenarios'>): string =>
  `${worst ? 'worst ' : scenarios ? 'expected ' : ''}${objective}`;

export const valueText = (contract: Contract): string =>
  `${objectiveText(contract)} ${both(contract.value, contract.valueExact)}`;

/** `✓ Optimal: ana, ben · utility 196/15 ≈ 13.07`. */
export function headline(solution: Answer): string {
  if (!hasTeam(solution))
    return `${solution.status === 'infeasible' ? '✗ Infeasible' : 'No team found'}: ${solution.message}`;
  const names = solution.team.map((member) => memberText(member));
  const all = names.length === 0 || names.length > MAX_NAMED ? teamText(names) : joined(names, MAX_NAMED);
  const result = `${all.length <= MAX_NAMES_LENGTH ? all : joined(names, 2)} · ${valueText(solution)}`;
  if (solution.status === 'optimal') return `✓ Optimal: ${result}`;
  return `${solution.interrupted === 'stopped' ? 'Stopped, not' : 'Not'} proved: ${result} · ${headroom(solution)}`;
}

/** In seconds. A shorter search says too little of whether the team can improve. */
const BRIEF_SEARCH = 2;

/** For an answer without a proof: what is known, and whether more time is likely to find a better team. */
export function prospects(solution: Solution): string[] {
  const { value, improvedAt, seconds } = solution;
  const known = `The best found is ${decimal(value)}, and ${headroom(solution)}.`;
  if (improvedAt === undefined) return [known];
  if (solution.team.length === 0)
    return [known, `No team that does better than nobody was found in ${duration(seconds)}.`];
  if (!solution.interrupted)
    return [known, 'No prover can do more for this model, so a longer search would end the same way.'];
  const outlook =
    improvedAt > seconds / 4 || seconds < BRIEF_SEARCH
      ? 'may well find a better one'
      : 'is more likely to lower the bound than to find a better one';
  return [
    known,
    `The team last improved after ${duration(improvedAt)} of ${duration(seconds)}, so a longer search ${outlook}.`,
  ];
}

const METHODS: Record<Method, string> = {
  additive: 'the additive search',
  xos: 'the XOS search',
  coverage: 'the coverage search',
  enumeration: 'enumeration',
  parts: 'merging independent parts',
  groups: 'composing separate groups',
  chain: 'a dynamic program along the chain',
  'critical-values': 'its critical values',
  responses: "branching on agents' responses",
  'few-sums': 'branching on totals',
  synergy: 'the synergy search',
  rankings: 'the search on rankings',
  chances: 'the search on chances',
  submodular: 'the submodular search',
  marginals: 'the sum of the marginals',
  intervals: 'interval bounds',
  unguaranteed: 'the optimum without a guarantee',
  relaxation: 'the optimum under simpler terms',
  terms: 'the search on terms of pay',
  scenarios: 'the search across scenarios',
  'local-search': 'local search',
};

/** `by branching on totals`. */
export const methodText = ({ method }: Pick<Solution, 'method'>): string => (method ? `by ${METHODS[method]}` : '');

export const UNPRICED = 'not priced in time';

/** `utility 9 · 69% of the optimum`, or why the team cannot be had. */
export function teamPriceText(price: TeamPrice | undefined, solution?: Solution): string {
  if (!price) return UNPRICED;
  if (!price.incentivizable) {
    if (price.reason) return `cannot be ${price.deviations ? 'induced' : 'signed'} · ${price.reason}`;
    const effect = price.marginal === 0 ? 'adds nothing to' : 'lowers the reward of';
    return `cannot be incentivized · ${nameText(price.agent)} ${effect} the others`;
  }
  const parts = [valueText(price)];
  if (price.brokenRule) parts.push(`breaks "${price.brokenRule}"`);
  else if (price.passesPayroll) parts.push(`over the payroll: needs ${decimal(price.payroll)}`);
  else if (!price.withinBudget) parts.push(`over budget: needs ${totalShareText(price)} of the reward`);
  else if (solution && solution.value > 0 && price.value >= 0) {
    parts.push(
      `${percent(price.value / solution.value)} of the ${solution.status === 'optimal' ? 'optimum' : 'best found'}`,
    );
  }
  return parts.join(' · ');
}

/** `Solving… 13.02 so far · at most 13.08 is possible, 0.5% more`. */
export const progressText = (progress?: Progress): string =>
  progress && progress.value > 0 ? `Solving… ${decimal(progress.value)} so far · ${headroom(progress)}` : 'Solving…';

export const explainProgressText = (progress?: { done: number; total: number }): string =>
  progress ? `Explaining… ${progress.done} of ${progress.total}` : 'Explaining…';

/** `90%`, or `1/284` for a small one. */
export function guaranteeText({ guarantee, status }: Pick<Solution, 'guarantee' | 'status'>): string {
  if (guarantee === undefined) return status === 'optimal' ? 'proved' : 'not proved';
  if (guarantee === null) return 'none';
  return guarantee < 0.01 ? `1/${Math.ceil(1 / guarantee - 1e-9)}` : percent(guarantee);
}

/** `xos 42% · submodular 40% of the optimum`. */
export function comparisonText({ results: [exact, ...others] }: Comparison): string {
  if (others.length === 0) return "none of the paper's algorithms applies";
  const shares = others.map(({ algorithm, shareOfOptimum }) => `${algorithm} ${percent(shareOfOptimum)}`);
  return `${shares.join(' · ')} of the ${exact.status === 'optimal' ? 'optimum' : 'best found'}`;
}

/** The headline with each member's share, for an editor that has no panel. */
export function detailsText(solution: Solution): string {
  const shares = solution.team.slice(0, 12).map((member) => `${nameText(member.agent)} α = ${shareText(member)}`);
  return [
    headline(solution),
    `reward ${both(solution.reward, solution.rewardExact)}`,
    joined(shares, 12, solution.team.length),
    ...(solution.warnings ?? []),
  ]
    .filter(Boolean)
    .join(' · ');
}

/** `6 rows of people.csv · columns agent, cost · ignored note`. */
export function dataText({ path, rows, used, ignored }: DataSummary): string {
  const columns = [`columns ${listed(used, 8)}`, ...(ignored.length > 0 ? [`ignored ${listed(ignored, 8)}`] : [])];
  return [`${count(rows, 'row')} of ${clipped(path)}`, ...columns].join(' · ');
}
