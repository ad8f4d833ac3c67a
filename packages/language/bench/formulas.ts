import { Formula, rewardFunction } from '@contract-lab/solver/rewards';
import { hasScipy, NO_SCIPY } from '../../solver/bench/native-highs.js';
import { solveByMilp } from '../../solver/bench/peer.js';
import { printTable, round, time } from '../../solver/bench/report.js';
import { Random } from '../../solver/src/model/random.js';
import { measureCommand } from './command.js';
import { FORMULA_FAMILIES, formulaText } from './formula-families.js';
import { instanceIn } from './source.js';

const SEED = Number(process.env.BENCH_SEED ?? 1);
const RIVAL_LIMIT = Number(process.env.BENCH_LIMIT ?? 60);

export async function benchFormulas(): Promise<void> {
  const rows = [];
  const hasRival = hasScipy();
  if (!hasRival) console.log(NO_SCIPY);
  for (const [name, family] of Object.entries(FORMULA_FAMILIES)) {
    const text = formulaText(family(new Random(SEED)));
    const { output, megabytes } = measureCommand({ 'x.contract': text }, ['solve', 'x.contract', '--json']);
    const [{ status, seconds, method, value, upperBound }] = JSON.parse(output).results;
    const rival = hasRival ? await byMilp(text, status === 'optimal' ? value : undefined) : undefined;
    rows.push([
      name,
      method,
      status === 'optimal' ? time(seconds) : `gap ${(100 * (1 - value / upperBound)).toFixed(1)}%`,
      `${Math.round(megabytes)} MB`,
      rival ? `${rival.over}${time(rival.seconds)}` : '–',
      rival && status === 'optimal' ? `${rival.over}${round(rival.seconds / seconds)}×` : '–',
    ]);
  }
  printTable('Formulas, on a first run', ['Case', 'Method', 'Search', 'Memory', 'HiGHS', 'Ratio'], rows);
}

/** A MILP is natural where the formula is a sum or a facility location. Elsewhere each share is a curve of the whole team. */
async function byMilp(text: string, optimum?: number) {
  const instance = instanceIn(text);
  const f = rewardFunction(instance);
  const reward = f instanceof Formula ? f.lowered() : undefined;
  if (!reward || (reward.kind === 'coverage' && reward.reach.values.floats.some((chance) => chance < 1)))
    return undefined;
  const { seconds, ...result } = await solveByMilp({ ...instance, reward }, RIVAL_LIMIT);
  if (optimum !== undefined && result.value > optimum * (1 + 2e-6))
    throw new Error(`HiGHS found ${result.value}, above ${optimum}.`);
  return { seconds, over: result.isProved ? '' : 'over ' };
}
