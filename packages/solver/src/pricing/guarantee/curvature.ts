import { heedClock } from '../../model/abandoning.js';
import { implies } from '../../model/classes.js';
import { Clock } from '../../model/clock.js';
import type { Instance } from '../../model/instance.js';
import { Random } from '../../model/random.js';
import { type Column, realAt } from '../../numbers/column.js';
import { add, type Real, subtract, sureSign } from '../../numbers/real.js';
import { Grid, gridSize } from '../../rewards/grid.js';
import { rewardFunction } from '../../rewards/index.js';
import type { RewardFunction } from '../../rewards/reward-function.js';

/** Whether marginals only fall or only rise as the team grows. Otherwise it is `mixed`, or not known. */
export type Curvature = 'submodular' | 'supermodular' | 'mixed';

export const MAX_GRID = 2 ** 20;
const [MAX_STEPS, MAX_TIES, SAMPLES] = [1e8, 4e6, 40];

const known = new WeakMap<RewardFunction, Curvature>();

export function curvatureOf(instance: Instance): Curvature {
  const f = rewardFunction(instance);
  const form = f.form();
  const curvature =
    known.get(f) ??
    (implies(form, 'submodular') ? 'submodular' : implies(form, 'supermodular') ? 'supermodular' : byValues(f));
  known.set(f, curvature);
  return curvature;
}

const secondDifference = ([neither, first, second, both]: Real[]) =>
  sureSign(subtract(add(neither, both), add(first, second)));

function byValues(f: RewardFunction): Curvature {
  const types = f.types();
  const size = gridSize(types);
  if (size > MAX_GRID || size * f.effort.exact > MAX_STEPS) return 'mixed';
  // Most rewards of neither kind show it at once, which spares the table.
  const [signs, agents, random] = [new Set<number>(), types.flat(), new Random()];
  for (let sample = 0; sample < SAMPLES && agents.length > 1; sample++) {
    const [a, b, ...rest] = random.sample(agents, 2 + random.below(agents.length - 1));
    signs.add(secondDifference([rest, [...rest, a], [...rest, b], [...rest, a, b]].map((team) => f.value(team))));
  }
  const isMixed = () => signs.has(1) && signs.has(-1);
  if (isMixed()) return 'mixed';

  const grid = Grid.ofTypes(types);
  const values = grid.tabulate(f, new Clock({ timeLimit: Infinity })) as Column;
  const { floats, denominators } = values;
  const areWhole = floats.every((value, index) => denominators[index] === 1 && value < 2 ** 51);
  let ties = 0;
  for (let index = 0, counts = grid.counts(0); index < size; index++, grid.advance(counts)) {
    heedClock(counts.length ** 2);
    for (let a = 0; a < counts.length; a++) {
      for (let b = a; b < counts.length && counts[a] < grid.sizes[a]; b++) {
        if (counts[b] + Number(a === b) >= grid.sizes[b]) continue;
        const first = index + grid.strides[a];
        const second = index + grid.strides[b];
        const both = first + grid.strides[b];
        const [outer, inner] = [floats[index] + floats[both], floats[first] + floats[second]];
        if (areWhole || Math.abs(outer - inner) > 1e-9 * outer) signs.add(Math.sign(outer - inner));
        else if (ties++ > MAX_TIES) return 'mixed';
        else signs.add(secondDifference([index, first, second, both].map((at) => realAt(values, at))));
      }
    }
    if (isMixed()) return 'mixed';
  }
  return signs.has(1) ? 'supermodular' : 'submodular';
}
