/** Each agent costs about `cost`. */
const agents = (n: number, cost: string) =>
  `agent a[i] cost v * (0.2 + random(1, i)) * ${cost} with { skill: 1 + 9 * random(2, i), p: 0.1 + 0.6 * random(3, i) } for i in 1..${n}`;
const formula = (n: number, cost: string, value: string) => `${agents(n, cost)} reward formula(S) = ${value}`;
const SKILL = 'sum(x.skill for x in S)';

const additive = (n: number) => `${agents(n, `0.1 / ${n}`)} reward additive { x: x.skill for x in agents }`;
const xos = (n: number) =>
  `${agents(n, `0.1 / ${n}`)} reward xos { clause { a[i]: 10 * random(4, c, i) for i in 1..${n} } for c in 1..10 }`;
const coverage = (n: number, chance: number) => `${agents(n, `1 / ${n}`)} reward coverage {
  element e[j] weight 1 + 9 * random(6, j) for j in 0..${n - 1}
  a[i] covers { e[mod(i + k * ${n / 8} + floor(random(7, i, k) * ${n / 8}), ${n})]: ${chance} for k in 0..7 } for i in 1..${n} }`;

/** With `n` agents of `k` actions each. `reward` is given the loops over all actions. */
const actions = (n: number, k: number, kind: '' | 'one of', reward: (each: string) => string) =>
  `agent a[i] ${kind} { action w[i, j] cost v * j^2 * (1 + random(1, i)) / ${n * k} for j in 1..${k} } for i in 1..${n}
  reward ${reward(`for i in 1..${n} for j in 1..${k}`)}`;
const linear = (each: string) => `additive { w[i, j]: 3 * j ${each} }`;
const clauses = (each: string) => `xos { clause { w[i, j]: 6 * j * random(2, c, i, j) ${each} } for c in 1..5 }`;
const curved = (each: string) => `formula(S) = 100 * sqrt(sum(j ${each} if w[i, j] in S))`;

/** Large models of each kind and with each feature. To check another, add a line. */
export const CLOCK_MODELS: Record<string, string> = {
  Additive: additive(50_000),
  XOS: xos(10_000),
  Coverage: coverage(16_000, 1),
  'Coverage by chance': coverage(8000, 0.5),
  'Concave formula': formula(20_000, '1e-4', `100 * sqrt(${SKILL})`),
  'Convex formula': formula(20_000, '0.1', `${SKILL}^2 / 10`),
  Product: formula(5000, '1e-4', '1000 * (1 - product(1 - x.p / 500 for x in S))'),
  Pairs: formula(200, '0.01', 'sum(random(4, i, j) for i in 1..200 for j in 1..i if a[i] in S and a[j] in S)'),
  Maximum: formula(5000, '0.01', `max(0, max(x.skill for x in S)) * sqrt(${SKILL})`),
  Top: formula(5000, '1e-4', 'top(1000, x.skill for x in S)'),
  Chance: formula(5000, '0.01', '1e6 * chance_at_least(1000, x.p for x in S)'),
  Majority: formula(2000, '0.01', '1e6 * chance_at_least(floor(size(S) / 2) + 1, x.p + 0.25 for x in S)'),
  'Guarantee, convex': `${formula(1000, '0.1', `${SKILL}^2 / 10`)} guarantee`,
  'Guarantee, 20 agents': `${formula(20, '0.1', `${SKILL}^2 / 10`)} guarantee`,
  'Guarantee, mixed': `${formula(19, '0.01', `${SKILL} + 20 * abs(mod(${SKILL}, 7) - 3)`)} guarantee`,
  'Guarantee, XOS': `${xos(3000)} guarantee`,
  'Pay rules': `${additive(20_000)} margin 10% pay in steps of 0.0001%`,
  Salaries: `${additive(20_000)} terms of x { salary x.p outside x.skill / 2 } for x in agents`,
  'Equal pay': `${coverage(8000, 1)} pay equal`,
  'Hiring rules': `${additive(20_000)} hire at most 9000 hire S where sum(x.p for x in S) <= 3000`,
  Welfare: `${xos(5000)} maximize welfare budget 5%`,
  Levels: actions(1, 20_000, 'one of', linear),
  'Levels, XOS': actions(2, 5000, 'one of', clauses),
  'Levels, formula': actions(3, 3000, 'one of', curved),
  'Levels of many': actions(5000, 4, 'one of', linear),
  Actions: actions(1, 20_000, '', linear),
  'Actions, XOS': actions(2000, 4, '', clauses),
  'Actions, formula': actions(3, 18, '', curved),
  'Actions of many, formula': actions(2000, 4, '', curved),
};
