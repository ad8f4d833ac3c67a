import type { Algorithm, Solution, TeamPrice } from '@contract-lab/solver';
import { hasTeam } from '@contract-lab/solver';
import { teamPrice } from '@contract-lab/solver/pricing';
import type { Colors } from 'picocolors/types.js';
import { classesToCheck } from '../analysis/claims.js';
import { both, brief, decimal, duration, gap } from '../base/numbers.js';
import { clipped, count, grouped, printable } from '../base/words.js';
import {
  guaranteeText,
  methodText,
  offerText,
  progressText,
  teamPriceText,
  valueText,
  worseText,
} from '../presentation/results.js';
import { awaitClaims } from './claims.js';
import { type AlgorithmOptions, renderNoSolution, renderTrace } from './compare.js';
import type { Session } from './session.js';
import { tabulate } from './terminal.js';

const MAX_ROWS = 30;
const SUMMARY_ROWS = 10;
/** The part of the time limit for class checks that no claim asks for. */
const UNASKED_PART = 0.08;

interface SolveCommandOptions extends AlgorithmOptions {
  algorithm: Algorithm;
  trace?: boolean;
}

export async function solveCommand(session: Session, options: SolveCommandOptions): Promise<void> {
  const { algorithm, timeLimit, epsilon, xi, force } = options;
  let ignored = ignoredOptions(options);
  await session.forEachTarget(async (target) => {
    for (const message of ignored)
      session.report(target.file, { code: 'ignored-option', span: { offset: 0, end: 0 }, message });
    ignored = [];
    const { instance, teams, offers, claims } = target.meaning;
    const isClaimed = classesToCheck(target.meaning).some((name) => claims.some((claim) => claim.name === name));
    if (!(await awaitClaims(session, target, isClaimed ? timeLimit : UNASKED_PART * timeLimit))) return undefined;
    const exact =
      algorithm === 'exact' ? await session.work(target, 'solve', { instance, timeLimit }, progressText) : undefined;
    const solution =
      algorithm === 'exact'
        ? exact?.solution
        : await session.work(target, 'approximate', { instance, algorithm, timeLimit, epsilon, xi, force });
    if (!solution) return undefined;
    const request = {
      instance,
      offers: offers.map(({ shares }) => shares),
      timeLimit,
      most: options.json ? undefined : 1,
    };
    const analysed =
      (offers.length > 0 && (await session.work(target, 'offers', request, () => 'Finding equilibria…'))) || [];
    const worse = exact?.stability?.worseEquilibrium;
    const priced = teams.map(({ node, members }) => ({
      name: node.name,
      members: members.map((agent) => instance.agents[agent]),
      price: teamPrice(instance, members),
    }));
    const result = {
      ...solution,
      teams: priced.map(({ price, ...team }) => ({ ...team, ...teamFields(price) })),
      offers: analysed.map(({ equilibria, complete }, k) => ({ name: offers[k].node.name, equilibria, complete })),
      worseEquilibrium: worse,
    };
    return () =>
      session.emitFor(target, result, () =>
        [
          ...(hasTeam(solution)
            ? renderSolution(solution, instance.agents.length, session.terminal.colors)
            : [renderNoSolution(solution, session.terminal.colors)]),
          ...(options.trace && hasTeam(solution) ? renderTrace(solution) : []),
          ...priced.map(({ name, price }) =>
            printable(`  team ${clipped(name)}: ${teamPriceText(price, hasTeam(solution) ? solution : undefined)}`),
          ),
          ...analysed.map((offer, k) => printable(`  offer ${clipped(offers[k].node.name)}: ${offerText(offer)}`)),
          ...(worse?.strict ? [session.terminal.colors.yellow(printable(`  ${worseText(worse)}`))] : []),
        ].join('\n'),
      );
  });
}

const USED_BY: Record<string, Algorithm[] | undefined> = {
  epsilon: ['fptas'],
  xi: ['xos', 'submodular'],
  force: ['fptas', 'xos', 'submodular'],
  trace: ['fptas', 'xos', 'submodular'],
};

const ignoredOptions = ({ given, algorithm }: SolveCommandOptions) =>
  given
    .filter((option) => USED_BY[option]?.includes(algorithm) === false)
    .map(
      (option) =>
        `--${option} is ignored by the ${algorithm} algorithm. It is for --algorithm ${USED_BY[option]?.join(' or ')}.`,
    );

function teamFields(price: TeamPrice) {
  if (!price.incentivizable) return { utility: null, utilityExact: null, obstacle: price.agent };
  const { utility, utilityExact, value, share, withinBudget, brokenRule } = price;
  return { utility, utilityExact, value, share, withinBudget, brokenRule };
}

function renderSolution(solution: Solution, agentCount: number, colors: Colors): string[] {
  const { team, upperBound } = solution;
  const cause =
    solution.interrupted === 'stopped' ? 'stopped' : solution.interrupted ? 'time limit reached' : 'not proved';
  const bound = upperBound === null ? '' : ` of the bound ${decimal(upperBound)}`;
  const standing =
    solution.algorithm === 'exact'
      ? `feasible (${cause}), ${gap(solution)}${bound}`
      : `feasible, by the ${solution.algorithm} algorithm`;
  const status = solution.status === 'optimal' ? colors.green('✓ optimal') : colors.yellow(standing);
  const totals = [
    colors.bold(valueText(solution)),
    solution.objective !== 'utility' && `utility ${both(solution.utility, solution.utilityExact)}`,
    solution.objective !== 'reward' && `reward ${both(solution.reward, solution.rewardExact)}`,
    `${grouped(team.length)} of ${count(agentCount, 'agent')} ${team.length === 1 ? 'works' : 'work'}`,
    team.length > 0 && `Σα = ${decimal(100 * solution.share)}%`,
  ];
  const lines = [
    `${colors.bold(printable(clipped(solution.instance)))}  ${status}  ${colors.dim([duration(solution.seconds), methodText(solution)].filter(Boolean).join(' · '))}`,
    `  ${totals.filter(Boolean).join(' · ')}`,
  ];
  if (solution.queries) {
    const promise = solution.guarantee
      ? `guarantee ${guaranteeText(solution)}, so the optimum is at most ${decimal(upperBound as number)}`
      : `no guarantee, as ${solution.caveat}`;
    lines.push(
      `  ${promise} · ${count(solution.queries.value, 'value query', 'value queries')}, ${count(solution.queries.demand, 'demand query', 'demand queries')}`,
    );
  }
  if (team.length === 0) return lines;

  const isSummary = team.length > MAX_ROWS;
  const shown = isSummary ? [...team].sort((a, b) => b.alpha - a.alpha).slice(0, SUMMARY_ROWS) : team;
  const rows = shown.map((member) => [
    clipped(member.agent),
    decimal(member.cost),
    decimal(member.marginal),
    brief(member.alpha, member.alphaExact),
    decimal(member.payment),
  ]);
  const [header, ...body] = tabulate([['agent', 'cost', 'marginal', 'α', 'paid'], ...rows], 'lrrrr');
  const rest = isSummary
    ? [colors.dim(`  … and ${count(team.length - shown.length, 'more member')} with smaller shares; --json lists all`)]
    : [];
  return [...lines, colors.dim(header), ...body, ...rest];
}
