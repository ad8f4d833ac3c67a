import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Instance } from '@contract-lab/solver';
import { EVERYDAY } from '../../solver/bench/everyday.js';
import { FRONTIER, ORDINARY } from '../../solver/bench/families.js';
import { printTable, round } from '../../solver/bench/report.js';
import { Clock } from '../../solver/src/model/clock.js';
import { Random } from '../../solver/src/model/random.js';
import { Search } from '../../solver/src/search/core/search.js';
import { LISTERS, PROVERS } from '../../solver/src/search/provers.js';
import { runSearch } from '../../solver/src/search/schedule.js';
import { ACTION_CASES } from './actions.js';
import { FORMULA_FAMILIES, formulaText } from './formula-families.js';
import { MODEL_SETS, modelFolder } from './models.js';
import { instanceIn } from './source.js';

// Switches each prover off in turn. Work is counted in steps, so the figures are the same on any machine.

const SEED = Number(process.env.BENCH_SEED ?? 1);
/** About five seconds of one thread. */
const STEPS = Number(process.env.BENCH_STEPS ?? 2e8);
/** A case misses a prover if it takes this many times the steps without it, or its gap is wider by this much. */
const [SLOWER, WIDER] = [1.2, 0.01];
/** A search this short is over before a user notices. */
const INSTANT = 1e6;

export function proverCases(): [string, () => Instance][] {
  const models = MODEL_SETS.map(modelFolder).flatMap((folder) =>
    readdirSync(folder).flatMap((file) => (file.endsWith('.contract') ? join(folder, file) : [])),
  );
  const texts = [
    ...models.map((path) => [basename(path, '.contract'), readFileSync(path, 'utf8')]),
    ...Object.entries(FORMULA_FAMILIES).map(([name, family]) => [name, formulaText(family(new Random(SEED)))]),
    ...Object.entries(ACTION_CASES).map(([name, body]) => [name, `instance X { ${body} }`]),
  ];
  return [
    ...Object.entries({ ...ORDINARY, ...FRONTIER, ...EVERYDAY }).map(([name, family]): [string, () => Instance] => [
      name,
      () => family(new Random(SEED)),
    ]),
    ...texts.map(([name, text]): [string, () => Instance] => [name, () => instanceIn(text)]),
  ];
}

export function searchInSteps(instance: Instance, without: string[] = [], most = STEPS) {
  const shouldStop = (): boolean => search.meter.steps > most;
  const search = new Search(instance, new Clock({ timeLimit: Infinity, shouldStop }));
  runSearch(search, { without });
  const { isSettled, value, bound, stats } = search;
  return { isSettled, value, bound, steps: search.meter.steps, gap: isSettled ? 0 : 1 - value / bound, stats };
}

export async function benchProvers(): Promise<void> {
  const rows = new Map([...PROVERS, ...LISTERS].map(({ name }) => [name, { ran: 0, led: 0, missed: [] as string[] }]));
  for (const [name, build] of proverCases()) {
    const instance = build();
    const whole = searchInSteps(instance);
    const least = Math.min(...[...whole.stats.values()].map(({ bound }) => bound ?? Infinity));
    for (const { prover, bound } of whole.stats.values()) {
      const row = rows.get(prover);
      if (!row) continue;
      row.ran++;
      // Only the prover with the least bound can be missed.
      if (bound !== least) continue;
      row.led++;
      const most = whole.isSettled ? Math.min(STEPS, Math.max(INSTANT, 4 * whole.steps)) : STEPS;
      const { isSettled, steps, gap } = searchInSteps(instance, [prover], most);
      if (!whole.isSettled ? gap > whole.gap + WIDER : !isSettled || steps > Math.max(INSTANT, SLOWER * whole.steps))
        row.missed.push(`${name} (${isSettled ? `${round(steps / whole.steps)}×` : `gap ${round(100 * gap)}%`})`);
    }
  }
  printTable(
    'Each prover switched off',
    ['Prover', 'Runs on', 'Has the least bound on', 'Missed by', 'Such as'],
    [...rows].map(([name, { ran, led, missed }]) => [name, ran, led, missed.length, missed.slice(0, 3).join(', ')]),
  );
}
