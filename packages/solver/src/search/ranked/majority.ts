import { asCombination, constant, type Linear, type Shape } from '../../formula/shape.js';
import { ceil } from '../../numbers/functions.js';
import { add, isExact, multiply, sign, toNumber } from '../../numbers/real.js';
import type { Formula } from '../../rewards/formula.js';
import { searchCases } from '../core/cases.js';
import { searchAgents } from '../core/frontier.js';
import type { Proof } from '../core/proof.js';
import type { Search } from '../core/search.js';
import { View } from '../core/view.js';
import { ChanceBounder } from './chance-bounder.js';
import { type RankedSum, rankedSumOf, typesIn } from './ranked-sum.js';
import { type Trials, trialsOf } from './trials.js';

/*
 * A vote in which the number needed grows with the team, as a majority does. At a size where that number has just risen, any member's
 * leaving would lower it by one and take at most one event away, so no share holds them. At any other size the number is the same
 * with and without a member, which is the usual `chance_at_least` under a rule on the team's size.
 */

/** The sizes at which k events are needed, with and without one member. */
interface Sizes {
  k: number;
  least: number;
  most: number;
}

export function searchMajorities(search: Search, f: Formula): Proof | undefined {
  const { costs } = search;
  const vote = voteOf(f.reading.shape, costs.length);
  if (!vote || !costs.every((cost) => cost > 0) || !trialsOf(vote.sum, costs.length)) return undefined;
  const neededAt = (size: number) => toNumber(ceil(add(vote.needed.constant, multiply(vote.needed.scale, size))));
  const [{ constants, singles }] = vote.sum.parts;
  const all: Sizes[] = [];
  for (let size = 1; size <= costs.length; size++) {
    const k = neededAt(size);
    // A vote that is sure either way makes nobody pivotal.
    if (k !== neededAt(size - 1) || k < 1 || k > constants.length + singles.length) continue;
    if (all.at(-1)?.k === k) all[all.length - 1].most = size;
    else all.push({ k, least: size, most: size });
  }
  return searchCases(search, { roots: all, prove: (sizes) => proveSizes(search, vote.sum, sizes) });
}

/** The formula with any fixed number in place of the one that is `needed`, if that rises with the size of the whole team. */
function voteOf(shape: Shape, agentCount: number): { sum: RankedSum; needed: Linear } | undefined {
  const { linear, parts } = asCombination(shape);
  const [{ coefficient, shape: chance } = { coefficient: 0, shape }] = parts;
  if (parts.length !== 1 || chance.kind !== 'operation' || chance.operator !== 'chance_at_least') return undefined;
  const [count] = chance.operands;
  const needed = count.kind === 'operation' && count.operator === 'ceil' ? count.operands[0] : count;
  if (needed.kind !== 'linear' || !isExact(needed.constant) || !isExact(needed.scale) || sign(needed.scale) <= 0)
    return undefined;
  if (needed.sum?.agents.length !== agentCount || !needed.sum.weights.every((weight) => weight === 1)) return undefined;
  const fixed = { ...chance, operands: chance.operands.with(0, constant(1)) };
  const sum = rankedSumOf({ kind: 'combination', linear, parts: [{ coefficient, shape: fixed }] });
  return sum?.parts[0].singles.length === agentCount ? { sum, needed } : undefined;
}

function proveSizes(search: Search, sum: RankedSum, { k, least, most }: Sizes): Proof {
  const { costs, instance, meter } = search;
  const own = new View(search, { hiring: [...(instance.hiring ?? []), { least, most, text: '' }] });
  const trials = trialsOf({ ...sum, parts: [{ ...sum.parts[0], k }] }, costs.length) as Trials;
  meter.spend(1000 + 100 * costs.length);
  const types = own.twinsOf({ types: () => typesIn(sum) });
  return searchAgents(own, new ChanceBounder(own, trials), types, false);
}
