import { DoubtingView } from './relaxed/doubting-view.js';
import { Surrogate } from './marginals/surrogate.js';
import { Enclosure } from '../formula/enclosure.js';
import { monomialsOf } from '../formula/monomials.js';
import { sumsOf } from '../formula/shape.js';
import { implies } from '../model/classes.js';
import { hasChoices } from '../model/owners.js';
import type { Feature } from '../pricing/features.js';
import { Additive } from '../rewards/additive.js';
import { BlackBox } from '../rewards/black-box.js';
import { Coverage } from '../rewards/coverage.js';
import { coverersOf } from '../rewards/coverage-arrays.js';
import { Formula } from '../rewards/formula.js';
import { rewardFunction } from '../rewards/index.js';
import type { RewardFunction } from '../rewards/reward-function.js';
import { Xos } from '../rewards/xos.js';
import { asPlainAgents } from './actions/as-agents.js';
import { searchActionClauses } from './actions/clauses.js';
import { searchCriticalValues } from './actions/critical-values.js';
import { actionListing } from './actions/listing.js';
import { searchSubmodularActions } from './actions/submodular.js';
import { clausesOf } from './additive/additive-search.js';
import { CursorStack } from './core/cursor-stack.js';
import { diveThroughAgents, searchAgents } from './core/frontier.js';
import type { Lister, Proof, Prover, Technique } from './core/proof.js';
import { RememberingStack } from './core/remembering-stack.js';
import type { Search } from './core/search.js';
import { SubmodularBounder, type TeamStack } from './core/submodular-bounder.js';
import { asFormula } from './coverage/as-formula.js';
import { searchCoverage } from './coverage/coverage-search.js';
import { CurveStack, isSumOfCurves } from './formula/curve-stack.js';
import { EnclosureStack } from './formula/enclosure-stack.js';
import { IntervalBounder } from './formula/interval-bounder.js';
import { SynergyBounder } from './formula/synergy-bounder.js';
import { MAX_UNITS, searchGroups } from './groups/groups-search.js';
import { listGuaranteed } from './listing/guaranteed.js';
import { teamListing } from './listing/listing.js';
import { smallTeamListing } from './listing/small-teams.js';
import { MarginalBounder } from './marginals/marginal-bounder.js';
import { chainOf } from './parts/chain.js';
import { searchParts } from './parts/parts-search.js';
import { searchPaths } from './parts/path-search.js';
import { proportionIn, searchProportions } from './proportions.js';
import { searchChances, searchTops } from './ranked/ranked-search.js';
import { RELAXED_FEATURES, searchRelaxed } from './relaxed/relaxed-search.js';
import { searchFewSums } from './sums/few-sums-search.js';
import { searchAdditive, searchXos } from './xos/clause-search.js';

/** With more sums than this, their boxes are too many, unless the agents are of few types. */
const [FEW_SUMS, SEVERAL_SUMS] = [6, 16];
/** With fewer sums than this, boxes leave nothing for a bound on all the marginals to add. */
const MANY_SUMS = 4;
/** Up to here the general coverage search ends at once, whatever the shape. */
const FEW_AGENTS = 16;
/** Finding a shape takes several passes over the entries, which a huge instance would notice. */
const MAX_ENTRIES = 40_000;
const QUICK_PARTS = 2e7;
/** Sums are shared if an agent is in this many of them on average. */
const SHARED = 1.5;

/** Fewer agents under a rule of proportion are soon decided one by one. */
const MANY_IN_PROPORTION = 24;

/** A direct prover nearly always ends soon where it applies, and some others often do. */
const [DIRECT, LONG_TRIAL, LONG_WAIT] = [8e7, 2e7, 1.6e8];

/** What `Goal` takes care of for every prover that scores teams through it. */
const GOALS: Feature[] = ['budget', 'objective', 'margin', 'pay limits'];
/** What a prover has if it branches, and leaves each team's price to the search. */
const BRANCHING: Feature[] = [...GOALS, 'equal pay', 'hiring rules', 'top K'];

export const HEURISTIC: Technique = { name: 'heuristic', supports: [...BRANCHING, 'actions'] };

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
    name: 'relaxation',
    method: 'unguaranteed',
    supports: [...BRANCHING, ...RELAXED_FEATURES],
    isWorthwhile: ({ features }) => RELAXED_FEATURES.some((feature) => features.includes(feature)),
    start: searchRelaxed,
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
    supports: BRANCHING,
    isWorthwhile: (search) => hasSharedCurves(search) && !hasQuickerThanMarginals(search),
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
  { ...named('coverage'), supports: BRANCHING, start: coverage, trial: LONG_TRIAL, findsTeams: true, splits: true },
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
    supports: BRANCHING,
    isWorthwhile: (search) => !hasSharedCurves(search) && !hasQuickerThanMarginals(search),
    start: byDiminishingReturns,
    splits: true,
  },
  { ...named('responses'), supports: [...BRANCHING, 'actions'], start: responses },
  {
    ...named('marginals'),
    supports: [...BRANCHING, 'actions'],
    isWorthwhile: hasManySums,
    // The coverage search often ends before this one would help, unless it is blind to a feature.
    delay: (search) => (rewardOf(search) instanceof Coverage && !search.goal.bends && !hasChoices(search.instance) ? LONG_WAIT : 0),
    start: marginals,
    splits: true,
  },
  {
    ...named('intervals'),
    supports: BRANCHING,
    isWorthwhile: (search) => {
      const f = rewardOf(search);
      return (
        f instanceof Formula &&
        !hasQuickerThanMarginals(search) &&
        !isSubmodular(search) &&
        !monomialsOf(f.reading.shape)
      );
    },
    start: ofFormula((search, f) =>
      searchAgents(search, new IntervalBounder(search, new Enclosure(f.reading.program)), search.twinsOf(f)),
    ),
    splits: true,
  },
];

/** The quickest of those that suit a search runs beside the provers. */
export const LISTERS: Lister[] = [
  { name: 'enumeration', supports: BRANCHING, plan: (search) => teamListing(search, rewardOf(search)) },
  {
    name: 'plan listing',
    supports: [...BRANCHING, 'actions'],
    // A lone agent's critical values come from a list of their own.
    isWorthwhile: (search) => !isAlone(search) || search.keepsAll || search.rules.list.length > 0,
    plan: (search) => (hasChoices(search.instance) ? actionListing(search, rewardOf(search)) : undefined),
  },
  {
    name: 'small teams',
    supports: BRANCHING,
    isWorthwhile: ({ rules }) => rules.hasQuotas,
    plan: ofFormula(smallTeamListing),
  },
];

function named(method: NonNullable<Prover['method']>) {
  return { name: method, method };
}

function ofFormula<T>(start: (search: Search, f: Formula) => T): (search: Search) => T | undefined {
  return (search) => {
    const f = rewardOf(search);
    return f instanceof Formula ? start(search, f) : undefined;
  };
}

const rewardOf = ({ instance }: Search) => rewardFunction(instance);
const isSubmodular = (search: Search) => implies(rewardOf(search).form(), 'submodular');
const isAlone = ({ instance }: Search) => hasChoices(instance) && instance.owners?.names.length === 1;

/** A formula as the simpler kind of reward that it is, if it is one. */
function plainest(f: RewardFunction): RewardFunction {
  const reward = f instanceof Formula && f.lowered();
  return reward ? rewardFunction({ reward, agents: f.agents }) : f;
}

function clauses(search: Search, kind: typeof Additive | typeof Xos): Proof | undefined {
  const f = plainest(rewardOf(search));
  if (!(f instanceof kind)) return undefined;
  if (hasChoices(search.instance)) return searchActionClauses(search, clausesOf(f.reward));
  return f instanceof Additive ? searchAdditive(search, f) : searchXos(search, f as Xos);
}

function isWorthLooking(search: Search): boolean {
  const f = rewardOf(search);
  return f instanceof Coverage && search.costs.length > FEW_AGENTS && f.arrays.elements.length <= MAX_ENTRIES;
}

function parts(search: Search): Proof | undefined {
  const f = rewardOf(search);
  if (f instanceof Coverage) return searchParts(search, f, coverersOf(f.arrays));
  if (!(f instanceof Formula)) return undefined;
  const joint = f.reading.layout.parts.filter(({ shape }) => shape.kind !== 'linear');
  const links = joint.map(({ shape }) => sumsOf(shape).flatMap(({ agents }) => agents));
  // Large parts are listed sooner in intervals, as groups.
  return searchParts(search, f, links, search.costs.length > MAX_UNITS ? Infinity : QUICK_PARTS);
}

function chain(search: Search): Proof | undefined {
  const f = rewardOf(search);
  const layers = f instanceof Coverage && chainOf(f.arrays, coverersOf(f.arrays), search);
  return layers ? searchPaths(search, layers) : undefined;
}

/** Boxes suit many agents who are alike better than branching on each of them does. */
function hasFewSums(search: Search): boolean {
  const f = rewardOf(search);
  return (
    f instanceof Formula &&
    f.reading.layout.sums.length <= (search.twinsOf(f).length <= SEVERAL_SUMS ? SEVERAL_SUMS : FEW_SUMS)
  );
}

function hasQuickerThanMarginals(search: Search): boolean {
  return hasFewSums(search) || plainest(rewardOf(search)) !== rewardOf(search);
}

/** Chances on a few elements are a few sums of logarithms. */
function audiences(search: Search): Proof | undefined {
  const f = rewardOf(search);
  if (!(f instanceof Coverage) || f.arrays.certain || f.arrays.weights.length > FEW_SUMS) return undefined;
  const formula = formulaOf(search) as Formula;
  return searchFewSums(search, formula.reading.program, search.twinsOf(f));
}

function fewSums(search: Search, f: Formula): Proof | undefined {
  const { layout, program } = f.reading;
  return layout.sums.length <= SEVERAL_SUMS ? searchFewSums(search, program, search.twinsOf(f)) : undefined;
}

function coverage(search: Search): Proof | undefined {
  const plain = plainest(rewardOf(search));
  return plain instanceof Coverage ? searchCoverage(search, plain) : undefined;
}

function synergy(search: Search, f: Formula): Proof | undefined {
  const monomials = monomialsOf(f.reading.shape);
  if (!monomials) return undefined;
  const prove = (view: Search) => searchAgents(search, new SynergyBounder(view, monomials), search.twinsOf(f));
  if (!search.instance.guarantee) return prove(search);
  const view = new DoubtingView(search);
  return view.doubting(prove(view));
}

/** Curves of sums that share many agents do not fall into groups, and are quick to update. */
function hasSharedCurves(search: Search): boolean {
  const f = rewardOf(search);
  if (!(f instanceof Formula) || !isSumOfCurves(f.reading.layout)) return false;
  const entries = sumsOf(f.reading.shape).reduce((total, { agents }) => total + agents.length, 0);
  return entries >= SHARED * search.costs.length;
}

function byDiminishingReturns(search: Search): Proof | undefined {
  const f = rewardOf(search);
  if (!(f instanceof BlackBox) || !isSubmodular(search)) return undefined;
  const bounderOn = (team: TeamStack, isMonotone?: boolean) =>
    new SubmodularBounder(search, new RememberingStack(team, search.costs.length), isMonotone);
  if (!(f instanceof Formula)) return searchAgents(search, bounderOn(new CursorStack(f)), search.twinsOf(f));
  const { layout, program } = f.reading;
  const newTeam = () =>
    isSumOfCurves(layout) ? new CurveStack(program, f.agents.length) : new EnclosureStack(new Enclosure(program));
  const isMonotone = implies(f.form(), 'monotone');
  return diveThroughAgents(search, () => bounderOn(newTeam(), isMonotone), search.twinsOf(f));
}

function responses(search: Search): Proof | undefined {
  return hasChoices(search.instance) && isSubmodular(search)
    ? searchSubmodularActions(search, rewardOf(search))
    : undefined;
}

/** Coverage by chance is a formula too, with a sum of logarithms for each element. */
function formulaOf(search: Search): Formula | undefined {
  const f = rewardOf(search);
  if (f instanceof Formula) return f;
  return f instanceof Coverage && !f.arrays.certain ? new Formula(asFormula(f.reward, search.costs.length), search.instance.agents) : undefined;
}

function hasManySums(search: Search): boolean {
  const f = rewardOf(search);
  const hasActions = hasChoices(search.instance);
  if (f instanceof Coverage) return isWorthLooking(search);
  if (!(f instanceof Formula) || f.reading.layout.sums.length < MANY_SUMS) return false;
  // The searches for plain kinds do better, unless coverage is by chance.
  const lowered = plainest(f);
  return hasActions || lowered === f || (lowered instanceof Coverage && !lowered.arrays.certain);
}

function marginals(search: Search): Proof | undefined {
  const f = formulaOf(search);
  if (!f) return undefined;
  const surrogate = new Surrogate(f.reading);
  search.meter.spend(60 * surrogate.steps.prepare);
  const types = search.twinsOf();
  if (hasChoices(search.instance)) return searchAgents(search, new MarginalBounder(asPlainAgents(search), surrogate, isSubmodular(search)), types);
  return searchAgents(search, new MarginalBounder(search, surrogate, isSubmodular(search)), types);
}
