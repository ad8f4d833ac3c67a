import { heedClock } from '../../model/abandoning.js';
import { Clock } from '../../model/clock.js';
import type { Instance, Team } from '../../model/instance.js';
import { bendsShares, payOf } from '../../model/pay-rules.js';
import { hasTerms } from '../../model/terms.js';
import { realAt } from '../../numbers/column.js';
import { compareAsMeant, divide, max, multiply, type Real, sign, subtract } from '../../numbers/real.js';
import { parseReal } from '../../numbers/text.js';
import { Grid, gridSize } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import { Goal } from '../goal.js';
import { TeamPay } from '../team-pay.js';
import { twinsAmong } from '../twins.js';
import { GuaranteeSearch } from './branching.js';
import { curvatureOf, MAX_GRID } from './curvature.js';
import { type Floors, floorsAlone, floorsOf } from './floors.js';
import { OrderTable } from './recurrence.js';

/** With up to so many paid members, the cheapest shares are searched for. The recurrence is quicker where it holds. */
const MAX_BRANCHED = { mixed: 12, supermodular: 6 };
/** A greedy order is built in about so many rounds. */
const ROUNDS = 40;

/** The recurrence knows no terms of pay. */
const mostBranched = (instance: Instance) =>
  MAX_BRANCHED[curvatureOf(instance) === 'supermodular' && !hasTerms(instance) ? 'supermodular' : 'mixed'];

type Guaranteed =
  { alphas: Real[]; waves: Team[]; isUnsure: boolean } | { at: number; reason: string; isUnsure: boolean };

/** Shares, at or above the usual ones, under which no other set of the members is an equilibrium. An indifferent agent works. */
export function guaranteedShares(instance: Instance, team: Team, usual: Real[]): Guaranteed {
  const curvature = curvatureOf(instance);
  // When others shirk, a marginal then only rises.
  if (curvature === 'submodular' || team.length === 0)
    return { alphas: usual, waves: team.length > 0 ? [team] : [], isUnsure: false };
  const isPaid = (agent: number) => instance.costs.floats[agent] > 0;
  const [free, paid] = [team.filter((agent) => !isPaid(agent)), team.filter(isPaid)];
  const signed = (alphas: Real[], order: Team, isUnsure: boolean) => ({
    alphas,
    waves: wavesOf(instance, team, alphas, free, order),
    isUnsure,
  });
  const refusal = (isUnsure: boolean) => ({
    at: team.indexOf(paid[0]),
    reason: `no shares ${isUnsure ? 'were found that ' : ''}leave it as the only equilibrium`,
    isUnsure,
  });
  if (paid.length <= mostBranched(instance)) {
    const search = new GuaranteeSearch(
      instance,
      team,
      paid.map((agent) => team.indexOf(agent)),
      usual,
    );
    if (search.best)
      return signed(
        search.best,
        search.order().map((at) => team[at]),
        !search.isComplete,
      );
    if (search.isComplete) return refusal(false);
  }
  const f = rewardFunction(instance);
  const floors = curvature === 'supermodular' ? floorsAlone(f) : floorsOf(f);
  const order = (curvature === 'supermodular' && bestOrder(instance, free, paid)) || undefined;
  const steps = order?.map((agent) => ({ agent, floor: 0 })) ?? (floors && greedyOrder(instance, floors, free, paid));
  if (!steps) return refusal(true);

  const [pay, tally] = [new TeamPay(instance, team), f.tally()];
  const wanted = new Map<number, Real>();
  for (const agent of free) tally.add(agent);
  for (const { agent, floor } of steps) {
    heedClock(f.effort.exact);
    const before = tally.value();
    tally.add(agent);
    const marginal =
      curvature === 'supermodular'
        ? subtract(tally.value(), before)
        : (parseReal((floor * (1 - 1e-11)).toPrecision(12)) ?? 0);
    if (sign(marginal) <= 0) return refusal(true);
    wanted.set(agent, multiply(payOf(instance, agent).scale, divide(realAt(instance.costs, agent), marginal)));
  }
  const alphas = pay.raise(team.map((agent, k) => max(usual[k], wanted.get(agent) ?? 0)));
  return signed(
    alphas,
    steps.map(({ agent }) => agent),
    true,
  );
}

/** About how long that takes. */
export function guaranteeSteps(instance: Instance, team: Team): number {
  const [curvature, { length }] = [curvatureOf(instance), team];
  if (curvature === 'submodular') return 0;
  const { exact, float } = rewardFunction(instance).effort;
  if (length <= mostBranched(instance)) return 2 ** length * (exact + 50 * length);
  const subsets = curvature === 'supermodular' ? gridSize(axesOf(instance, team)) : Infinity;
  return 4 * length * exact + (subsets <= MAX_GRID ? subsets * (float + 20) : length * ROUNDS * 10 * float);
}

/** The members who are alike, each from the cheapest. Steps of pay can part them, so then they stand alone where that fits. */
function axesOf(instance: Instance, members: Team): Team[] {
  if (bendsShares(instance) && 2 ** members.length <= MAX_GRID) return members.map((agent) => [agent]);
  const isMember = new Set(members);
  const types = rewardFunction(instance).types();
  return twinsAmong(
    { ...instance, hiring: undefined },
    types.map((type) => type.filter((agent) => isMember.has(agent))),
  );
}

/** By the recurrence, in floating point, unless the team has too many subsets. */
function bestOrder(instance: Instance, free: Team, paid: Team): Team | undefined {
  const [f, goal, types] = [rewardFunction(instance), new Goal(instance), axesOf(instance, paid)];
  if (gridSize(types) > MAX_GRID) return undefined;
  const grid = Grid.ofTypes(types, free);
  const [cursor, values] = [
    grid.size > 2 ** 10 && f.evaluator ? f.evaluator() : f.cursor(),
    new Float64Array(grid.size),
  ];
  const record = (index: number) => {
    values[index] = cursor.value();
  };
  new Clock({ timeLimit: Infinity }).finish(grid.walk(cursor, record));
  const costs = instance.costs.floats.map((cost) => goal.scale * cost);
  const table = new OrderTable(grid, goal, costs, (index, before) => values[index] - values[before]);
  for (let index = 0, counts = grid.counts(0); index < grid.size; index++, grid.advance(counts))
    table.fill(index, counts);
  return table.orderAt(grid.size - 1);
}

/** Next come those who need least. Each has a floor on what they add, whatever the later ones do. */
function greedyOrder({ costs }: Instance, floors: Floors, free: Team, paid: Team) {
  const batch = Math.ceil(paid.length / ROUNDS);
  const steps: { agent: number; floor: number }[] = [];
  for (let later = paid; later.length > 0; ) {
    const floorOf = floors([...free, ...steps.map(({ agent }) => agent)], later);
    const ranked = later
      .map((agent) => ({ agent, floor: floorOf(agent) }))
      .filter(({ floor }) => floor > 0 && floor < Infinity)
      .sort((a, b) => costs.floats[a.agent] / a.floor - costs.floats[b.agent] / b.floor);
    if (ranked.length === 0) return undefined;
    const next = new Set(ranked.slice(0, batch).map((step) => steps[steps.push(step) - 1].agent));
    later = later.filter((agent) => !next.has(agent));
  }
  return steps;
}

/** Cuts an order before each member who would not yet work beside the earlier waves. */
function wavesOf(instance: Instance, team: Team, alphas: Real[], free: Team, order: Team): Team[] {
  const tally = rewardFunction(instance).tally();
  const shares = new Map(team.map((agent, k) => [agent, alphas[k]]));
  const waves = [[...free]];
  let wave = [...free];
  for (const agent of order) {
    const before = tally.value();
    tally.add(agent);
    const gain = multiply(shares.get(agent) as Real, subtract(tally.value(), before));
    tally.remove(agent);
    if (compareAsMeant(gain, realAt(instance.costs, agent)) < 0 && wave.length > 0) {
      for (const earlier of wave) tally.add(earlier);
      wave = [];
      waves.push([]);
    }
    wave.push(agent);
    waves[waves.length - 1].push(agent);
  }
  return waves;
}
