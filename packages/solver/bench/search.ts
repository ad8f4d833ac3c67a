import { compare, solve } from '../src/index.js';
import { Random } from '../src/model/random.js';
import { ALL, FRONTIER, GROWTH, ORDINARY } from './families.js';
import { geometricMean, printTable, round, time } from './report.js';
import { type Trial, trial } from './trial.js';

const SEED = Number(process.env.BENCH_SEED ?? 1);
/** For HiGHS. */
const RIVAL_LIMIT = Number(process.env.BENCH_LIMIT ?? 60);
const DEFAULT_LIMIT = 10;

const shown = ({ isProved, seconds }: Trial) => (isProved ? time(seconds) : `over ${time(seconds)}`);
const memory = ({ megabytes }: Trial) => (megabytes ? `${Math.round(megabytes)} MB` : '–');
const percent = (part: number) => `${(100 * part).toFixed(1)}%`;
/** A rival that ran out of time counts with its limit, which understates the ratio. */
const ratio = (rival: Trial, ours: Trial) =>
  ours.isProved ? `${rival.isProved ? '' : 'over '}${round(rival.seconds / ours.seconds)}×` : '–';

function agreement(name: string, ours: Trial, rival: Trial): void {
  const [low, high] = [ours, rival].sort((a, b) => a.value - b.value);
  if (low.isProved && high.value > low.value * (1 + 2e-6))
    throw new Error(`The optima of ${name} differ: ${ours.value} against ${rival.value}.`);
}

export async function benchSearch(): Promise<void> {
  const cases = Object.keys({ ...ORDINARY, ...FRONTIER }).map((name) => {
    const [ours, highs] = [trial('search', name, SEED, DEFAULT_LIMIT), trial('highs', name, SEED, RIVAL_LIMIT)];
    agreement(name, ours, highs);
    return { name, ours, highs };
  });
  printTable(
    'Time to proof',
    ['Case', 'Search', 'First run', 'HiGHS', 'Ratio', 'Memory', 'HiGHS memory'],
    cases.map(({ name, ours, highs }) => [
      name,
      shown(ours),
      ours.isProved ? time(ours.firstSeconds) : '–',
      shown(highs),
      ratio(highs, ours),
      memory(ours),
      memory(highs),
    ]),
  );
  const mean = (clock: 'seconds' | 'firstSeconds', isCounted: (name: string) => boolean) =>
    `${round(geometricMean(cases.filter(({ name, ours }) => ours.isProved && isCounted(name)).map((each) => each.highs[clock] / each.ours[clock])))}×`;
  const means = (label: string, isCounted: (name: string) => boolean) => [
    label,
    mean('seconds', isCounted),
    mean('firstSeconds', isCounted),
  ];
  const isAdditive = (name: string) => /^(additive|correlated)/.test(name);
  printTable(
    'Geometric means over the cases that the search proves',
    ['Against', 'Repeated runs', 'First run'],
    [
      means('HiGHS, XOS and coverage cases', (name) => !isAdditive(name)),
      means('HiGHS, the ordinary ones among those', (name) => !isAdditive(name) && name in ORDINARY),
    ],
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
    const [small, large] = names.map((name) => trial('search', name, SEED, DEFAULT_LIMIT));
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
