import type { Program } from '../../formula/program.js';
import type { Random } from '../../model/random.js';
import { Coverage } from '../../rewards/coverage.js';
import { coverersOf } from '../../rewards/coverage-arrays.js';
import { Formula } from '../../rewards/formula.js';
import type { RewardFunction } from '../../rewards/reward-function.js';

/** Draws an agent whom the reward reads together with this one: a likely substitute or complement. */
export type Kin = (agent: number, random: Random) => number;

export function kinIn(f: RewardFunction, agentCount: number): Kin {
  if (f instanceof Formula) return (agent, random) => throughFormula(f.reading.program, agent, random);
  if (!(f instanceof Coverage)) return (_, random) => random.below(agentCount);
  const { starts, elements } = f.arrays;
  const coverers = coverersOf(f.arrays);
  return (agent, random) => {
    const count = starts[agent + 1] - starts[agent];
    return count === 0 ? agent : pick(coverers[elements[starts[agent] + random.below(count)]], random);
  };
}

const pick = <T>(items: readonly T[], random: Random): T => items[random.below(items.length)];

/** From one of the agent's sums a few operations up, and down again to another. */
function throughFormula({ slots, layout }: Program, agent: number, random: Random): number {
  const places = layout.places[agent];
  if (!places) return agent;
  let [slot] = pick(places, random);
  const isAlone = layout.sums[slot].agents.length === 1;
  if (!isAlone && random.next() < 0.8) return pick(layout.sums[slot].agents, random);
  for (let joins = 0; slots[slot].readers.length > 0 && (joins === 0 || random.next() < 0.7); ) {
    slot = pick(slots[slot].readers, random);
    if (slots[slot].b >= 0 || slots[slot].list.length > 0) joins++;
  }
  while (slot >= layout.sums.length) {
    const { a, b, c, list } = slots[slot];
    if (a < 0) return agent;
    slot = list.length > 0 ? pick(list, random) : [a, b, c][random.below(c >= 0 ? 3 : b >= 0 ? 2 : 1)];
  }
  return pick(layout.sums[slot].agents, random);
}
