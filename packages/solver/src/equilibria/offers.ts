import { heedClock } from '../model/abandoning.js';
import { implies } from '../model/classes.js';
import type { Clock } from '../model/clock.js';
import type { Instance, Owners, Team } from '../model/instance.js';
import { realAt } from '../numbers/column.js';
import { add, approximate, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { exactText } from '../numbers/text.js';
import type { ScenarioResult } from '../pricing/scenario-results.js';
import { TeamPay } from '../pricing/team-pay.js';
import { rewardFunction } from '../rewards/index.js';
import { ActionGame } from './action-game.js';
import { forEachEquilibrium, MAX_ENUMERATED, sampleEquilibria } from './enumerate.js';
import { Game } from './game.js';
import { type Shirker, shirkersOf } from './shirkers.js';

export interface Equilibrium {
  team: string[];
  /** f(team) less all pay. Whoever has a share is employed and paid, whether or not they work. */
  utility: number;
  /** Null also beyond the first thousand and the last of a list. */
  utilityExact: string | null;
  /** In an offer to agents without actions: a paid agent shirks in it who would lose nothing by working. */
  restsOnTie?: boolean;
}

export interface Equilibria {
  /** From the best for the principal to the worst. */
  equilibria: Equilibrium[];
  /** Whether the list holds every pure Nash equilibrium. */
  complete: boolean;
  /** Those of the offer's agents who would not work even if all the others did. If time ran out on that, it is empty and `complete` is false. */
  shirkers: Shirker[];
  /** With scenarios: the best equilibrium in each. `equilibria` then has one entry, of all who ever work. */
  scenarios?: ScenarioResult[];
}

type Found = { team: Team; reward: number; restsOnTie?: boolean };

export const MAX_PAID = 20;
const MAX_LISTED = 2 ** 20;
const MAX_EXACT = 1000;

/** Where only the `best` is wanted, the list may hold just that, and is complete if it is sure to be the best. */
export function plainEquilibriaOf(
  instance: Instance,
  alphas: ReadonlyMap<number, Real>,
  clock: Clock,
  wanted: 'all' | 'best' = 'all',
): Equilibria {
  // They come first, since the search for equilibria may take all the time.
  const planned = wanted === 'all' && !instance.owners ? clock.attempt(() => shirkersOf(instance, alphas, [])) : [];
  const { found, complete }: { found: Found[]; complete: boolean } = instance.owners
    ? amongActions(instance, instance.owners, alphas, clock)
    : (wanted === 'best' && clock.attempt(() => greatest(instance, alphas))) || amongAgents(instance, alphas, clock);
  const kept = subtract(1, sum([...alphas.values()]));
  const fixedIn = (team: Team, reward: Real) => fixedPayOfOffer(instance, alphas, team, reward);
  const utilities = new Map(
    found.map((each) => [each, toNumber(kept) * each.reward - toNumber(fixedIn(each.team, approximate(each.reward)))]),
  );
  found.sort((a, b) => (utilities.get(b) as number) - (utilities.get(a) as number));
  const last = clock.overtime(0.03);
  const equilibria = found.map((each, k) => {
    const { team, restsOnTie } = each;
    const isShown = k < (wanted === 'best' ? 1 : MAX_EXACT) || k === found.length - 1;
    const exact = isShown
      ? last.attempt(() => describe(instance, team, kept, (reward) => fixedIn(team, reward)))
      : undefined;
    const equilibrium = exact ?? {
      team: team.map((agent) => instance.agents[agent]),
      utility: utilities.get(each) as number,
      utilityExact: null,
    };
    return restsOnTie ? { ...equilibrium, restsOnTie } : equilibrium;
  });
  const shirkers =
    wanted === 'all' && instance.owners
      ? last.attempt(() => shirkersOf(instance, alphas, found[0]?.team ?? []))
      : planned;
  return { equilibria, complete: complete && shirkers !== undefined, shirkers: shirkers ?? [] };
}

/**
 * Under a monotone reward, the best equilibrium is everybody if nobody then shirks. If it is supermodular too, it is whoever is
 * left when those who would shirk have done so in turn.
 */
function greatest(instance: Instance, alphas: ReadonlyMap<number, Real>) {
  const form = rewardFunction(instance).form();
  if (!implies(form, 'monotone') || instance.fixedPay) return undefined;
  const game = new Game(instance, alphas);
  let team = [...instance.agents.keys()].filter(
    (agent) => sign(alphas.get(agent) ?? 0) > 0 || instance.costs.floats[agent] === 0,
  );
  game.become(team, team);
  for (
    let shirkers = team.filter((agent) => game.regrets(agent));
    shirkers.length > 0;
    shirkers = team.filter((agent) => game.regrets(agent))
  ) {
    if (!implies(form, 'supermodular')) return undefined;
    for (const agent of shirkers) game.flip(agent);
    team = team.filter((agent) => game.works[agent]);
  }
  return { found: [{ team, reward: game.reward }], complete: true };
}

function amongActions(instance: Instance, owners: Owners, alphas: ReadonlyMap<number, Real>, clock: Clock) {
  const players = [...instance.agents.keys()].filter(
    (action) => sign(alphas.get(owners.of[action]) ?? 0) > 0 || instance.costs.floats[action] === 0,
  );
  const f = rewardFunction(instance);
  const found = new Map<string, { team: Team; reward: number }>();
  const keep = (team: Team) => found.set(team.join(), { team, reward: toNumber(f.value(team)) });
  const complete = new ActionGame(instance, alphas, players).explore(clock, players.length > 1000 ? 4 : 100, keep);
  return { found: [...found.values()], complete };
}

function amongAgents(instance: Instance, alphas: ReadonlyMap<number, Real>, clock: Clock) {
  let game = new Game(instance, alphas);
  const isPaid = (agent: number) => sign(alphas.get(agent) ?? 0) > 0;
  // An unpaid agent works only if that costs nothing, and then may or may not.
  const players = [...instance.agents.keys()].filter((agent) => isPaid(agent) || instance.costs.floats[agent] === 0);
  const workers = () => players.filter((agent) => game.works[agent]);
  const paid = players.filter(isPaid);
  const current = (): Found => ({
    team: workers(),
    reward: game.reward,
    restsOnTie: paid.some((agent) => !game.works[agent] && game.incentive(agent) >= 0),
  });
  let found: Found[] = [];
  let complete = false;
  if (players.length <= MAX_ENUMERATED && paid.length <= MAX_PAID) {
    const keep = () => found.length <= MAX_LISTED && found.push(current());
    complete =
      clock.attempt(() => forEachEquilibrium(game, players, clock, keep)) === true && found.length <= MAX_LISTED;
  }
  if (!complete) {
    const distinct = new Map(found.slice(0, MAX_EXACT).map((each) => [each.team.join(), each]));
    const keep = () => distinct.set(workers().join(), current());
    const overtime = clock.overtime(0.1);
    // An abandoned game may be halfway through a move.
    game = new Game(instance, alphas);
    overtime.attempt(() => sampleEquilibria(game, players, overtime, keep, players.length > 1000 ? 4 : undefined));
    found = [...distinct.values()];
  }
  return { found, complete };
}

/** All fixed pay under an offer, if these work. It follows the rule for a contract, with no cost for someone who does nothing. */
export function fixedPayOfOffer(instance: Instance, alphas: ReadonlyMap<number, Real>, team: Team, reward: Real): Real {
  if (!instance.fixedPay) return 0;
  heedClock(40 * (alphas.size + team.length));
  const costs = new Map<number, Real>([...alphas].flatMap(([payee, alpha]) => (sign(alpha) > 0 ? [[payee, 0]] : [])));
  for (const agent of team) {
    const payee = instance.owners?.of[agent] ?? agent;
    costs.set(payee, add(costs.get(payee) ?? 0, realAt(instance.costs, agent)));
  }
  return new TeamPay(instance, [...costs.keys()]).fixedUnder(alphas, [...costs.values()], reward);
}

export function describe(instance: Instance, team: Team, kept: Real, fixedAt: (reward: Real) => Real): Equilibrium {
  const reward = rewardFunction(instance).value(team);
  const utility = subtract(multiply(kept, reward), fixedAt(reward));
  return {
    team: team.map((agent) => instance.agents[agent]),
    utility: toNumber(utility),
    utilityExact: exactText(utility),
  };
}
