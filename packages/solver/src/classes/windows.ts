import type { Team } from '../model/instance.js';
import { Random } from '../model/random.js';
import { Grid } from '../rewards/grid.js';
import type { RewardFunction } from '../rewards/reward-function.js';

const RANDOM_WINDOWS = 240;
const WIDTH = 5;
const CHAINS = 4;

/** A small part of f. A counterexample in a window is one for f; finding none proves nothing. */
export interface Window {
  grid: Grid;
  /** Its steps are groups of agents, so it can refute only the classes that speak of whole sets. */
  hasGroups: boolean;
}

const ofAgents = (chosen: Team, base: Team = []): Window => ({
  grid: Grid.ofTypes(
    [...new Set(chosen)].map((agent) => [agent]),
    base,
  ),
  hasGroups: false,
});

const ofGroups = (groups: Team[]): Window => ({
  grid: new Grid(groups.filter((group) => group.length > 0).map((group) => [group])),
  hasGroups: true,
});

/** Each lead lists the agents of a part of f that is in doubt, and those are looked at first. */
export function* windowsOn(f: RewardFunction, leads: Team[] = []): Generator<Window> {
  const random = new Random();
  const agents = f.types().flat();
  for (const lead of new Map(leads.map((each) => [each.join(), each])).values())
    for (let chain = 0; chain < CHAINS && lead.length > 0; chain++)
      yield* windowsAtBends(f, random.sample(lead, lead.length));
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
      yield ofGroups(groups);
    }
  }
}

/** Hires the agents in turn, and looks where the marginal rises most, falls most and is least, as at the quota of a vote. */
function* windowsAtBends(f: RewardFunction, order: Team): Generator<Window> {
  const cursor = f.evaluator?.() ?? f.cursor();
  const gains = order.map((agent) => {
    const gain = cursor.gain(agent);
    cursor.add(agent);
    return gain;
  });
  const bends = gains.map((gain, k) => gain - (gains[k - 1] ?? gain));
  const peakOf = (values: number[], way: number) =>
    values.reduce((peak, value, k) => (way * value > way * values[peak] ? k : peak), 0);
  for (const at of new Set([peakOf(bends, 1), peakOf(bends, -1), peakOf(gains, -1)])) {
    const from = Math.max(0, at - WIDTH + 2);
    yield ofAgents(order.slice(from, from + WIDTH), order.slice(0, from));
    yield ofGroups([0, 1, 2].map((group) => order.filter((_, k) => k <= at && k % 3 === group)));
  }
}
