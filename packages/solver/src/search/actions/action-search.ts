import { Enclosure } from '../../formula/enclosure.js';
import { implies } from '../../model/classes.js';
import { MAX_MAGNITUDE, type Owners } from '../../model/instance.js';
import { actionsOf } from '../../model/owners.js';
import { Random } from '../../model/random.js';
import { divide, toNumber } from '../../numbers/real.js';
import { stepsOf } from '../../pricing/critical-values.js';
import { responsesOf } from '../../pricing/responses.js';
import type { Method } from '../../pricing/solution.js';
import { Formula } from '../../rewards/formula.js';
import { rewardFunction } from '../../rewards/index.js';
import { clausesOf } from '../additive/additive-search.js';
import type { Search } from '../core/search.js';
import { searchActionClauses } from './clauses.js';
import { listActionSets } from './listing.js';
import { searchSubmodularActions } from './submodular.js';

/** Rounds of local search in a row that find nothing better before it gives up. */
const PATIENCE = 60;
const FEW_ACTIONS = 14;

/** The searches for agents with several actions. One that does not apply returns nothing. */
export function actionSearches(search: Search) {
  const { instance } = search;
  const f = rewardFunction(instance);
  const reward = (f instanceof Formula && f.lowered()) || instance.reward;
  const inClauses = (kind: 'additive' | 'xos') => () =>
    (reward.kind === 'additive' || reward.kind === 'xos') && reward.kind === kind
      ? searchActionClauses(search, clausesOf(reward))
      : undefined;
  return {
    'critical-values': () => (instance.owners?.names.length === 1 ? searchSteps(search) : undefined),
    additive: inClauses('additive'),
    xos: inClauses('xos'),
    enumeration: () => listActionSets(search, f),
    responses: () => (implies(f.form(), 'submodular') ? searchSubmodularActions(search, f) : undefined),
    'local-search': () => roam(search),
  } satisfies Partial<Record<Method, () => number | undefined>>;
}

export function searchActions(search: Search): number {
  const searches = actionSearches(search);
  const order: (keyof typeof searches)[] = [
    'critical-values',
    'additive',
    'xos',
    'enumeration',
    'responses',
    'local-search',
  ];
  if (search.costs.length <= FEW_ACTIONS) order.splice(1, 0, ...order.splice(3, 1));
  search.prove(mostReward(search));
  return search.tryInTurn(order.map((method) => [method, searches[method]]));
}

/** Along a lone agent's best responses, the last at each share is the best for every objective, unless a rule bars it. */
function searchSteps(search: Search): number | undefined {
  const { goal } = search;
  const steps = stepsOf(search.instance, search.clock);
  if (!steps) return Infinity;
  const scored = steps.map(({ actions, reward, cost, alpha }) => ({
    actions,
    score: goal.score(goal.gain(toNumber(reward), toNumber(cost)), toNumber(alpha)),
  }));
  for (const { actions, score } of scored.sort((a, b) => b.score - a.score))
    if (!search.settles(score)) search.offer(actions);
  return search.rules.list.length === 0 ? -Infinity : undefined;
}

/** Tries shares at random, and lets the agents settle. Only a formula's range bounds what it misses. */
function roam(search: Search): number {
  const { instance, clock } = search;
  const owners = instance.owners as Owners;
  const everybody = [...actionsOf(owners).keys()];
  const random = new Random();
  for (let stale = 0; stale < PATIENCE && !clock.expired(); stale++) {
    const before = search.value;
    const kept = [...new Set(search.best.team.map((action) => owners.of[action]))].filter(
      () => stale % 3 > 0 && random.next() < 0.8,
    );
    const paid = [
      ...new Set([
        ...kept,
        ...random.sample(everybody, Math.ceil((kept.length > 0 ? 3 : everybody.length) ** random.next())),
      ]),
    ];
    const alpha = divide(1 + random.below(1000), 1000 * paid.length);
    let team = paid.flatMap((owner) => actionsOf(owners)[owner]);
    for (const owner of [...paid, ...paid, ...paid]) {
      if (clock.expired()) break;
      team = [
        ...team.filter((action) => owners.of[action] !== owner),
        ...responsesOf(instance, owner, team).best(alpha).actions,
      ];
    }
    search.offer(team);
    if (search.value > before) stale = 0;
  }
  return mostReward(search);
}

function mostReward({ instance }: Search): number {
  const f = rewardFunction(instance);
  if (!(f instanceof Formula))
    return implies(f.form(), 'monotone') ? toNumber(f.value([...instance.agents.keys()])) * (1 + 1e-14) : Infinity;
  const enclosure = new Enclosure(f.reading.program);
  enclosure.setBox(enclosure.boxOf([], instance.agents.keys()));
  return Math.min(enclosure.high, MAX_MAGNITUDE);
}
