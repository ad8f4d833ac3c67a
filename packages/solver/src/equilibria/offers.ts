import { implies } from '../model/classes.js';
import { Clock, type Limits } from '../model/clock.js';
import { type Amount, agentNumbers, type ByName, entries, numbering, readShare } from '../model/create-instance.js';
import type { Instance, Team } from '../model/instance.js';
import { compare, multiply, type Real, sign, subtract, toNumber } from '../numbers/real.js';
import { sum } from '../numbers/sum.js';
import { exactText } from '../numbers/text.js';
import { isPricing, price } from '../pricing/price.js';
import { rewardFunction } from '../rewards/index.js';
import { forEachEquilibrium, MAX_ENUMERATED, sampleEquilibria } from './enumerate.js';
import { Game } from './game.js';

export interface Equilibrium {
  team: string[];
  /** (1 − Σα)·f(team). Every share is paid, whether or not its agent works. */
  utility: number;
  /** Null also beyond the first thousand and the last of a list. */
  utilityExact: string | null;
}

export interface Equilibria {
  /** From the best for the principal to the worst. */
  equilibria: Equilibrium[];
  /** Whether the list holds every pure Nash equilibrium. */
  complete: boolean;
}

const MAX_PAID = 20;
const MAX_LISTED = 2 ** 20;
const MAX_EXACT = 1000;

/** The pure Nash equilibria of given shares: all of them up to 20 paid agents, and otherwise some. */
export function findEquilibria(instance: Instance, shares: ByName<Amount>, limits: Limits = {}): Equilibria {
  const agent = numbering(instance.agents, 'agent');
  const alphas = new Map(
    entries(shares, 'The shares').map(([name, share]) => [agent(name), readShare(share, `The share of ${name}`)]),
  );
  return equilibriaOf(instance, alphas, new Clock(limits));
}

export function equilibriaOf(instance: Instance, alphas: ReadonlyMap<number, Real>, clock: Clock): Equilibria {
  const game = new Game(instance, alphas);
  const isPaid = (agent: number) => sign(alphas.get(agent) ?? 0) > 0;
  // An unpaid agent works only if that costs nothing, and then may or may not.
  const players = [...instance.agents.keys()].filter((agent) => isPaid(agent) || instance.costs.floats[agent] === 0);
  const workers = () => players.filter((agent) => game.works[agent]);
  let found: { team: Team; reward: number }[] = [];
  let complete = false;
  if (players.length <= MAX_ENUMERATED && players.filter(isPaid).length <= MAX_PAID) {
    const keep = () => found.length <= MAX_LISTED && found.push({ team: workers(), reward: game.reward });
    complete = forEachEquilibrium(game, players, clock, keep) && found.length <= MAX_LISTED;
  }
  if (!complete) {
    const distinct = new Map(found.slice(0, MAX_EXACT).map((each) => [each.team.join(), each]));
    sampleEquilibria(
      game,
      players,
      clock.overtime(0.1),
      () => distinct.set(workers().join(), { team: workers(), reward: game.reward }),
      players.length > 1000 ? 4 : undefined,
    );
    found = [...distinct.values()];
  }

  const kept = subtract(1, sum([...alphas.values()]));
  found.sort((a, b) => sign(kept) * (b.reward - a.reward));
  const equilibria = found.map(({ team, reward }, k) =>
    k < MAX_EXACT || k === found.length - 1
      ? describe(instance, team, kept)
      : { team: team.map((agent) => instance.agents[agent]), utility: toNumber(kept) * reward, utilityExact: null },
  );
  return { equilibria, complete };
}

function describe(instance: Instance, team: Team, kept: Real): Equilibrium {
  const utility = multiply(kept, rewardFunction(instance).value(team));
  return {
    team: team.map((agent) => instance.agents[agent]),
    utility: toNumber(utility),
    utilityExact: exactText(utility),
  };
}

export interface WorseEquilibrium extends Equilibrium {
  /** Everyone who shirks in it strictly prefers to. Otherwise it rests on a tie, which any extra share would break. */
  strict: boolean;
}

export interface Stability {
  /** The worst one found in which the principal earns less, a strict one if there is any. */
  worseEquilibrium: WorseEquilibrium | null;
  /** Whether no strict one can have been missed. */
  complete: boolean;
}

/** Checks whether the cheapest contract for a team also has a worse equilibrium. Unpaid agents keep to the plan. */
export function checkStability(instance: Instance, members: Iterable<string>, limits: Limits = {}): Stability {
  const clock = new Clock(limits);
  const pricing = price(instance, agentNumbers(instance, members));
  if (!isPricing(pricing)) throw new RangeError(`No share makes ${instance.agents[pricing.agent]} work in this team.`);
  const { team, alphas, reward, share } = pricing;
  const game = new Game(instance, new Map(team.map((agent, k) => [agent, alphas[k]])));
  const players = team.filter((_, k) => sign(alphas[k]) > 0);
  game.become(team, team);

  let worst: { team: Team; reward: number; strict: boolean } | undefined;
  const consider = () => {
    if (game.reward >= toNumber(reward) * (1 - 1e-12) || (worst?.strict && game.reward >= worst.reward)) return;
    const strict = players.every((agent) => game.works[agent] || game.incentive(agent) < 0);
    const isWorse = !worst || (strict === worst.strict ? game.reward < worst.reward : strict);
    if (isWorse) worst = { team: team.filter((agent) => game.works[agent]), reward: game.reward, strict };
  };
  // Under a submodular reward, marginals only rise when others shirk, so nobody strictly prefers to join them.
  const isSubmodular = implies(rewardFunction(instance).form(), 'submodular');
  sampleEquilibria(game, players, clock, consider, isSubmodular ? 1 : players.length > MAX_PAID ? 10 : 2);
  const complete = isSubmodular || (players.length <= MAX_PAID && forEachEquilibrium(game, players, clock, consider));
  const isLoss = compare(share, 1) < 0;
  return {
    worseEquilibrium:
      worst && isLoss ? { ...describe(instance, worst.team, subtract(1, share)), strict: worst.strict } : null,
    complete,
  };
}
