import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTable } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';

/** The best that is known for two agents. More agents can only raise a ratio. */
const RATIOS = {
  'Fair.utility / Equal.utility': 1.44504,
  'Free.utility / Equal.utility': 1.7071,
  'Free.utility / Fair.utility': 1.5,
};
const SEEDS = 10;

const model = (agents: number, ratio: string) => `
  instance Free {
    param v = [1 for i in 1..${agents}] param c = [0.1 for i in 1..${agents}]
    agent a[i] cost c[i] for i in 1..${agents}
    reward additive { a[i]: v[i] for i in 1..${agents} }
  }
  instance Equal extends Free { pay equal }
  instance Fair extends Free { pay fair }
  search Ratio { vary v in 0..1 vary c in 0..1 maximize ${ratio} }`;

export async function benchSearches(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'contract-bench-'));
  const file = join(folder, 'ratio.contract');
  const search = (...flags: string[]) =>
    JSON.parse(measureCommand({}, ['search', file, '--json', ...flags]).output).results[0];
  const rows = [2, 3, 4].flatMap((agents) =>
    Object.entries(RATIOS).map(([ratio, known]) => {
      writeFileSync(file, model(agents, ratio));
      const values = Array.from({ length: SEEDS }, (_, seed) => search('--seed', `${seed + 1}`).value);
      const { tried, seconds } = search('--threads', '1', '--time-limit', '5');
      return [
        ratio,
        agents,
        Math.max(...values).toFixed(4),
        values.filter((value) => value >= 0.99 * known).length,
        Math.round(tried / seconds),
      ];
    }),
  );
  rmSync(folder, { recursive: true });
  printTable(
    'Searches, with the default limit',
    ['Ratio', 'Agents', 'Best', `Seeds of ${SEEDS} within 1%`, 'Points a second on one thread'],
    rows,
  );
}
