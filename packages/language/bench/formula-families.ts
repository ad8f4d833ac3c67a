import type { Random } from '../../solver/src/model/random.js';

// Seeded formulas over the agents a0, a1 and so on, written out as a script would write them.

type Family = (random: Random) => { costs: number[]; formula: string };

const range = (length: number) => Array.from({ length }, (_, k) => k);
const when = (agent: number, value: number) => `if a${agent} in S then ${value} else 0`;
const weighted = (weights: number[]) =>
  `(0${weights.map((weight, k) => (weight > 0 ? ` + (${when(k, weight)})` : '')).join('')})`;
const skillsOf = (random: Random, n: number) => range(n).map(() => 1 + random.below(100));
/** About `team` agents are worth hiring at these costs, if the marginals are as guessed. */
const costsFor = (random: Random, marginals: number[], team: number) =>
  marginals.map((marginal) => (marginal * (0.5 + random.next())) / (1.3 * team));

const curve =
  (n: number, team: number, slope: number, write: (total: string) => string): Family =>
  (random) => {
    const skills = skillsOf(random, n);
    const costs = costsFor(
      random,
      skills.map((skill) => slope * skill),
      team,
    );
    return { costs, formula: write(weighted(skills)) };
  };

/** Diminishing returns in each of several trades. An agent has three. */
const trades =
  (n: number, count: number, team: number): Family =>
  (random) => {
    const levels = range(count).map(() => range(n).fill(0));
    for (const agent of range(n))
      for (const trade of random.sample(range(count), 3)) levels[trade][agent] = 1 + random.below(100);
    return {
      costs: costsFor(random, range(n).fill(100), team),
      formula: levels.map((row) => `10 * sqrt(${weighted(row)})`).join(' + '),
    };
  };

const facilities =
  (n: number, clients: number, team: number): Family =>
  (random) => {
    const [sites, towns] = [n, clients].map((count) => range(count).map(() => [random.next(), random.next()]));
    const served = towns.map(([x, y]) => {
      const levels = sites.map(([u, v]) => Math.round(100 - 400 * Math.hypot(x - u, y - v)));
      return `max(0${levels.map((level, k) => (level > 0 ? `, ${when(k, level)}` : '')).join('')})`;
    });
    return { costs: costsFor(random, range(n).fill((15 * clients) / team), team), formula: served.join(' + ') };
  };

const synergy =
  (n: number, degree: number): Family =>
  (random) => {
    const pairs = range(n).flatMap((i) => range(i).map((j) => `(if a${i} in S and a${j} in S then 1 else 0)`));
    return {
      costs: range(n).map(() => ((0.2 + 2.3 * random.next()) * degree) / n),
      formula: pairs.filter(() => random.next() < degree / n).join(' + '),
    };
  };

export const FORMULA_FAMILIES: Record<string, Family> = {
  'sum-1k': curve(1000, 50, 1, (total) => total),
  'vote-1k': curve(1000, 50, 10, (total) => `if ${total} >= 2500 then 1000 else 0`),
  'root-1k': curve(1000, 50, 0.6, (total) => `100 * sqrt(${total})`),
  'trades-200': trades(200, 30, 10),
  'facilities-60': facilities(60, 100, 8),
  'facilities-200': facilities(200, 300, 10),
  'synergy-80': synergy(80, 8),
};

export function formulaText({ costs, formula }: ReturnType<Family>): string {
  const agents = costs.map((cost, k) => `agent a${k} cost ${Math.max(cost, 1e-6).toFixed(6)}\n`).join('');
  return `instance Generated {\n${agents}reward formula(S) = ${formula}\n}\n`;
}
