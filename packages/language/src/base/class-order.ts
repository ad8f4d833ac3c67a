import type { Classes, ClassName } from '@contract-lab/solver';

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

export const tightestClass = (classes: Partial<Classes>): ClassName | undefined =>
  CLASS_ORDER.find((name) => classes[name]?.verdict === 'holds');
