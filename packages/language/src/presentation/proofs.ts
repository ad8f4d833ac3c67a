import type { Quantity, Verdict } from '@contract-lab/solver';
import { count } from '../base/words.js';
import { writeReference } from '../syntax/names.js';

const amount = ({ weight, weightExact }: Quantity) => weightExact ?? String(weight);

/** The clauses or elements that prove a verdict, as the lines of a reward. */
export function proofLines({ clauses, elements }: Verdict): string[] {
  if (clauses) {
    return clauses.map((clause) =>
      `clause { ${clause.map((entry) => `${writeReference(entry.agent)}: ${amount(entry)}`).join(', ')} }`.replace(
        '{  }',
        '{}',
      ),
    );
  }
  const covered = new Map<string, string[]>();
  const declarations = (elements ?? []).map((element, k) => {
    for (const agent of element.coveredBy) covered.get(agent)?.push(`e${k + 1}`) ?? covered.set(agent, [`e${k + 1}`]);
    return `element e${k + 1} weight ${amount(element)}`;
  });
  return [
    ...declarations,
    ...[...covered].map(([agent, names]) => `${writeReference(agent)} covers { ${names.join(', ')} }`),
  ];
}

/** The first lines of a proof, and how many more there are. */
export function proofExcerpt(verdict: Verdict, most: number): string[] {
  const lines = proofLines(verdict);
  return lines.length > most ? [...lines.slice(0, most), `… and ${count(lines.length - most, 'more line')}`] : lines;
}
