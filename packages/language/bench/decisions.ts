import { printTable, round, time } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';

const SEED = Number(process.env.BENCH_SEED ?? 1);

/** The items of an instance of n agents. */
export const KINDS: Record<string, (n: number, clauses?: number) => string> = {
  additive: (
    n,
  ) => `agent a[i] cost (1 + floor(1000 * random(seed, i, 1))) * (0.5 + random(seed, i, 2)) / ${n / 5} for i in 1..${n}
    reward additive { a[i]: 1 + floor(1000 * random(seed, i, 1)) for i in 1..${n} }`,
  xos: (n, clauses = 20) => `agent a[i] cost 0.2 + 3 * random(seed, i) for i in 1..${n}
    reward xos { clause { a[i]: 1 + floor(100 * random(seed, k, i)) for i in 1..${n} } for k in 1..${clauses} }`,
  coverage: (n) => `agent a[i] cost 0.3 + 2 * random(seed, i) for i in 1..${n}
    reward coverage {
      element e[j] weight 1 + floor(20 * random(seed, 0, j)) for j in 1..${4 * n}
      a[i] covers { e[j] for j in 1..${4 * n} if random(seed, i, j) < ${1.5 / n} } for i in 1..${n}
    }`,
};

export function run(items: string, ...args: string[]) {
  const files = { 'x.contract': `instance X { param seed = ${SEED} ${items} }` };
  const { output, seconds, megabytes } = measureCommand(files, [args[0], 'x.contract', '--json', ...args.slice(1)]);
  return { ...JSON.parse(output).results[0], whole: seconds, megabytes };
}

/** The time to a proof, or what is left without one. */
export const standing = ({ status, seconds, value, upperBound }: ReturnType<typeof run>): string =>
  status === 'optimal' ? time(seconds) : `gap ${(100 * (1 - value / (upperBound ?? Infinity))).toFixed(1)}%`;

/** A row for each model, which is given by its items. */
export function printCases(title: string, cases: Record<string, string>): void {
  const rows = Object.entries(cases).map(([name, items]) => {
    const result = run(items, 'solve');
    return [name, result.team.length, standing(result), `${Math.round(result.megabytes)} MB`];
  });
  printTable(title, ['Case', 'Team', 'Search', 'Memory'], rows);
}

export async function benchSigning(): Promise<void> {
  const rules = ['', 'margin 10%', 'pay in steps of 0.1%', 'pay in steps of 1%', 'guarantee'];
  const rows = Object.entries({ additive: 1000, xos: 1000, coverage: 100 }).map(([kind, size]) => [
    `${kind}, ${size.toLocaleString('en-US')} agents`,
    ...rules.map((rule) => {
      return standing(run(`${KINDS[kind](size)} ${rule}`, 'solve'));
    }),
  ]);
  printTable(
    'Rules of pay, on a first run',
    ['Case', ...rules.map((rule) => (rule ? `\`${rule}\`` : 'No rule'))],
    rows,
  );
}

export async function benchExplaining(): Promise<void> {
  const rows = Object.entries(KINDS).map(([kind, items]) => {
    const [one, top, whole] = [['solve'], ['solve', '--top', '10'], ['explain']].map((args) =>
      run(items(200), ...args),
    );
    const against = ({ seconds, whole }: typeof one) =>
      `${time(seconds)}, ${round(seconds / one.seconds)}× (${round(whole / one.whole)}×)`;
    const proved = whole.agents.filter((agent: { proved: boolean }) => agent.proved).length;
    return [kind, time(one.seconds), against(top), against(whole), proved];
  });
  printTable(
    'Explaining 200 agents, against one solve (and as whole commands)',
    ['Reward', 'One solve', 'Top 10', 'Explanation', 'Agents proved'],
    rows,
  );
}
