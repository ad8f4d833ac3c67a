import { type Amount, classify, createInstance, type RewardDefinition } from '../src/index.js';
import { Random } from '../src/model/random.js';
import { printTable, time, timed } from './report.js';

const SIZES = [6, 8, 10, 12, 14, 16];

function table(agents: string[], f: (members: number[]) => Amount): RewardDefinition {
  const sets = Array.from({ length: 2 ** agents.length }, (_, mask) =>
    [...agents.keys()].filter((k) => mask & (1 << k)),
  );
  return { kind: 'table', rows: sets.map((set) => [set.map((k) => agents[k]), set.length === 0 ? 0 : f(set)]) };
}

/** Rewards without symmetry, on which the costly checks hold and so cannot end early. */
const FAMILIES: Record<string, (agents: string[], random: Random) => RewardDefinition> = {
  'XOS table from 20 clauses'(agents, random) {
    const clauses = Array.from({ length: 20 }, () => agents.map(() => random.below(100)));
    return table(agents, (set) => Math.max(...clauses.map((clause) => set.reduce((sum, k) => sum + clause[k], 0))));
  },
  'XOS table, a clause for every set': (agents, random) =>
    table(agents, (set) => 100_000 * (set.length + 1) + random.below(1000)),
  'Additive table of long fractions': (agents) => {
    const primes = [101, 103, 107, 109, 113, 127, 131, 137, 139, 149, 151, 157, 163, 167, 173, 179].map(BigInt);
    const scale = primes.reduce((product, prime) => product * prime);
    return table(agents, (set) => `${set.reduce((sum, k) => sum + scale / primes[k], 0n)}/${scale}`);
  },
  'Subadditive table, not monotone': (agents, random) => table(agents, () => 1000 + random.below(1000)),
  'Coverage with probabilities': (agents) => ({
    kind: 'coverage',
    weights: [['shared', 10], ...agents.map((agent, k) => [agent, k + 1] as const)],
    covers: agents.map((agent, k) => [agent, { shared: '3/10', [agent]: `${k + 1}/17` }]),
  }),
};

export async function benchClasses(): Promise<void> {
  const rows = [];
  for (const [name, family] of Object.entries(FAMILIES)) {
    const cells = [];
    for (const size of SIZES) {
      const agents = Array.from({ length: size }, (_, k) => `a${k}`);
      const instance = createInstance({
        costs: agents.map((agent) => [agent, 1]),
        reward: family(agents, new Random(size)),
      });
      const { seconds, result } = await timed(() => classify(instance));
      const open = Object.entries(result.classes).flatMap(([label, { verdict }]) =>
        verdict === 'undecided' ? label : [],
      );
      cells.push(time(seconds) + (open.length > 0 ? ` (${open.join(', ')} open)` : ''));
    }
    rows.push([name, ...cells]);
  }
  printTable('Deciding all nine classes', ['Reward', ...SIZES.map((size) => `n = ${size}`)], rows);
}
