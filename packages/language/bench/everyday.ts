import { spawnSync } from 'node:child_process';
import { EVERYDAY } from '../../solver/bench/everyday.js';
import { ALL } from '../../solver/bench/families.js';
import { median, printTable, round, time } from '../../solver/bench/report.js';
import { Random } from '../../solver/src/model/random.js';
import { measureCommand } from './command.js';
import { fromCsv } from './loading.js';
import { coverageFiles } from './source.js';

const SEED = Number(process.env.BENCH_SEED ?? 1);
const STARTS = 11;

export async function benchEveryday(): Promise<void> {
  const rows = Object.entries(EVERYDAY).map(([name, family]) => {
    const { output, megabytes } = measureCommand(coverageFiles(family(new Random(SEED))), [
      'solve',
      'x.contract',
      '--json',
    ]);
    const [{ status, seconds, method, value, upperBound }] = JSON.parse(output).results;
    return [
      name,
      method,
      status === 'optimal' ? time(seconds) : `gap ${(100 * (1 - value / upperBound)).toFixed(1)}%`,
      `${Math.round(megabytes)} MB`,
    ];
  });
  printTable('Everyday shapes, on a first run', ['Case', 'Method', 'Search', 'Memory'], rows);
}

/** The least that a script could do with the same file. */
const SPLIT_LINES = `const [names, costs, values] = [new Map(), [], []];
for (const line of require('node:fs').readFileSync(0, 'utf8').split('\\n')) {
  const [name, cost, value] = line.split(',');
  names.set(name, costs.push(Number(cost)), values.push(Number(value)));
}`;

function secondsOf(args: string[], input?: string): number {
  const start = performance.now();
  spawnSync(process.execPath, args, { input });
  return (performance.now() - start) / 1000;
}

export async function benchOverheads(): Promise<void> {
  const typical = (args: string[]) => median(Array.from({ length: STARTS }, () => secondsOf(args)));
  const [bare, studio] = [
    ['-e', '0'],
    ['dist/contract.cjs', 'solve', 'examples/studio.contract'],
  ].map(typical);
  const files = fromCsv(1_000_000);
  const [split, solved] = [
    secondsOf(['-e', SPLIT_LINES], files['x.csv']),
    measureCommand(files, ['solve', 'x.contract']),
  ];
  printTable(
    'Overheads',
    ['Work', 'Time', 'Against', 'Time', 'Ratio'],
    [
      ['Solving studio.contract', time(studio), 'node -e 0', time(bare), `${round(studio / bare)}×`],
      [
        `A million CSV rows, in ${Math.round(solved.megabytes)} MB`,
        time(solved.seconds),
        'Splitting the lines',
        time(split),
        `${round(solved.seconds / split)}×`,
      ],
    ],
  );
}

export async function benchThreads(): Promise<void> {
  const cases: [string, Record<string, string>, string[]][] = [
    [
      'A sweep of 41 budgets',
      coverageFiles(ALL['coverage-200-skewed'](new Random(SEED)), 'param cap = 1 budget cap'),
      ['sweep', '--param', 'cap=0.1..0.3', '--step', '0.005'],
    ],
    // On this seed both runs end in a proof, so their times compare.
    [
      'frontier-300-dense, seed 3',
      coverageFiles(ALL['frontier-300-dense'](new Random(3))),
      ['solve', '--time-limit', '60'],
    ],
  ];
  const rows = cases.map(([name, files, args]) => {
    const [one, two] = ['1', '2'].map(
      (threads) => measureCommand(files, [...args, 'x.contract', '--threads', threads]).seconds,
    );
    return [name, time(one), time(two), `${round(one / two)}×`];
  });
  printTable('Threads, for the whole command', ['Work', 'One', 'Two', 'Ratio'], rows);
}
