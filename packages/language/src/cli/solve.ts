import type { Algorithm, TeamPrice } from '@contract-lab/solver';
import { hasTeam } from '@contract-lab/solver';
import { Clock, payeesOf } from '@contract-lab/solver/model';
import { teamPrice } from '@contract-lab/solver/pricing';
import { classesToCheck } from '../analysis/claims.js';
import { clipped, printable } from '../base/words.js';
import {
  GUARANTEE_ADVICE,
  offerText,
  progressText,
  teamPriceText,
  unitOf,
  worseText,
} from '../presentation/results.js';
import { awaitClaims } from './claims.js';
import { type AlgorithmOptions, renderNoSolution, renderTrace } from './compare.js';
import { renderSolution } from './render-solution.js';
import type { Session } from './session.js';

/** The parts of the time limit for class checks: those that a claim asks for come out of the search's time. */
const [CLAIMED_PART, UNASKED_PART] = [0.5, 0.03];
/** Offers get what the search leaves, and at least this part. */
const OFFERS_PART = 0.04;

interface SolveCommandOptions extends AlgorithmOptions {
  algorithm: Algorithm;
  trace?: boolean;
}

export async function solveCommand(session: Session, options: SolveCommandOptions): Promise<void> {
  const { algorithm, epsilon, xi, force } = options;
  let ignored = ignoredOptions(options);
  await session.forEachTarget(async (target) => {
    for (const message of ignored)
      session.report(target.file, { code: 'ignored-option', span: { offset: 0, end: 0 }, message });
    ignored = [];
    const { instance, teams, offers, claims } = target.meaning;
    const isClaimed = classesToCheck(target.meaning).some((name) => claims.some((claim) => claim.name === name));
    const clock = new Clock(options);
    if (!(await awaitClaims(session, target, (isClaimed ? CLAIMED_PART : UNASKED_PART) * options.timeLimit)))
      return undefined;
    const timeLimit = isClaimed ? clock.remaining : options.timeLimit;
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
      timeLimit: Math.max(clock.remaining, OFFERS_PART * options.timeLimit),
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
      offers: analysed.map(({ total: _, ...offer }, k) => ({ name: offers[k].node.name, ...offer })),
      worseEquilibrium: worse,
    };
    return () =>
      session.emitFor(target, result, () =>
        [
          ...(hasTeam(solution)
            ? renderSolution(solution, payeesOf(instance).length, session.terminal.colors)
            : [renderNoSolution(solution, session.terminal.colors)]),
          ...(options.trace && hasTeam(solution) ? renderTrace(solution) : []),
          ...priced.map(({ name, price }) =>
            printable(`  team ${clipped(name)}: ${teamPriceText(price, hasTeam(solution) ? solution : undefined)}`),
          ),
          ...analysed.map((offer, k) =>
            printable(`  offer ${clipped(offers[k].node.name)}: ${offerText(offer, unitOf(instance))}`),
          ),
          ...(worse?.strict
            ? [
                session.terminal.colors.yellow(
                  printable(`  ${worseText(worse, unitOf(instance))}${instance.owners ? '' : `. ${GUARANTEE_ADVICE}`}`),
                ),
              ]
            : []),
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
  if (!price.incentivizable)
    return {
      utility: null,
      utilityExact: null,
      obstacle: price.agent,
      deviations: price.deviations,
      reason: price.reason,
    };
  const { utility, utilityExact, value, share, withinBudget, brokenRule } = price;
  return { utility, utilityExact, value, share, withinBudget, brokenRule };
}
