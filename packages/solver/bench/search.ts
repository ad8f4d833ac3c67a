import { compare, solve } from '../src/index.js';
import { Random } from '../src/model/random.js';
import { ALL, FRONTIER, GROWTH, ORDINARY } from './families.js';
import { hasScipy, NO_SCIPY } from './native-highs.js';
import { solveByMilp } from './peer.js';
import { geometricMean, printTable, round, time } from './report.js';
import { type Trial, trial } from './trial.js';

const SEED = Number(process.env.BENCH_SEED ?? 1);
/** For HiGHS. */
const RIVAL_LIMIT = Number(process.env.BENCH_LIMIT ?? 60);
const DEFAULT_LIMIT = 10;

const shown = ({ isProved, seconds }: Pick<Trial, 'isProved' | 'seconds'>) =>
  isProved ? time(seconds) : `over ${time(seconds)}`;
const memory = ({ megabytes }: Trial) => (megabytes ? `${Math.round(megabytes)} MB` : '–');
const percent = (part: number) => `${(100 * part).toFixed(1)}%`;

export async function benchSearch(): Promise<void> {
  const names = Object.keys({ ...ORDINARY, ...FRONTIER });
  const trials = names.map((name) => trial(name, SEED, DEFAULT_LIMIT));
  const hasRival = hasScipy();
  if (!hasRival) console.log(NO_SCIPY);
  const [rows, ratios]: [string[][], number[]] = [[], []];
  for (const [k, name] of names.entries()) {
    const ours = trials[k];
    const rival = hasRival ? await solveByMilp(ALL[name](new Random(SEED)), RIVAL_LIMIT) : undefined;
    const [low, high] = [ours, rival ?? ours].sort((a, b) => a.value - b.value);
    if (low.isProved && high.value > low.value * (1 + 2e-6))
      throw new Error(`The optima of ${name} differ: ${low.value} against ${high.value}.`);
    // A rival that ran out of time counts with its limit, which understates the ratio.
    const ratio = rival && ours.isProved ? rival.seconds / ours.firstSeconds : undefined;
    if (ratio && !/^(additive|correlated)/.test(name)) ratios.push(ratio);
    rows.push([
      name,
      shown({ ...ours, seconds: ours.firstSeconds }),
      ours.isProved ? time(ours.seconds) : '–',
      memory(ours),
      rival ? shown(rival) : '–',
      ratio ? `${rival?.isProved ? '' : 'over '}${round(ratio)}×` : '–',
    ]);
  }
  printTable('Time to proof', ['Case', 'First run', 'Repeated', 'Memory', 'Native HiGHS', 'Ratio'], rows);
  if (hasRival)
    console.log(
      `\nGeometric mean over the XOS and coverage cases that the search proves: ${round(geometricMean(ratios))}×`,
    );
}

export async function benchFrontier(): Promise<void> {
  const seeds = Array.from({ length: 8 }, (_, k) => SEED + k);
  const run = (name: string, seed: number, timeLimit: number) => solve(ALL[name](new Random(seed)), { timeLimit });
  const standing = (name: string, seed: number) => {
    const { status, seconds, value, upperBound } = run(name, seed, DEFAULT_LIMIT);
    return status === 'optimal' ? time(seconds) : `gap ${percent(1 - value / (upperBound as number))}`;
  };
  const names = [...Object.keys(FRONTIER), 'probabilities-1k'];
  printTable(
    'Hard cases at the default limit',
    ['Case', ...seeds.map((seed) => `Seed ${seed}`)],
    names.map((name) => [name, ...seeds.map((seed) => standing(name, seed))]),
  );

  const rows = seeds.slice(0, 3).map((seed) => {
    const [early, usual, long] = [DEFAULT_LIMIT / 10, DEFAULT_LIMIT, RIVAL_LIMIT].map((limit) =>
      run('overlap-2k', seed, limit),
    );
    return [
      seed,
      usual.team.length,
      percent(early.value / long.value),
      percent(1 - usual.value / (usual.upperBound as number)),
    ];
  });
  printTable(
    'No proof in reach: 2,000 agents on 1,500 elements',
    ['Seed', 'Team', `After 1 s, of the best in ${RIVAL_LIMIT} s`, 'Proven gap at 10 s'],
    rows,
  );
}

export async function benchGrowth(): Promise<void> {
  const rows = GROWTH.map((names) => {
    const [small, large] = names.map((name) => trial(name, SEED, DEFAULT_LIMIT));
    return [
      names.join(' → '),
      `${shown(small)} → ${shown(large)}`,
      `${round(large.seconds / small.seconds)}×`,
      `${memory(small)} → ${memory(large)}`,
    ];
  });
  printTable('Ten times the agents', ['Cases', 'Time', 'Growth', 'Memory'], rows);
}

export async function benchPaper(): Promise<void> {
  const rows = [];
  for (const name of ['additive-1k', 'xos-1k', 'xos-10k', 'rivals-1k', 'coverage-100', 'frontier-1k-skewed']) {
    const { results } = await compare(ALL[name](new Random(SEED)));
    const cells = ['fptas', 'xos', 'submodular'].map((algorithm) => {
      const result = results.find((each) => each.algorithm === algorithm);
      return result
        ? `${percent(result.shareOfOptimum)} in ${time(result.seconds)}${result.guarantee ? '' : ', no guarantee'}`
        : '–';
    });
    rows.push([name, ...cells]);
  }
  printTable(
    "The share of the optimum that the paper's algorithms reach",
    ['Case', 'FPTAS', 'XOS', 'Submodular'],
    rows,
  );
}
