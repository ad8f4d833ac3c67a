import { hasRules, isCap } from '../model/hiring.js';
import type { Scenarios } from '../model/instance.js';
import { hasChoices } from '../model/owners.js';
import type { Feature } from '../pricing/features.js';
import { bindingScenarios } from '../pricing/scenario-needs.js';
import { Additive } from '../rewards/additive.js';
import { Coverage } from '../rewards/coverage.js';
import { Formula } from '../rewards/formula.js';
import { Xos } from '../rewards/xos.js';
import { searchCriticalValues } from './actions/critical-values.js';
import { actionListing } from './actions/listing.js';
import { searchCapped } from './additive/capped.js';
import type { Lister, Prover, Technique } from './core/proof.js';
import type { Search } from './core/search.js';
import { searchGroups } from './groups/groups-search.js';
import { listGuaranteed } from './listing/guaranteed.js';
import { teamListing } from './listing/listing.js';
import { smallTeamListing } from './listing/small-teams.js';
import { proportionIn, searchProportions } from './proportions.js';
import { searchChances, searchTops } from './ranked/ranked-search.js';
import { RELAXED_FEATURES, searchRelaxed } from './relaxed/relaxed-search.js';
import { searchShareRanges } from './relaxed/share-ranges.js';
import { scenarioListing } from './scenarios/listing.js';
import { expectedInstance, searchScenarios } from './scenarios/scenario-search.js';
import {
  audiences,
  byDiminishingReturns,
  chain,
  clauses,
  coverage,
  fewSums,
  hasClauses,
  hasFewSums,
  hasManySums,
  hasSharedCurves,
  isAlone,
  isLowered,
  isSubmodular,
  isWorthLooking,
  marginals,
  ofFormula,
  parts,
  responses,
  rewardOf,
  synergy,
  terms,
  withFixedPay,
} from './shapes.js';

/** Fewer agents under a rule of proportion are soon decided one by one. */
const MANY_IN_PROPORTION = 24;

/** With fewer, the linear program of the usual search is quick. */
const MANY_CAPS = 30;

/** A direct prover nearly always ends soon where it applies, and some others often do. */
const [DIRECT, LONG_TRIAL, LONG_WAIT, MOMENTS] = [8e7, 2e7, 1.6e8, 1e6];

/** What `Goal` takes care of for every prover that scores teams through it. */
const GOALS: Feature[] = ['budget', 'objective', 'margin', 'pay limits'];
/** What a prover has if it branches, and leaves each team's price to the search. */
const BRANCHING: Feature[] = [...GOALS, 'equal pay', 'hiring rules', 'top K'];

/** What `Wages` takes care of, for those that score teams through it. */
const TERMS: Feature[] = ['own pay', 'bands', 'fair pay', 'fixed pay', 'fees', 'payroll'];
/** In a box, a member's fixed pay is a part of the most reward, and counts as their share does. A budget or equal pay would too. */
const BOXED_PAY: Feature[] = ['margin', 'pay limits', 'hiring rules', 'top K', 'fixed pay'];

export const HEURISTIC: Technique = { name: 'heuristic', supports: [...BRANCHING, ...TERMS, 'actions'] };

/** Every prover that is sound and worthwhile gets a share of the steps. The earlier ones start first. */
export const PROVERS: Prover[] = [
  {
    name: 'guarantee listing',
    method: 'enumeration',
    supports: [...BRANCHING, 'guarantee'],
    isWorthwhile: ({ features }) => features.includes('guarantee'),
    start: (search) => (search.instance.guarantee ? listGuaranteed(search) : undefined),
  },
  {
    name: 'expected instance',
    method: 'scenarios',
    supports: [...BRANCHING, ...TERMS, 'actions', 'conditions', 'scenarios'],
    isWorthwhile: ({ features }) => features.includes('scenarios'),
    start: (search, run) =>
      ofScenarios((_, scenarios) => searchRelaxed(search, run, expectedInstance(search.instance, scenarios)))(search),
    trial: MOMENTS,
  },
  { ...named('scenarios'), supports: [...BRANCHING, 'scenarios'], start: ofScenarios(searchScenarios), splits: true },
  {
    ...named('terms'),
    supports: [...BRANCHING, ...TERMS],
    isWorthwhile: ({ wages }) => wages !== undefined,
    start: terms,
    trial: LONG_TRIAL,
    splits: true,
  },
  {
    name: 'groups with fixed pay',
    method: 'groups',
    supports: [...BOXED_PAY, 'actions'],
    isWorthwhile: ({ wages }) => wages !== undefined,
    start: withFixedPay(ofFormula(searchGroups)),
    trial: 2 * LONG_TRIAL,
  },
  {
    name: 'few-sums with fixed pay',
    method: 'few-sums',
    supports: BOXED_PAY,
    isWorthwhile: (search) => search.wages !== undefined && (hasFewSums(search) || !isSubmodular(search)),
    start: withFixedPay(ofFormula(fewSums)),
    trial: LONG_TRIAL,
  },
  {
    name: 'share ranges',
    supports: [...BRANCHING, ...TERMS],
    isWorthwhile: (search) => search.instance.fixedPay !== undefined && !hasClauses(search),
    // It takes its lines from a good team.
    delay: () => MOMENTS,
    start: (search, run) => (search.wages ? searchShareRanges(search, run) : undefined),
  },
  {
    name: 'caps',
    method: 'additive',
    supports: ['budget', 'margin', 'hiring rules', 'conditions'],
    isWorthwhile: ({ instance: { hiring = [], conditions = [] } }) =>
      conditions.some(({ rule }) => rule) || hiring.filter(isCap).length >= MANY_CAPS,
    start: (search) =>
      search.instance.reward.kind === 'additive' ? searchCapped(search, search.instance.reward) : undefined,
    trial: DIRECT,
    findsTeams: true,
  },
  {
    name: 'relaxation',
    method: 'relaxation',
    supports: [...BRANCHING, 'actions', 'scenarios', ...RELAXED_FEATURES],
    isWorthwhile: ({ features }) => RELAXED_FEATURES.some((feature) => features.includes(feature)),
    start: (search, run) => searchRelaxed(search, run),
  },
  {
    name: 'proportions',
    supports: [...GOALS, 'equal pay', 'hiring rules', 'actions'],
    isWorthwhile: (search) => (proportionIn(search)?.rule.agents?.length ?? 0) >= MANY_IN_PROPORTION,
    start: searchProportions,
    trial: 0,
  },
  {
    ...named('critical-values'),
    supports: [...GOALS, 'equal pay', 'actions'],
    start: (search) => (isAlone(search) ? searchCriticalValues(search) : undefined),
    trial: Infinity,
    isSole: true,
  },
  {
    ...named('additive'),
    supports: [...BRANCHING, 'actions'],
    start: (search) => clauses(search, Additive),
    trial: DIRECT,
    findsTeams: true,
    finishes: true,
  },
  {
    ...named('xos'),
    supports: [...BRANCHING, 'actions'],
    start: (search) => clauses(search, Xos),
    trial: DIRECT,
    findsTeams: true,
  },
  {
    ...named('parts'),
    supports: [...GOALS, 'equal pay'],
    isWorthwhile: (search) => rewardOf(search) instanceof Formula || isWorthLooking(search),
    start: parts,
    trial: DIRECT,
    findsTeams: true,
  },
  { ...named('chain'), supports: GOALS, isWorthwhile: isWorthLooking, start: chain, trial: DIRECT, findsTeams: true },
  { ...named('chances'), supports: BRANCHING, start: ofFormula(searchChances), trial: DIRECT, splits: true },
  { ...named('rankings'), supports: BRANCHING, start: ofFormula(searchTops), trial: LONG_TRIAL, splits: true },
  {
    name: 'curves',
    method: 'submodular',
    supports: [...BRANCHING, 'charges'],
    isWorthwhile: (search) => hasSharedCurves(search) && !hasFewSums(search) && !isLowered(search),
    start: byDiminishingReturns,
    trial: LONG_TRIAL,
    splits: true,
    leads: true,
  },
  {
    name: 'audiences',
    method: 'few-sums',
    supports: BRANCHING,
    isWorthwhile: isWorthLooking,
    start: audiences,
    trial: DIRECT,
    findsTeams: true,
    splits: true,
    leads: true,
  },
  {
    ...named('groups'),
    supports: [...BRANCHING, 'actions'],
    start: ofFormula(searchGroups),
    trial: 2 * LONG_TRIAL,
    splits: true,
  },
  {
    ...named('few-sums'),
    supports: BRANCHING,
    isWorthwhile: (search) => hasFewSums(search) || !isSubmodular(search),
    start: ofFormula(fewSums),
    splits: true,
  },
  {
    ...named('coverage'),
    supports: [...BRANCHING, 'charges'],
    start: coverage,
    trial: LONG_TRIAL,
    findsTeams: true,
    splits: true,
  },
  {
    ...named('synergy'),
    supports: [...BRANCHING, 'guarantee'],
    isWorthwhile: (search) => search.features.includes('guarantee') || !hasFewSums(search),
    start: ofFormula(synergy),
    trial: LONG_TRIAL,
    splits: true,
  },
  {
    ...named('submodular'),
    supports: [...BRANCHING, 'charges'],
    isWorthwhile: (search) => !(rewardOf(search) instanceof Formula),
    start: byDiminishingReturns,
    splits: true,
  },
  { ...named('responses'), supports: [...BRANCHING, 'actions'], start: responses },
  {
    ...named('marginals'),
    supports: [...BRANCHING, 'actions', 'charges'],
    isWorthwhile: hasManySums,
    // The coverage search often ends before this one would help, unless it is blind to a feature.
    delay: (search) =>
      rewardOf(search) instanceof Coverage && !search.goal.bends && !hasChoices(search.instance) ? LONG_WAIT : 0,
    start: marginals,
    splits: true,
  },
];

/** The quickest of those that suit a search runs beside the provers. */
export const LISTERS: Lister[] = [
  {
    name: 'scenario listing',
    supports: [...BRANCHING, ...TERMS, 'conditions', 'scenarios'],
    plan: ofScenarios(scenarioListing),
  },
  {
    name: 'enumeration',
    supports: [...BRANCHING, ...TERMS, 'conditions'],
    plan: (search) => teamListing(search, rewardOf(search)),
  },
  {
    name: 'plan listing',
    supports: [...BRANCHING, ...TERMS, 'conditions', 'actions'],
    // A lone agent's critical values come from a list of their own.
    isWorthwhile: (search) =>
      !isAlone(search) || search.keepsAll || search.wages !== undefined || hasRules(search.instance),
    plan: (search) => (hasChoices(search.instance) ? actionListing(search, rewardOf(search)) : undefined),
  },
  {
    name: 'small teams',
    supports: [...BRANCHING, ...TERMS],
    isWorthwhile: ({ rules }) => rules.hasQuotas,
    plan: ofFormula(smallTeamListing),
  },
];

function named(method: NonNullable<Prover['method']>) {
  return { name: method, method };
}

function ofScenarios<T>(start: (search: Search, scenarios: Scenarios) => T) {
  return (search: Search) => {
    const scenarios = bindingScenarios(search.instance);
    return scenarios && start(search, scenarios);
  };
}
