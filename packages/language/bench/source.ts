import type { Instance } from '@contract-lab/solver';
import { fullText, realAt } from '@contract-lab/solver/numbers';
import { analyse } from '../src/analysis/analyse.js';
import { createSyntax } from '../src/syntax/services.js';

let syntax: ReturnType<typeof createSyntax> | undefined;

export function instanceIn(text: string): Instance {
  syntax ??= createSyntax();
  const { instances, problems } = analyse(syntax.LangiumParser.parseFile(text));
  const instance = instances.at(-1)?.meaning?.instance;
  if (!instance) throw new Error(problems.map(({ message }) => message).join('\n'));
  return instance;
}

/** A coverage instance as the files that a user would have. */
export function coverageFiles(
  { agents, costs, reward, objective = 'utility', equalPay }: Instance,
  extra = '',
): Record<string, string> {
  if (reward.kind !== 'coverage') throw new Error('Only a coverage instance can be written out.');
  const { starts, columns, values } = reward.reach;
  const csv = (header: string, rows: string[]) => `${header}\n${rows.join('\n')}\n`;
  const reach = agents.flatMap((name, agent) =>
    Array.from(
      columns.subarray(starts[agent], starts[agent + 1]),
      (element, k) => `${name},${reward.elements[element]},${fullText(realAt(values, starts[agent] + k))}`,
    ),
  );
  return {
    'costs.csv': csv(
      'agent,cost',
      agents.map((name, k) => `${name},${fullText(realAt(costs, k))}`),
    ),
    'weights.csv': csv(
      'element,weight',
      reward.elements.map((name, k) => `${name},${fullText(realAt(reward.weights, k))}`),
    ),
    'reach.csv': csv('agent,element,probability', reach),
    'x.contract': `instance X { agents from "costs.csv" reward coverage from "reach.csv" weights "weights.csv" maximize ${objective} ${equalPay ? 'pay equal' : ''} ${extra} }`,
  };
}
