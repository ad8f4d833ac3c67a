import { printCases } from './decisions.js';

/** A factor within 20% of 1, drawn anew in each scenario. */
const noise = (...keys: (string | number)[]) => `(0.8 + 0.4 * random(seed, draw, ${keys.join(', ')}))`;
const drawn = (count: number, items: string, rest = '') =>
  `param draw = 0 ${items} ${rest} scenario s[k] { param draw = k } for k in 1..${count}`;
const agents = (n: number, cost: string) => `agent a[i] cost (${cost}) * ${noise(1, 'i')} for i in 1..${n}`;

const additive = (n: number) =>
  `${agents(n, `(1 + floor(1000 * random(seed, i, 1))) * (0.5 + random(seed, i, 2)) / ${n}`)}
  reward additive { a[i]: (1 + floor(1000 * random(seed, i, 1))) * ${noise(2, 'i')} for i in 1..${n} }`;
const wavy = (n: number) => `${agents(n, '0.2 + random(seed, i)')}
  reward formula(S) = sum((9 + 30 * random(seed, 1, x)) * ${noise(2, 'x')} for x in S) + 3 * mod(sum(floor(9 * random(seed, 2, x)) for x in S), 4)`;
const XOS = `${agents(100, '0.2 + 3 * random(seed, i)')}
  reward xos { clause { a[i]: (1 + floor(100 * random(seed, c, i))) * ${noise(2, 'c', 'i')} for i in 1..100 } for c in 1..5 }`;
const COVERAGE = `${agents(60, '0.3 + 2 * random(seed, i)')}
  reward coverage {
    element e[j] weight (1 + floor(20 * random(seed, 0, j))) * ${noise(2, 'j')} for j in 1..240
    a[i] covers { e[j] for j in 1..240 if random(seed, i, j) < 0.025 } for i in 1..60
  }`;

export async function benchScenarios(): Promise<void> {
  printCases('Scenarios that vary each number by 20%, on a first run', {
    'A formula of no class, 18 × 10': drawn(10, wavy(18)),
    'The same with shirking, 6 × 3': drawn(3, wavy(6), 'allow shirking'),
    'Additive, 1,000 × 50': drawn(50, additive(1000)),
    'The same with shirking': drawn(50, additive(1000), 'allow shirking'),
    'Additive, worst case, 100 × 5': drawn(5, additive(100), 'maximize worst utility'),
    'XOS with 5 clauses, 100 × 5': drawn(5, XOS),
    'Light coverage, 60 × 5': drawn(5, COVERAGE),
  });
}
