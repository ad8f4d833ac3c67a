import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printTable } from '../../solver/bench/report.js';
import { measureCommand } from './command.js';
import { KINDS, printCases, standing } from './decisions.js';
import { modelFolder } from './models.js';

/** Salaries of up to this much, and outside options of up to twice as much. */
const terms = (scale: number) =>
  `terms of x { salary ${scale} * random(seed, 7, x) outside ${2 * scale} * random(seed, 8, x) } for x in agents`;

const WAVY = `agent a[i] cost 0.2 + random(seed, i) for i in 1..20
  reward formula(S) = sum(30 * random(seed, 1, x) for x in S) + 9 * mod(sum(floor(9 * random(seed, 2, x)) for x in S), 4)`;
const BANDS = 'terms of { a[i] for i in 1..200 if mod(i, 5) == b } { pay equal } for b in 0..4';

export async function benchTerms(): Promise<void> {
  printCases('Salaries and outside options that differ by agent, on a first run', {
    'A formula of no class, 20 agents': `${WAVY} ${terms(6)}`,
    'Additive, 1,000 agents': `${KINDS.additive(1000)} ${terms(300)}`,
    'XOS, 300 agents and 10 clauses': `${KINDS.xos(300, 10)} ${terms(25)}`,
    'Light coverage, 100 agents': `${KINDS.coverage(100)} ${terms(15)}`,
    'Additive, 200 agents, five bands and a payroll': `${KINDS.additive(200)} ${terms(150)} ${BANDS} payroll at most 4000`,
  });
}

/** Each model again, with a salary at which the fifth of its team that brings least would no longer pay their way. */
export async function benchSalaries(): Promise<void> {
  const folder = modelFolder('models');
  const solve = (text: string) =>
    JSON.parse(measureCommand({ 'x.contract': text }, ['solve', 'x.contract', '--json']).output).results[0];
  const runs = readdirSync(folder)
    .filter((file) => file.endsWith('.contract'))
    .map((file) => {
      const text = readFileSync(join(folder, file), 'utf8');
      const plain = solve(text);
      const gains: number[] = plain.team
        .map(
          ({ marginal, alpha }: Record<string, number>) =>
            (1 - plain.share) * marginal - alpha * (plain.reward - marginal),
        )
        .sort((a: number, b: number) => a - b);
      const salary = Math.min(gains[Math.floor(gains.length / 5)] ?? 0, plain.utility / (2 * gains.length));
      const paid = solve(text.replace(/}\s*$/, `salary ${Math.max(salary, 1e-6).toPrecision(3)} }`));
      return { name: file.replace('.contract', ''), plain, paid };
    });
  const proved = runs.filter(({ plain }) => plain.status === 'optimal');
  printTable(
    `With a salary, ${proved.filter(({ paid }) => paid.status === 'optimal').length} of the ${proved.length} that are proved without one`,
    ['Model', 'Team', 'Search', 'Team with a salary', 'Search'],
    runs.map(({ name, plain, paid }) => [name, plain.team.length, standing(plain), paid.team.length, standing(paid)]),
  );
}
