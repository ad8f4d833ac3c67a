import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { printTable, time } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';

export const MODEL_SETS = ['models', 'held-out', 'hard', 'practice'];
export const modelFolder = (set: string): string => join(process.cwd(), 'packages/language/bench', set);
/** Each model draws its agents from a `seed`. The best values known are for the seed that it declares. */
const SEED = process.env.BENCH_SEED;
const percent = (part: number, digits = 1) => `${(100 * part).toFixed(digits)}%`;

function solveModel(folder: string, file: string, ...options: string[]) {
  const text = readFileSync(join(folder, file), 'utf8');
  const seed = SEED && text.includes('param seed') ? ['--set', `seed=${SEED}`] : [];
  const { output, megabytes } = measureCommand({ [file]: text }, ['solve', file, '--json', ...seed, ...options]);
  const [{ status, seconds, method, value, upperBound }] = JSON.parse(output).results;
  return { isProved: status === 'optimal', seconds, method, value, bound: upperBound ?? Infinity, megabytes };
}

export async function benchModels(set: string): Promise<void> {
  const folder = modelFolder(set);
  const known: Record<string, number> = SEED ? {} : JSON.parse(readFileSync(join(folder, 'best-known.json'), 'utf8'));
  const runs = readdirSync(folder)
    .filter((file) => file.endsWith('.contract'))
    .map((file) => {
      const name = basename(file, '.contract');
      const [full, quick] = [solveModel(folder, file), solveModel(folder, file, '--time-limit', '1')];
      const best = Math.max(known[name] ?? 0, full.value, quick.value);
      if (Math.min(full.bound, quick.bound) < best * (1 - 1e-8)) throw new Error(`${name}: a bound is below ${best}.`);
      const [gap, share, quickShare] = [1 - full.value / full.bound, full.value / best, quick.value / best];
      return { name, ...full, gap, share, quickShare };
    });
  printTable(
    'Models, on a first run',
    ['Model', 'Method', 'Search', 'Memory', 'Of the best known', 'After 1 s'],
    runs.map(({ name, method, isProved, seconds, gap, megabytes, share, quickShare }) => [
      name,
      method,
      isProved ? time(seconds) : `gap ${percent(gap)}`,
      `${Math.round(megabytes)} MB`,
      percent(share, 2),
      percent(quickShare),
    ]),
  );
  const count = (holds: (run: (typeof runs)[number]) => boolean) => runs.filter(holds).length;
  printTable(
    `Of ${runs.length} models`,
    ['Proved', 'Gap at most 5%', 'Within 0.1% of the best known', 'Within 5% of it after 1 s'],
    [
      [
        count(({ isProved }) => isProved),
        count(({ gap }) => gap <= 0.05),
        count(({ share }) => share >= 0.999),
        count(({ quickShare }) => quickShare >= 0.95),
      ],
    ],
  );
}
