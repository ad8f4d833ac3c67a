import { type Algorithm, type Explanation, hasTeam, type TeamPrice } from '@contract-lab/solver';
import { Clock, GRACE } from '@contract-lab/solver/model';
import { teamPrice } from '@contract-lab/solver/pricing';
import { SEARCH_PART, SOLVING_PART } from '@contract-lab/solver/questions';
import { RewardError } from '@contract-lab/solver/rewards';
import { classesToCheck } from '../analysis/claims.js';
import { rewardProblem } from '../analysis/formula.js';
import { shownByName, shownOf } from '../analysis/shown.js';
import { explainProgressText, progressText, UNPRICED } from '../presentation/results.js';
import { writeCertificate } from './certificates.js';
import { awaitClaims } from './claims.js';
import type { AlgorithmOptions } from './compare.js';
import type { Session, Target } from './session.js';

/** The parts of the time limit for class checks: those that a claim asks for come out of the search's time. */
const [CLAIMED_PART, UNASKED_PART] = [0.5, 0.03];
/** Offers, and then named teams, get what the search leaves, and at least this part. */
const OFFERS_PART = 0.04;

export interface AnswerOptions extends AlgorithmOptions {
  algorithm: Algorithm;
  top?: number;
  explains?: boolean;
  stats?: boolean;
  certificate?: string;
}

export type Answered = NonNullable<Awaited<ReturnType<typeof answer>>>;

/** All that `solve`, `explain` and `report` work out for one instance, within one time limit. Undefined after an error. */
export async function answer(session: Session, target: Target, options: AnswerOptions) {
  const { algorithm, epsilon, xi, force, top, explains, stats } = options;
  const { instance, teams, offers, claims } = target.meaning;
  const isClaimed = classesToCheck(target.meaning).some((name) => claims.some((claim) => claim.name === name));
  const clock = new Clock(options);
  if (!(await awaitClaims(session, target, (isClaimed ? CLAIMED_PART : UNASKED_PART) * options.timeLimit)))
    return undefined;
  const { certificate } = options;
  if (
    certificate !== undefined &&
    !(await session.work(target, 'statement', { instance, timeLimit: options.timeLimit }))
  )
    return undefined;
  const part = certificate !== undefined ? SOLVING_PART : explains || top ? SEARCH_PART : 1;
  const timeLimit = (isClaimed ? clock.remaining : options.timeLimit) * part;
  const exact =
    algorithm === 'exact'
      ? await session.work(target, 'solve', { instance, timeLimit, stats }, progressText)
      : undefined;
  let solution =
    algorithm === 'exact'
      ? exact?.solution
      : await session.work(target, 'approximate', { instance, algorithm, timeLimit, epsilon, xi, force });
  if (!solution) return undefined;

  const certified =
    certificate === undefined
      ? undefined
      : await writeCertificate(session, target, solution, certificate, (top ? SEARCH_PART : 1) * clock.remaining);

  const request = {
    instance,
    offers: offers.map(({ shares }) => shares),
    timeLimit: Math.max(explains || top ? 0 : clock.remaining, OFFERS_PART * options.timeLimit),
    most: options.json ? undefined : 1,
  };
  const analysed =
    (offers.length > 0 && (await session.work(target, 'offers', request, () => 'Finding equilibria…'))) || [];
  let explanation: Explanation | undefined;
  const { value } = solution;
  if (hasTeam(solution) && (explains || top)) {
    const input = { instance, solution, timeLimit: clock.remaining };
    explanation = explains ? await session.work(target, 'explain', { ...input, top }, explainProgressText) : undefined;
    solution = explains ? explanation : await session.work(target, 'alternatives', { ...input, top: top ?? 1 });
    if (!solution) return undefined;
  }
  const prices = priceTeams(session, target, clock.overtime(OFFERS_PART));
  if (!prices) return undefined;
  const { shown, problems } = shownOf(target, hasTeam(solution) ? solution : undefined);
  for (const problem of problems) session.report(target.file, problem);
  return {
    solution,
    certified,
    shown,
    explanation,
    // The check was of another team if the search for runners-up found a better one.
    worse: solution.value === value ? exact?.stability?.worseEquilibrium : undefined,
    offers: analysed.map((offer, k) => ({ name: offers[k].node.name, ...offer })),
    teams: teams.map(({ node, members, isHelper }, k) => ({
      isHelper,
      name: node.name,
      members: members.map((agent) => instance.agents[agent]),
      price: prices[k],
    })),
  };
}

/** Undefined after an error, and for each team that the time does not reach. */
function priceTeams(session: Session, { context, meaning, file }: Target, clock: Clock) {
  try {
    return meaning.teams.map(({ members }) => clock.attempt(() => teamPrice(meaning.instance, members), GRACE.answer));
  } catch (error) {
    if (!(error instanceof RewardError)) throw error;
    session.report(file, rewardProblem(context, meaning, error));
    return undefined;
  }
}

export const jsonOf = ({ solution, teams, offers, worse, shown, certified }: Answered) => ({
  ...solution,
  certificate: certified,
  shown: shownByName(shown.solved, shown.once),
  teams: teams.map(({ price, isHelper: _, ...team }, k) => ({
    ...team,
    ...teamFields(price),
    shown: shownByName(shown.teams[k].values),
  })),
  offers: offers.map(({ total: _, ...offer }) => offer),
  worseEquilibrium: worse,
});

function teamFields(price: TeamPrice | undefined) {
  if (!price) return { utility: null, utilityExact: null, unfinished: true, reason: UNPRICED };
  if (!price.incentivizable)
    return {
      utility: null,
      utilityExact: null,
      obstacle: price.agent,
      deviations: price.deviations,
      reason: price.reason,
    };
  const { utility, utilityExact, value, share, withinBudget, brokenRule, payroll, passesPayroll } = price;
  return { utility, utilityExact, value, share, payroll, withinBudget, passesPayroll, brokenRule };
}
