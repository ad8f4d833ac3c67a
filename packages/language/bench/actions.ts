import { printTable } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';

const SEED = Number(process.env.BENCH_SEED ?? 1);

/** Agents p[i] with the actions x[i, j]. An action's cost follows `worth`, so that about `team` agents are worth paying. */
const agents = (n: number, k: number, team: number) => `function worth(i, j) = 1 + floor(99 * random(${SEED}, 0, i, j))
  agent p[i] { action x[i, j] cost round(1000 * worth(i, j) * (0.2 + 2 * random(${SEED}, 1, i, j)) / ${team}) / 1000 for j in 1..${k} } for i in 1..${n}`;
const each = (n: number, k: number) => `for i in 1..${n} for j in 1..${k}`;

const additive = (n: number, k: number, team: number) =>
  `${agents(n, k, team)} reward additive { x[i, j]: worth(i, j) ${each(n, k)} }`;
const xos = (n: number, k: number, team: number) =>
  `${agents(n, k, team)} reward xos { clause { x[i, j]: round(worth(i, j) * 2 * random(${SEED}, c, j, i, 2)) ${each(n, k)} if random(${SEED}, c, i, j, 3) < 0.6 } for c in 1..10 }`;
const coverage = (
  n: number,
  k: number,
  team: number,
  size: number,
  chance: string,
) => `${agents(n, k, team)} reward coverage {
  element e[m] weight 10 for m in 1..${size}
  x[i, j] covers { e[m]: ${chance} for m in 1..${size} if random(${SEED}, m, i, j, 4) < worth(i, j) / ${10 * size} } ${each(n, k)} }`;
const bumpy = (n: number, k: number) =>
  `${agents(n, k, 8)} function W(T) = sum(worth(i, j) ${each(n, k)} if x[i, j] in T) reward formula(S) = W(S) + mod(W(S), 37)`;

export const ACTION_CASES = {
  'Any formula, 5 agents × 4 actions': bumpy(5, 4),
  'Any formula, 2 × 10': bumpy(2, 10),
  'Any formula, 1 × 20': bumpy(1, 20),
  'Coverage by chance, 2 × 10': coverage(2, 10, 6, 30, '0.7'),
  'Coverage by chance, 1 × 20': coverage(1, 20, 6, 30, '0.7'),
  'Additive, 1,000 × 5': additive(1000, 5, 200),
  'Additive with equal pay, 1,000 × 5': `${additive(1000, 5, 200)} pay equal`,
  'XOS, 30 × 3': xos(30, 3, 20),
  'Coverage, 30 × 3': coverage(30, 3, 20, 900, '1'),
  'Additive, 1 × 1,000': additive(1, 1000, 3),
  'XOS, 1 × 1,000': xos(1, 1000, 3),
};

export async function benchActions(): Promise<void> {
  const rows = Object.entries(ACTION_CASES).map(([name, body]) => {
    const { output, megabytes } = measureCommand({ 'x.contract': `instance X { ${body} }` }, ['solve', 'x.contract']);
    const [, standing] = /^X +(.*)/.exec(output) ?? [];
    return [name, standing, `${Math.round(megabytes)} MB`];
  });
  printTable('Several actions, on a first run', ['Case', 'Result', 'Memory'], rows);
}
