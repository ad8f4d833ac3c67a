import { implies } from '../model/classes.js';
import { Clock, GRACE, type Limits } from '../model/clock.js';
import { agentNumbers } from '../model/create-instance.js';
import type { Instance, Owners, Team } from '../model/instance.js';
import { actionsOf, byOwner } from '../model/owners.js';
import { scenariosOf } from '../model/scenarios.js';
import { compare, sign, subtract, toNumber } from '../numbers/real.js';
import { allFixedOf, isPricing, type Pricing, price } from '../pricing/price.js';
import { rewardFunction } from '../rewards/index.js';
import { ActionGame } from './action-game.js';
import { forEachEquilibrium, sampleEquilibria } from './enumerate.js';
import { Game } from './game.js';
import { describe, type Equilibrium, MAX_PAID } from './offers.js';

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
  const team = agentNumbers(instance, members);
  const pricing = clock.attempt(() => price(instance, team), GRACE.answer);
  if (!pricing) return { worseEquilibrium: null, complete: false };
  if (!isPricing(pricing))
    throw new RangeError(
      pricing.conflict
        ? `No shares induce these actions: ${pricing.conflict.reason}.`
        : pricing.reason
          ? `This team has no contract: ${pricing.reason}.`
          : `No share makes ${instance.agents[pricing.agent]} work in this team.`,
    );
  return stabilityOf(instance, pricing, clock);
}

export function stabilityOf(instance: Instance, pricing: Pricing, clock: Clock): Stability {
  if (scenariosOf(instance)) return { worseEquilibrium: null, complete: instance.guarantee === true };
  if (instance.guarantee) return { worseEquilibrium: null, complete: true };
  // Among actions, a sample follows the end of the clock.
  const whole = clock.overtime(1.1);
  const complete = !pricing.intervals && implies(rewardFunction(instance).form(), 'submodular');
  return whole.attempt(() => worseThan(instance, pricing, clock)) ?? { worseEquilibrium: null, complete };
}

function worseThan(instance: Instance, pricing: Pricing, clock: Clock): Stability {
  const { worst, complete } = pricing.intervals
    ? worstAmongActions(instance, pricing, clock)
    : worstAmongAgents(instance, pricing, clock);
  const isLoss = compare(pricing.share, 1) < 0;
  return {
    worseEquilibrium:
      worst && isLoss
        ? {
            ...describe(instance, worst.team, subtract(1, pricing.share), () => allFixedOf(pricing)),
            strict: worst.strict,
          }
        : null,
    complete,
  };
}

interface Found {
  team: Team;
  reward: number;
  strict: boolean;
}

const isWorse = (reward: number, strict: boolean, worst?: Found) =>
  !worst || (strict === worst.strict ? reward < worst.reward : strict);

/** It is strict if everyone who departs from the plan strictly prefers that to it. */
function worstAmongActions(
  instance: Instance,
  { team: plan, intervals = [], alphas, reward: planned }: Pricing,
  clock: Clock,
) {
  const owners = instance.owners as Owners;
  const paid = intervals.filter((_, k) => sign(alphas[k]) > 0);
  const base = intervals.filter((_, k) => sign(alphas[k]) === 0).flatMap(({ actions }) => actions);
  const shares = new Map(intervals.map(({ owner }, k) => [owner, alphas[k]]));
  const game = new ActionGame(
    instance,
    shares,
    paid.flatMap(({ owner }) => actionsOf(owners)[owner]),
    base,
  );
  const f = rewardFunction(instance);
  let worst: Found | undefined;
  const complete = game.explore(clock, 10, (team) => {
    const reward = toNumber(f.value(team));
    if (reward >= toNumber(planned) * (1 - 1e-12)) return;
    const taken = new Map(byOwner(owners, team));
    const strict = paid.every(
      ({ owner, actions }) => `${taken.get(owner)}` === `${actions}` || game.temptation(owner, team, plan) < 0,
    );
    if (isWorse(reward, strict, worst)) worst = { team, reward, strict };
  });
  // With an additive reward, or one paid agent, the plan is a best response whatever the others do.
  return { worst, complete: complete || paid.length < 2 || implies(f.form(), 'additive') };
}

function worstAmongAgents(instance: Instance, { team, alphas, reward }: Pricing, clock: Clock) {
  const game = new Game(instance, new Map(team.map((agent, k) => [agent, alphas[k]])));
  const players = team.filter((_, k) => sign(alphas[k]) > 0);
  game.become(team, team);

  let worst: Found | undefined;
  const consider = () => {
    if (game.reward >= toNumber(reward) * (1 - 1e-12) || (worst?.strict && game.reward >= worst.reward)) return;
    const strict = players.every((agent) => game.works[agent] || game.incentive(agent) < 0);
    if (isWorse(game.reward, strict, worst))
      worst = { team: team.filter((agent) => game.works[agent]), reward: game.reward, strict };
  };
  // Under a submodular reward, marginals only rise when others shirk, so nobody strictly prefers to join them.
  const isSubmodular = implies(rewardFunction(instance).form(), 'submodular');
  sampleEquilibria(game, players, clock, consider, isSubmodular ? 1 : players.length > MAX_PAID ? 10 : 2);
  const complete = isSubmodular || (players.length <= MAX_PAID && forEachEquilibrium(game, players, clock, consider));
  return { worst, complete };
}
