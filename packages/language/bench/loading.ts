import { printTable, round, time } from '../../solver/bench/report.js';
import { Random } from '../../solver/src/model/random.js';
import { measureCommand } from './command.js';

export function additiveAgents(count: number): { name: string; cost: string; value: number }[] {
  const random = new Random(1);
  return Array.from({ length: count }, (_, k) => {
    const value = 1 + random.below(1000);
    return { name: `a${k}`, value, cost: Math.max(1e-6, (value * (0.5 + random.next())) / (0.065 * count)).toFixed(6) };
  });
}

export function declared(count: number): string {
  const agents = additiveAgents(count);
  const lines = (write: (agent: (typeof agents)[0]) => string) => agents.map(write).join('\n');
  return `instance Many {\n${lines(({ name, cost }) => `  agent ${name} cost ${cost}`)}\n  reward additive {\n${lines(({ name, value }) => `    ${name}: ${value}`)}\n  }\n}\n`;
}

export const fromCsv = (count: number) => ({
  'x.contract': 'instance Many { agents from "x.csv" reward additive from "x.csv" }',
  'x.csv': `agent,cost,value\n${additiveAgents(count)
    .map(({ name, cost, value }) => `${name},${cost},${value}\n`)
    .join('')}`,
});

export async function benchLoading(): Promise<void> {
  const series: [string, number[], (count: number) => Record<string, string>][] = [
    ['Declared in the file', [10_000, 100_000], (count) => ({ 'x.contract': declared(count) })],
    ['From CSV', [10_000, 100_000, 1_000_000], fromCsv],
  ];
  const rows = series.flatMap(([label, counts, files]) => {
    const runs = counts.map((count) => measureCommand(files(count), ['solve', 'x.contract']));
    return runs.map(({ seconds, megabytes, output }, k) => [
      label,
      counts[k].toLocaleString('en-US'),
      output.includes('✓ optimal') ? 'proved' : 'open',
      time(seconds),
      `${Math.round(megabytes)} MB`,
      k > 0 ? `${round(seconds / runs[k - 1].seconds)}× time, ${round(megabytes / runs[k - 1].megabytes)}× memory` : '',
    ]);
  });
  printTable(
    'Loading and solving additive agents',
    ['Source', 'Agents', 'Status', 'Time', 'Peak memory', 'Against a tenth'],
    rows,
  );
}
