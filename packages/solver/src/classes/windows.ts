import type { Team } from '../model/instance.js';
import { Random } from '../model/random.js';
import { Grid } from '../rewards/grid.js';
import type { RewardFunction } from '../rewards/reward-function.js';

const RANDOM_WINDOWS = 240;
const WIDTH = 5;

/** A small part of f. A counterexample in a window is one for f; finding none proves nothing. */
export interface Window {
  grid: Grid;
  /** Its steps are groups of agents, so it can refute only the classes that speak of whole sets. */
  hasGroups: boolean;
}

export function* windowsOn(f: RewardFunction): Generator<Window> {
  const random = new Random();
  const agents = f.types().flat();
  const ofAgents = (chosen: Team, base: Team = []) => ({
    grid: Grid.ofTypes(
      [...new Set(chosen)].map((agent) => [agent]),
      base,
    ),
    hasGroups: false,
  });
  for (const suspects of f.suspects?.() ?? []) yield ofAgents(suspects);
  yield ofAgents(agents.slice(0, WIDTH));
  for (let trial = 0; trial < RANDOM_WINDOWS; trial++) {
    // Sizes are drawn on a log scale and on a linear one in turn, and sometimes nearly everybody is taken.
    const spread =
      trial % 2 === 0
        ? agents.length ** random.next()
        : trial % 10 === 1
          ? agents.length
          : agents.length * random.next();
    const sample = random.sample(agents, Math.floor(spread) + WIDTH - 1);
    if (trial % 3 < 2) yield ofAgents(sample.slice(0, WIDTH), sample.slice(WIDTH));
    else {
      const groups: number[][] = Array.from({ length: 2 + random.below(WIDTH - 1) }, () => []);
      for (const agent of sample) groups[random.below(groups.length)].push(agent);
      yield { grid: new Grid(groups.filter((group) => group.length > 0).map((group) => [group])), hasGroups: true };
    }
  }
}
