import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { PROOF_TOLERANCE } from '../../numbers/rounding.js';
import { curvatureOf, MAX_GRID } from '../../pricing/guarantee/curvature.js';
import { OrderTable } from '../../pricing/guarantee/recurrence.js';
import { isPricing } from '../../pricing/price.js';
import { Grid, gridSize, VALUES_PER_PIECE } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import { CountScorer, hopefulMarginal } from '../core/count-scorer.js';
import { metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { tabulation } from './reward-table.js';

/** On one team's value under a guarantee. Infinite unless the reward is supermodular, and the team's subsets can be listed. */
export function boundByRecurrence(search: Search, team: Team): number {
  const { goal, instance, costs } = search;
  if (curvatureOf(instance) !== 'supermodular' || search.wages || 2 ** team.length > MAX_GRID) return Infinity;
  const grid = Grid.ofTypes(team.map((agent) => [agent]));
  const table = search.clock.finish(tabulation(rewardFunction(instance), grid.size).fill(grid));
  if (!table) return Infinity;
  const orders = new OrderTable(grid, goal, costs, (index, before) =>
    hopefulMarginal(table.high[index], table.low[before]),
  );
  for (let index = 0, counts = grid.counts(0); index < grid.size; index++, grid.advance(counts))
    orders.fill(index, counts);
  const [share, cost] = [orders.shares[grid.size - 1], team.reduce((total, agent) => total + costs[agent], 0)];
  return goal.score(goal.gain(table.high[grid.size - 1], cost), goal.totalShare(share, share, team.length));
}

/**
 * Gives every team a hopeful score, and prices them from the highest down. Under a supermodular reward the score is the
 * recurrence's, so the first is the best. Otherwise it is that of the usual shares. Undefined where the teams are too many.
 */
export function listGuaranteed(search: Search): Proof | undefined {
  const { goal, instance, meter } = search;
  const f = rewardFunction(instance);
  const isOrdered = curvatureOf(instance) === 'supermodular';
  const twins = search.twinsOf(f);
  const singles = twins.flat().map((agent) => [agent]);
  // The recurrence rounds only a single agent's share to the rules of pay.
  const isSingly = search.keepsAll || (isOrdered && goal.bends && gridSize(singles) <= MAX_GRID);
  const scorer = new CountScorer(search, isSingly ? singles : twins);
  if (gridSize(scorer.types) > MAX_GRID) return undefined;

  function* prove(): Proof {
    const grid = Grid.ofTypes(scorer.types);
    const { valueSteps, fill } = tabulation(f, grid.size);
    const { low, high } = yield* metered(search, fill(grid), VALUES_PER_PIECE * valueSteps);
    const marginalAt = (index: number, before: number) => hopefulMarginal(high[index], low[before]);
    const orders = isOrdered ? new OrderTable(grid, goal, search.costs, marginalAt) : undefined;
    const [scores, marginals] = [new Float64Array(grid.size), new Float64Array(grid.sizes.length)];
    for (let index = 0, counts = grid.counts(0); index < grid.size; index++, grid.advance(counts)) {
      orders?.fill(index, counts);
      scores[index] = goal.score(high[index], orders?.shares[index] ?? 0);
      if (scores[index] > search.cutoff) {
        for (let axis = 0; axis < counts.length; axis++)
          marginals[axis] = counts[axis] && marginalAt(index, index - grid.strides[axis]);
        scores[index] = scorer.score(counts, high[index], marginals);
      }
      if (orders && scores[index] > search.cutoff) {
        const { cost, size } = scorer.needs(counts, marginals);
        const share = goal.totalShare(orders.shares[index], orders.shares[index], size);
        scores[index] = Math.min(scores[index], goal.score(goal.gain(high[index], cost), share));
      }
      meter.spend(5 + counts.length);
      if (meter.isPauseDue) yield Infinity;
    }

    let unsure = -Infinity;
    const hopefuls = [...scores.keys()].filter((index) => scores[index] > search.cutoff);
    for (const index of hopefuls.sort((a, b) => scores[b] - scores[a])) {
      if (search.settles(scores[index])) return Math.max(unsure, scores[index]);
      yield Math.max(unsure, scores[index]);
      const pricing = search.offer(grid.team(grid.counts(index)));
      const isReached =
        pricing &&
        isPricing(pricing) &&
        pricing.withinBudget &&
        toNumber(pricing.value) * (1 + PROOF_TOLERANCE / 2) >= scores[index];
      if (pricing?.isUnsure && !isReached) unsure = Math.max(unsure, scores[index]);
    }
    return unsure;
  }
  return prove();
}
