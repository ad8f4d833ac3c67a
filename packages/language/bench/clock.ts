import { spawnSync } from 'node:child_process';
import { hasTeam, type Instance, type RuledInstance, type Solution } from '@contract-lab/solver';
import { payeesOf } from '@contract-lab/solver/model';
import { memberNames } from '@contract-lab/solver/pricing';
import { printTable, time } from '../../solver/bench/report.js';
import { loadContract } from '../src/library/load.js';
import type { Control } from '../src/runs/control.js';
import { JOBS } from '../src/runs/jobs.js';
import { gridOf } from '../src/runs/sweep/range.js';
import { toFailure } from '../src/runs/worker.js';
import { CLOCK_MODELS } from './clock-models.js';

const timeLimit = 0.5;
/** A model whose commands have not ended by then is stuck. */
const PATIENCE_MS = 60_000;

interface Subject {
  text: string;
  instance: Instance;
  solution: Solution;
}

/** The jobs behind the commands. To check another, add a line. The first leaves its solution for the others. */
const COMMANDS: Record<string, (subject: Subject, control: Control<unknown>) => unknown> = {
  async solve(subject, control) {
    const input = { instance: subject.instance as RuledInstance, timeLimit, surveys: true };
    const { solution } = await JOBS.solve(input, control);
    if (hasTeam(solution)) subject.solution = solution;
  },
  top: ({ instance, solution }, control) => JOBS.alternatives({ instance, solution, top: 100, timeLimit }, control),
  explain: ({ instance, solution }, control) => JOBS.explain({ instance, solution, timeLimit }, control),
  baselines: ({ instance, solution }, control) =>
    JOBS.baselines({ instance, start: memberNames(solution), timeLimit }, control),
  offers({ instance }, control) {
    const payees = payeesOf(instance);
    const offer = payees.map((_, payee): [number, string] => [payee, `1/${2 * payees.length}`]);
    return JOBS.offers({ instance, offers: [offer], timeLimit }, control);
  },
  classify: ({ instance }, control) => JOBS.classify({ instance, timeLimit }, control),
  fptas: ({ instance }, control) => JOBS.approximate({ instance, algorithm: 'fptas', timeLimit }, control),
  xos: ({ instance }, control) => JOBS.approximate({ instance, algorithm: 'xos', force: true, timeLimit }, control),
  submodular: ({ instance }, control) =>
    JOBS.approximate({ instance, algorithm: 'submodular', force: true, timeLimit }, control),
  // These two give the limit to each algorithm, and to each value.
  compare: ({ instance }, control) => JOBS.compare({ instance, timeLimit: timeLimit / 4 }, control),
  sweep: ({ text }, control) =>
    JOBS.sweep(
      { text, data: new Map(), instance: 'X', param: 'v', grid: gridOf('1..2 step 1'), timeLimit: timeLimit / 2 },
      control,
    ),
};

/** Prints a line for each command: its longest stretch without a look at the clock, and how late it ended. */
async function measure(model: string): Promise<void> {
  const text = `instance X { param v = 1 ${CLOCK_MODELS[model]} }`;
  const { instances, diagnostics } = await loadContract(text);
  if (instances.length === 0) throw new Error(diagnostics.map(({ message }) => message).join('\n'));
  const subject = { text, instance: instances[0] } as unknown as Subject;
  for (const run of Object.values(COMMANDS)) {
    const start = performance.now();
    let [last, longest] = [start, 0];
    const shouldStop = () => {
      const now = performance.now();
      [last, longest] = [now, Math.max(longest, now - last)];
      return false;
    };
    try {
      await run(subject, { shouldStop, report() {} });
      shouldStop();
      const late = (last - start) / 1000 - timeLimit;
      console.log(`${time(longest / 1000)}${late > 0.25 ? ` (+${time(late)})` : ''}`);
    } catch (error) {
      if (toFailure(error).code !== 'algorithm-refused') throw error;
      console.log('–');
    }
  }
}

/** Each model has a process of its own, which can be ended if it is stuck. */
export async function benchClock(): Promise<void> {
  const { BENCH_CLOCK_MODEL, BENCH_ONLY = '' } = process.env;
  if (BENCH_CLOCK_MODEL) return measure(BENCH_CLOCK_MODEL);
  const commands = Object.keys(COMMANDS);
  const rows = Object.keys(CLOCK_MODELS)
    .filter((model) => new RegExp(BENCH_ONLY).test(model))
    .map((model) => {
      const { stdout, status } = spawnSync(process.execPath, [process.argv[1], 'clock'], {
        env: { ...process.env, BENCH_CLOCK_MODEL: model },
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'inherit'],
        timeout: PATIENCE_MS,
        killSignal: 'SIGKILL',
      });
      const cells = [...stdout.split('\n').slice(1, -1), status === null ? 'stuck' : 'failed'];
      return [model, ...commands.map((_, k) => cells[k] ?? '')];
    });
  printTable(
    `The longest stretch with no look at the clock (and the overrun of ${timeLimit} s)`,
    ['Model', ...commands],
    rows,
  );
}
