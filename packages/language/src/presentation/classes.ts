import type { Classes, ClassName, Quantity, Verdict } from '@contract-lab/solver';
import { CLASS_LABELS } from '@contract-lab/solver/internal';
import { writeReference } from '../syntax/names.js';

/** Narrowest first. */
export const CLASS_ORDER: ClassName[] = [
  'additive',
  'gross_substitutes',
  'coverage',
  'submodular',
  'xos',
  'subadditive',
  'supermodular',
  'monotone',
  'normalized',
];
const CHAIN: ClassName[] = ['submodular', 'xos', 'subadditive'];

export const MARKS = { holds: '✓', fails: '✗', undecided: '?' };

export const tightestClass = (classes: Partial<Classes>): ClassName | undefined =>
  CLASS_ORDER.find((name) => classes[name]?.verdict === 'holds');

/** `additive ⊂ submodular ⊂ XOS ⊂ subadditive`, or `XOS ⊂ subadditive · not submodular`. */
export function classSummary(classes: Partial<Classes>): string {
  const holds = (name: ClassName) => classes[name]?.verdict === 'holds';
  const fails = (name: ClassName) => classes[name]?.verdict === 'fails';
  const label = (name: ClassName) => CLASS_LABELS[name];
  const narrow: ClassName[] = holds('additive') ? ['additive'] : CLASS_ORDER.slice(1, 3).filter(holds);
  const chain = [narrow.map(label).join(', '), ...CHAIN.filter(holds).map(label)].filter(Boolean).join(' ⊂ ');
  const denied = [CHAIN.findLast(fails), ...CLASS_ORDER.slice(-2).filter(fails)].filter((name) => name !== undefined);
  const isOutsideModel = fails('monotone') || fails('normalized');
  const open = CHAIN.findLast((name) => classes[name]?.verdict === 'undecided');
  return [
    chain,
    holds('supermodular') && !holds('additive') && 'supermodular',
    ...denied.filter((name) => name !== 'xos' || !isOutsideModel).map((name) => `not ${label(name)}`),
    open && `${label(open)} undecided`,
  ]
    .filter(Boolean)
    .join(' · ');
}

/** `✓ XOS · ✗ submodular · …`, for where there is room for only one line. */
export const verdictList = (classes: Partial<Classes>): string =>
  CLASS_ORDER.map((name) => `${MARKS[classes[name]?.verdict ?? 'undecided']} ${CLASS_LABELS[name]}`).join(' · ');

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
