import type { Team } from '../../model/instance.js';
import { toNumber } from '../../numbers/real.js';
import { Grid, gridSize, VALUES_PER_PIECE } from '../../rewards/grid.js';
import type { RewardFunction } from '../../rewards/reward-function.js';
import { CountScorer, hopefulMarginal } from '../core/count-scorer.js';
import { metered, type Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { type Choice, paretoStates, searchChoices } from './choices.js';

/** Each part's teams are listed, so they must be few. */
const MAX_PART_GRID = 2 ** 16;
const MAX_OPTIONS = 2 ** 19;

/**
 * For a reward that is a sum of parts on separate agents. They interact only through the total reward and share, so each
 * part's teams are priced alone, and one is chosen from each. `links` lists the groups of agents that f reads together.
 */
export function searchParts(
  search: Search,
  f: RewardFunction,
  links: Iterable<ArrayLike<number>>,
  maxSteps = Infinity,
): Proof | undefined {
  const { costs } = search;
  const parts = partsOf(search.twinsOf(f), links, costs.length);
  const sizes = parts.map(gridSize);
  if (
    parts.length < 2 ||
    sizes.some((size) => size > MAX_PART_GRID) ||
    sizes.reduce((a, b) => a + b) > Math.min(MAX_OPTIONS, maxSteps / f.effort.exact)
  )
    return undefined;
  return mergeParts(search, f, parts);
}

function* mergeParts(search: Search, f: RewardFunction, parts: Team[][]): Proof {
  const { goal } = search;
  // Tabulating leaves the team empty, so one tally serves all the parts.
  const tally = f.tally();
  const nothing = toNumber(tally.value());
  const groups: Choice[][] = [];
  for (const types of parts) {
    const scorer = new CountScorer(search, types);
    const grid = Grid.ofTypes(scorer.types);
    const steps = Math.min(grid.size, VALUES_PER_PIECE) * (f.effort.exact + 100);
    const { floats: rewards } = yield* metered(search, grid.tabulating({ tally: () => tally }), steps);
    if (search.meter.isPauseDue) yield Infinity;
    const options: Choice[] = [];
    for (let index = 0, counts = grid.counts(0); index < grid.size; index++, grid.advance(counts)) {
      const marginals = counts.map(
        (count, type) => count && hopefulMarginal(rewards[index], rewards[index - grid.strides[type]]),
      );
      const { share, level, size, cost } = scorer.needs(counts, marginals);
      if (!(goal.totalShare(share, level, size) <= goal.room)) continue;
      const gain = index === 0 ? 0 : goal.gain(hopefulMarginal(rewards[index], nothing), cost);
      options.push({ gain, share, level, size, team: () => grid.team(grid.counts(index)) });
    }
    groups.push(goal.equalPay ? options : paretoStates(options));
  }
  return yield* searchChoices(search, groups, goal.gain(nothing, 0));
}

/** The types of each connected part. */
function partsOf(types: Team[], links: Iterable<ArrayLike<number>>, agentCount: number): Team[][] {
  const parents = new Int32Array(agentCount).map((_, agent) => agent);
  const rootOf = (agent: number) => {
    let root = agent;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  for (const agents of links) for (let k = 1; k < agents.length; k++) parents[rootOf(agents[k])] = rootOf(agents[0]);
  const parts = new Map<number, Map<number, number[]>>();
  for (const [type, agents] of types.entries()) {
    for (const agent of agents) {
      const part = parts.get(rootOf(agent)) ?? new Map<number, number[]>();
      parts.set(rootOf(agent), part);
      part.get(type)?.push(agent) ?? part.set(type, [agent]);
    }
  }
  return [...parts.values()].map((part) => [...part.values()]);
}
