import type { Answer } from '@contract-lab/solver';
import { memberNames } from '@contract-lab/solver/pricing';
import type { AnalysedInstance } from './analyse.js';

/** An instance and its answer, as the table of variants shows them. */
export const variantOf = ({ name, node }: Pick<AnalysedInstance, 'name' | 'node'>, answer?: Answer) => ({
  name,
  parent: node.parent?.name,
  answer: answer && {
    value: answer.value,
    objective: answer.objective,
    status: answer.status,
    team: memberNames(answer),
  },
});
